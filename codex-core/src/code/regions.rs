//! The comments that mark a region of a source file for a book to include.

use crate::pattern::Pattern;

/// A line that opens or closes a region.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct RegionMark<'t> {
    /// `#endregion` need not have one.
    name: &'t str,
    opens: bool,
    /// It is a `#region` or an `#endregion`, which pair up as brackets do.
    nests: bool,
}

impl<'t> RegionMark<'t> {
    /// Those of mdBook, Asciidoctor, Google's samples, and Visual Studio and its like.
    pub fn on(line: &'t str) -> Option<Self> {
        const NAMED: Pattern = Pattern(
            r"\A[^\w]*(?:(ANCHOR(?:_END)?): *([\w.-]+)|(tag|end)::(\S+?)\[\]|\[(START|END) +([\w.-]+)\])[^\w]*\z",
        );
        const NESTED: Pattern = Pattern(
            r#"(?i)\A[^\w]*#[ \t]*(?:pragma )?(region|end ?region)(?:[ \t]+"?(.*?)"?)?[ \t]*(?:\*/|-->)?\s*\z"#,
        );
        let nests = line.contains('#') && line.contains("egion");
        if !nests && !["ANCHOR", "[]", "[START", "[END"].iter().any(|part| line.contains(part)) {
            return None;
        }
        let captures = if nests { NESTED } else { NAMED }.regex()?.captures(line)?;
        let mut parts = captures.iter().skip(1).flatten().map(|part| part.as_str());
        let opens = !parts.next()?.to_ascii_lowercase().contains("end");
        let name = parts.next().unwrap_or_default();
        // `# region of interest` is an ordinary comment.
        (!line.contains("# region") || !name.contains(' ')).then_some(Self { name, opens, nests })
    }
}

/// Why a region cannot be had.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum NoRegion<'t> {
    /// With the names that there are.
    Missing(Vec<&'t str>),
    Unclosed,
}

/// For each line, whether it lies in the region, as the marks of other regions can. A region can have
/// several parts.
pub(crate) fn region_lines<'t>(text: &'t str, name: &str) -> Result<Vec<bool>, NoRegion<'t>> {
    let (mut inside, mut names, mut open) = (Vec::new(), Vec::new(), None::<(RegionMark, usize)>);
    for line in text.lines() {
        let was_open = open.is_some();
        let Some(mark) = RegionMark::on(line) else {
            inside.push(was_open);
            continue;
        };
        names.extend(mark.opens.then_some(mark.name));
        open = match open {
            None => (mark.opens && mark.name == name).then_some((mark, 0)),
            Some((first, depth)) if first.nests && mark.nests => match mark.opens {
                true => Some((first, depth + 1)),
                false => depth.checked_sub(1).map(|depth| (first, depth)),
            },
            Some(_) => open.filter(|_| mark.opens || mark.name != name),
        };
        inside.push(was_open && open.is_some());
    }
    names.sort_unstable();
    names.dedup();
    match open {
        Some(_) => Err(NoRegion::Unclosed),
        None if names.contains(&name) => Ok(inside),
        None => Err(NoRegion::Missing(names)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_region_is_found_around_others() {
        for (open, close) in [
            ("// ANCHOR: NAME", "// ANCHOR_END: NAME"),
            ("  <!-- tag::NAME[] -->", "<!-- end::NAME[] -->"),
            ("# [START NAME]", "# [END NAME]"),
            ("#region NAME", "#endregion"),
            ("// #region NAME", "// #endregion NAME"),
            ("#Region \"NAME\"", "#End Region"),
        ] {
            let text = [open, "a", open, "b", close, "c", close, "d"];
            let names = ["x", "", "y", "", "y", "", "x", ""];
            let text: Vec<_> =
                text.iter().zip(names).map(|(line, name)| line.replace("NAME", name)).collect();
            let inside = region_lines(&text.join("\n"), "x").unwrap();
            assert_eq!(inside, [false, true, true, true, true, true, false, false], "{open}");
        }
        assert_eq!(region_lines("// ANCHOR: x\na\n", "x"), Err(NoRegion::Unclosed));
        assert_eq!(RegionMark::on("# region of interest"), None);
        assert_eq!(RegionMark::on("let end::x[] = 1;"), None);
    }
}
