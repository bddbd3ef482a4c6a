//! Low-level access by XPath.

use codex_core::edit::{Editor, Kind, Package, XmlPosition};
use codex_core::{ErrorKind, Result};

const XML: &str = "<?xml version='1.0'?><r xmlns:t='urn:oasis:names:tc:opendocument:xmlns:text:1.0'  xmlns:x='urn:x'>\
    <t:p n='1'>a&#98;</t:p><!-- c --><g><t:p n='2' x:k='v'>c<x:b>d</x:b></t:p><t:p  n='10' > e  f</t:p></g></r>";

fn package() -> Package {
    Package::from_members([("any.xml", XML)]).unwrap()
}

#[test]
fn paths_select_as_xpath_says() -> Result<()> {
    let xml = package().xml("any.xml")?;
    for (path, expected) in [
        ("//text:p", "1 2 10"),
        ("//t:p[1]", "1 2"),
        ("/r/g/*[last()]", "10"),
        ("//t:p[@n > 2] | /r/t:p", "1 10"),
        ("//t:p[@x:k = 'v' and text() = 'c' and . = 'cd']", "2"),
        ("//t:p[not(x:*)][position() != 2 or starts-with(., 'a')]", "1 10"),
        ("//x:b/..", "2"),
        ("//x:b/ancestor::*[1]/following-sibling::*", "10"),
        ("//g[count(*) = 2]/preceding-sibling::t:p[contains(., 'b')]", "1"),
        ("descendant::t:p[normalize-space() = 'e f']", "10"),
        ("//p", ""),
        ("g/t:p", "2 10"),
        ("//t:p[string()=\"cd\"]", "2"),
        ("(//t:p)[2]", "2"),
        ("(//t:p)[last()-1]/following-sibling::*", "10"),
        ("//*[@n = 20 div (1 + 1) or (//t:p)[1]/@n * 2 = @n]", "2 10"),
        ("//x:b/ancestor-or-self::*[2]", "2"),
        ("//*[name()='t:p' and local-name(..)='r']", "1"),
        ("//t:p/@x:k", "2"),
    ] {
        let found: Vec<_> = xml
            .select(path)?
            .into_iter()
            .map(|element| xml.attribute(element, "n").unwrap().unwrap())
            .collect();
        assert_eq!(found.join(" "), expected, "{path}");
    }
    assert_eq!(xml.select_from(xml.root(), "g//x:b")?.len(), 1);
    Ok(())
}

#[test]
fn the_rest_of_xpath_is_refused_by_name() {
    let xml = package().xml("any.xml").unwrap();
    for (path, name) in [
        ("following::g", "axis following"),
        ("//g[sum(*)]", "sum()"),
        ("//g/@n/..", "attribute"),
        ("//y:p", "prefix y"),
        ("//g[$n]", "\"$\""),
        ("//g[", "no end"),
    ] {
        let error = xml.select(path).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Unsupported && error.message().contains(name),
            "{error}"
        );
    }
}

#[test]
fn an_edit_keeps_all_other_bytes() -> Result<()> {
    let mut package = package();
    package.edit_xml("any.xml", |xml| {
        let [first, second, third] = xml.select("//text:p")?[..] else { panic!() };
        xml.set_attribute(second, "x:k", "<&>")?;
        xml.remove_attribute(second, "n")?;
        xml.set_text(first, "1 < 2")?;
        xml.insert(XmlPosition::After(third), "<t:s/>z")?;
        assert!(
            xml.insert(XmlPosition::EndOf(first), "<a>").is_err()
                && xml.set_attribute(first, "y:k", "").is_err()
        );
        xml.remove(xml.select("//x:b")?[0])
    })?;
    let expected = XML
        .replace("a&#98;", "1 &lt; 2")
        .replace(" n='2' x:k='v'>c<x:b>d</x:b>", " x:k=\"&lt;&amp;&gt;\">c")
        .replace("</g>", "<t:s/>z</g>");
    assert_eq!(String::from_utf8(package.read("any.xml")?).unwrap(), expected);
    Ok(())
}

#[test]
fn an_editor_keeps_its_body() -> Result<()> {
    let mut editor = Editor::new(Kind::Text)?;
    let paragraph = editor.append("kept")?;
    assert!(editor.edit_xml("content", |xml| xml.remove(xml.select("//office:body")?[0])).is_err());
    assert_eq!(editor.text(paragraph)?, "kept");
    Ok(())
}
