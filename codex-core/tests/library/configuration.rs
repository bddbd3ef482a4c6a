//! Reading, writing and checking configurations.

use codex_core::{Config, ErrorKind, Extractor, Language};
use codex_fixtures::config;

#[test]
fn each_built_in_one_is_usable_and_survives_being_saved() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../configs")).unwrap();
    let mut names: Vec<_> = files
        .filter_map(|file| {
            Some(file.unwrap().file_name().to_str()?.strip_suffix(".xml")?.to_owned())
        })
        .collect();
    let mut built_in: Vec<_> = Config::builtin_names().collect();
    names.sort();
    built_in.sort();
    assert_eq!(names, built_in);
    for name in built_in {
        let config = Config::builtin(name).unwrap();
        assert_eq!(Config::from_xml(config.to_xml().unwrap()).unwrap(), config, "{name}");
        assert_eq!(
            serde_json::from_str::<Config>(&serde_json::to_string(&config).unwrap()).unwrap(),
            config,
            "{name}"
        );
        Extractor::new(config).unwrap();
    }
}

#[test]
fn the_classic_ones_have_the_settings_of_2006() {
    let rows = [
        ("cpp", [".cpp", ".cc", "// ", ""], false),
        ("cpp-dox", [".cpp", ".cc", "/** ", " */"], true),
        ("java", [".java", ".java", "// ", ""], false),
        ("javadoc", [".java", ".java", "/** ", " */"], false),
        ("perl", [".pl", ".pl", "# ", ""], false),
    ];
    for (publisher, caption, code_styles) in
        [("apress", "Code Caption", 12), ("oreilly", "ExampleTitle", 6)]
    {
        for (language, texts, doxygen) in rows {
            let config = Config::builtin(&format!("{publisher}-{language}.xml")).unwrap();
            assert_eq!(
                [
                    config.extension(),
                    config.snippet_extension(),
                    config.comment_start(),
                    config.comment_end()
                ],
                texts
            );
            assert_eq!(
                (config.doxygen(), config.caption_styles()[0].name(), config.code_styles().len()),
                (doxygen, caption, code_styles)
            );
        }
    }
}

#[test]
fn children_come_in_any_order_and_every_character_counts() {
    let xml = config(
        "<code>A</code><comment-end> </comment-end><caption>C</caption><code>B</code><comment-start>  &lt;!-- </comment-start>",
    );
    let config = Config::from_xml(xml).unwrap();
    assert_eq!(config.code_styles().iter().map(|rule| rule.name()).collect::<Vec<_>>(), ["A", "B"]);
    assert_eq!([config.comment_start(), config.comment_end()], ["  <!-- ", " "]);
    assert_eq!(Config::from_xml(config.to_xml().unwrap()).unwrap(), config);
}

#[test]
fn files_as_people_save_them_read_the_same() {
    let clean = config("\n<code>Größe</code>\n");
    let variants: [Vec<u8>; 6] = [
        format!("\u{FEFF}{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        format!("\u{FEFF}{}", clean.replace("UTF-8", "UTF-16")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.replace("UTF-8", "windows-1252").chars().map(|character| character as u8).collect(),
        clean.replace("<config", "<!DOCTYPE config SYSTEM \"config.dtd\"><config").into(),
        clean.replace("<config", r#"<config xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="c.xsd""#).into(),
    ];
    for variant in variants {
        assert_eq!(Config::from_xml(variant).unwrap(), Config::from_xml(&clean).unwrap());
    }
}

#[test]
fn errors_give_the_place_and_the_remedy() {
    let files = [
        config("<code>Code</code>\n  <prefx>a</prefx>"),
        config("<caption>Caption</caption>"),
        config("<code derivd=\"true\">Code</code>"),
        config("<code>Code</code><caption position=\"under\">C</caption>"),
        config("<code>Code</code><prefix>a</prefix><prefix>b</prefix>"),
        config("<code>Code</code><strip>(</strip>"),
        config("<code>Code</code><language>rsut</language>"),
        config("<code>Code</cod>"),
        config("<code>Code</code>") + "junk",
        "<config version=\"2.0\"><code>Code</code></config>".to_owned(),
        "<settings/>".to_owned(),
        String::new(),
    ];
    let errors = files.map(|file| Config::from_xml(file).unwrap_err());
    assert_eq!(errors[0].position(), Some((3, 3)));
    assert_eq!(
        errors.iter().find(|error| error.kind() != ErrorKind::Config).map(ToString::to_string),
        None
    );
    insta::assert_snapshot!(errors.map(|error| error.to_string()).join("\n"));
}

#[test]
fn bombs_are_refused() {
    let entities = codex_fixtures::entity_bomb();
    let laughs =
        format!("<!DOCTYPE config [{entities}]><config version=\"1.0\"><code>&e9;</code></config>");
    for file in [laughs, config(&"<a>".repeat(100_000)), config(&"<code>x</code>".repeat(100_000))]
    {
        assert!(Config::from_xml(file).is_err());
    }
}

#[test]
fn a_language_yields_to_settings_of_the_same_rank() {
    let config =
        Config::from_xml(config("<code>C</code><extension>.h</extension><language>C++</language>"))
            .unwrap();
    assert_eq!([config.extension(), config.comment_start()], [".h", "// "]);
    assert_eq!(config.with_language("python".parse::<Language>().unwrap()).extension(), ".py");
}
