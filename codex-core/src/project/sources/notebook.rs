//! The code cells of a Jupyter notebook.

use serde::Deserialize;
use serde_json::{Value, value::RawValue};

use crate::{Language, code::Profile};

#[derive(Deserialize)]
struct Notebook<'n> {
    #[serde(borrow)]
    cells: Vec<Cell<'n>>,
    #[serde(default)]
    metadata: Value,
}

#[derive(Deserialize)]
struct Cell<'n> {
    cell_type: String,
    /// One string, or a list with one for each line.
    #[serde(borrow)]
    source: &'n RawValue,
}

/// The code, with each line where the file has it, so that a line's number leads to it.
pub(super) fn code_of(json: &str) -> Option<(String, &'static Profile)> {
    let notebook: Notebook = serde_json::from_str(json).ok()?;
    let (mut code, mut passed, mut lines_behind) = (String::new(), 0, 0_isize);
    for cell in notebook.cells.iter().filter(|cell| cell.cell_type == "code") {
        let parts = serde_json::from_str(cell.source.get()).unwrap_or_else(|_| vec![cell.source]);
        for part in parts {
            let start = part.get().as_ptr().addr() - json.as_ptr().addr();
            lines_behind += json[passed..start].matches('\n').count() as isize;
            code.extend(std::iter::repeat_n('\n', lines_behind.max(0) as usize));
            let text = serde_json::from_str::<String>(part.get()).ok()?.replace("\r\n", "\n");
            (passed, lines_behind) =
                (start, lines_behind.min(0) - text.matches('\n').count() as isize);
            code += &text;
        }
        code.push('\n');
        lines_behind -= 1;
    }
    let named = notebook.metadata["language_info"]["name"].as_str().and_then(Language::named);
    Some((code, Profile::of_language(named.unwrap_or(Language::PYTHON))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_line_of_code_keeps_its_number() {
        let json = r#"{"cells": [
            {"cell_type": "markdown", "source": ["Prose"]},
            {"cell_type": "code", "source": [
                "if a:\n",
                "    b(\"c\")"
            ]},
            {"cell_type": "code", "source": "d\ne"}, {"cell_type": "code", "source": "f"}]}"#;
        assert_eq!(code_of(json).unwrap().0, "\n\n\nif a:\n    b(\"c\")\n\nd\ne\nf\n");
    }
}
