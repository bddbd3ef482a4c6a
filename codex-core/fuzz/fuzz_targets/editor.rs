//! After any edits, the saved document has the text that the editor showed.
#![no_main]

use codex_core::Result;
use codex_core::edit::{
    Editor, Family, Kind, NewList, NewTable, NumberFormat, PageBreak, Position, StyleDefinition,
    XmlPosition,
};

fn texts(editor: &Editor) -> Vec<String> {
    editor.paragraphs().into_iter().map(|paragraph| editor.text(paragraph).unwrap()).collect()
}

fn edit_table(editor: &mut Editor, [kind, start, end]: [usize; 3]) -> Result<()> {
    let Some(&table) = editor.tables().first() else { return Ok(()) };
    let (index, count) = (start % 4, end % 3);
    let cells = (index..index + count, end / 8 % 3..end / 32 % 4);
    match kind % 10 {
        0 => editor.insert_rows(table, index, count),
        1 => editor.delete_rows(table, cells.0),
        2 => editor.insert_columns(table, index, count),
        3 => editor.delete_columns(table, cells.0),
        4 => editor.repeat_row(table, index, count),
        5 => editor.merge_cells(table, cells),
        6 => editor.split_cells(table, cells),
        7 => editor.set_formula(table, (index, count), "=SUM(A1:B2)+B3"),
        8 => editor.set_number_format(table, cells, &NumberFormat::number(1)),
        _ => editor.set_values(table, cells, [["a", " "], ["", "b"]]),
    }
}

/// The same bytes as an XPath, a fragment and a formula, none of which may end in a panic.
fn use_as_text(editor: &mut Editor, text: &str) {
    let _ = editor.edit_xml("content", |xml| {
        let found = xml.select(text).or_else(|_| xml.select("//text:span"))?;
        found
            .first()
            .map_or(Ok(()), |&element| xml.insert(XmlPosition::EndOf(element), text).map(drop))
    });
    if let Some(&table) = editor.tables().first() {
        let _ =
            editor.set_formula(table, "A1", text).and_then(|()| editor.insert_rows(table, 0, 1));
    }
    Editor::from_bytes(editor.to_bytes().unwrap()).unwrap();
}

fn open(kind: u8, markup: &[u8]) -> Result<Editor> {
    let mut editor = match kind % 8 {
        0 => Editor::new(Kind::Spreadsheet)?,
        1 => Editor::new_openoffice1(Kind::Text)?,
        _ => Editor::from_bytes(codex_fuzz::flat(markup))?,
    };
    if kind % 8 < 3 {
        let table = editor.append(NewTable::new("Seed", 3, 3))?;
        editor.set_cell(table, 0, 0, "a b")?;
    }
    editor.define_style(&StyleDefinition::new(Family::Text, "Marked")).map(|()| editor)
}

fn edit(editor: &mut Editor, [kind, target, start, end]: [usize; 4]) -> Result<()> {
    let paragraph = editor.paragraph(target % editor.paragraphs().len().max(1))?;
    let (range, mut expected) = (start % 8..end % 8, editor.text(paragraph)?);
    match kind % 20 {
        0 => return editor.remove(paragraph),
        1 => return editor.replace_text("a", " ").map(drop),
        2 => return editor.replace(paragraph, NewList::bulleted(["a"])).map(drop),
        3 => {
            return editor
                .tables()
                .first()
                .map_or(Ok(()), |&table| editor.set_cell(table, 0, range.end, "a\n b"));
        }
        4 => drop(
            editor.insert(Position::before(paragraph), NewTable::new(format!("T{start}"), 1, 2))?,
        ),
        5 => editor.set_page_break(paragraph, &PageBreak::after())?,
        6 => editor.insert_bookmark(paragraph, range, &format!("B{start}"))?,
        7 => editor.set_text(paragraph, " a ").map(|()| expected = " a ".to_owned())?,
        8 => editor.format_range(paragraph, range, "Marked")?,
        9 => editor.insert_link(paragraph, range, "a")?,
        10 => drop(editor.insert_footnote(paragraph, range.start, "a")?),
        11 => editor.insert_comment(paragraph, range, "a", "a")?,
        12 => drop(editor.insert(Position::after(paragraph), &editor.copy(paragraph)?)?),
        13 => return editor.replace_with("[a ]", |found| Some(found[0].repeat(end % 3))).map(drop),
        14..=17 => return edit_table(editor, [target, start, end]),
        _ => {
            let new = ["", " ", "a b"][end % 3];
            editor.replace_range(paragraph, range.clone(), new)?;
            expected.replace_range(range, new);
        }
    }
    assert_eq!(editor.text(paragraph)?, expected);
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((edits, markup)) = bytes.split_at_checked(21) else { return };
    let mut editor = open(edits[20], markup).unwrap();
    for choice in edits.chunks_exact(4) {
        let before = editor.to_bytes().unwrap();
        if edit(&mut editor, [0, 1, 2, 3].map(|index| choice[index].into())).is_err() {
            assert_eq!(editor.to_bytes().unwrap(), before);
        }
    }
    assert_eq!(texts(&Editor::from_bytes(editor.to_bytes().unwrap()).unwrap()), texts(&editor));
    use_as_text(&mut editor, &String::from_utf8_lossy(markup));
});
