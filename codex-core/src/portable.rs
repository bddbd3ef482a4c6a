//! File names that Windows cannot hold.

/// Whether Windows takes this name for a device, whatever its extension.
pub(crate) fn is_device(name: &str) -> bool {
    if name.split('.').next().is_some_and(|stem| stem.trim_end().len() > 7) {
        return false;
    }
    let stem = name.split('.').next().unwrap_or(name).trim_end().to_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    matches!(stem.as_str(), "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || port.is_some_and(|number| {
            number.chars().count() == 1 && number.contains(|digit| "0123456789¹²³".contains(digit))
        })
}

/// Whether Windows can make an ordinary file at this relative path, under just that name.
///
/// ```
/// assert!(codex_core::suits_windows("src/main.rs"));
/// assert!(!["con.c", "a:b", "a/NUL/b", "what?", "end."].into_iter().any(codex_core::suits_windows));
/// ```
pub fn suits_windows(path: &str) -> bool {
    let is_ordinary = |name: &str| {
        !is_device(name)
            && !name.ends_with(['.', ' '])
            && !name.contains(['<', '>', ':', '"', '|', '?', '*'])
    };
    path.split(['/', '\\']).filter(|name| !matches!(*name, "." | "..")).all(is_ordinary)
}
