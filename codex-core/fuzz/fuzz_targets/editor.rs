//! After any edits, the saved document has the text that the editor showed.
#![no_main]

use codex_core::Result;
use codex_core::edit::{Editor, NewList, NewTable, PageBreak, Position};

fn texts(editor: &Editor) -> Vec<String> {
    editor.paragraphs().into_iter().map(|paragraph| editor.text(paragraph).unwrap()).collect()
}

fn edit(editor: &mut Editor, [kind, target, start, end]: [usize; 4]) -> Result<()> {
    let paragraph = editor.paragraph(target % editor.paragraphs().len().max(1))?;
    let (range, mut expected) = (start % 8..end % 8, editor.text(paragraph)?);
    match kind % 10 {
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
    let Some((edits, markup)) = bytes.split_at_checked(12) else { return };
    let mut editor = Editor::from_bytes(codex_fuzz::flat(markup)).unwrap();
    for choice in edits.chunks_exact(4) {
        let before = editor.to_bytes().unwrap();
        if edit(&mut editor, [0, 1, 2, 3].map(|index| choice[index].into())).is_err() {
            assert_eq!(editor.to_bytes().unwrap(), before);
        }
    }
    assert_eq!(texts(&Editor::from_bytes(editor.to_bytes().unwrap()).unwrap()), texts(&editor));
});
