//! The marks by which a book points at a line of its code.

pub(crate) fn is_circled(character: char) -> bool {
    matches!(character, '①'..='⑳' | '⓫'..='⓴' | '❶'..='➓')
}
