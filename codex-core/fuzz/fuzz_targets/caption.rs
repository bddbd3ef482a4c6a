//! Any caption gives a plain file name, and stays inside its comment.
#![no_main]

use codex_core::{Config, Extractor, Paragraph, Style};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let config = Config::new()
        .with_code_styles(["Code"])
        .with_caption_styles(["Caption"])
        .with_comment_start("/*")
        .with_comment_end("*/");
    for config in [config.clone().with_tags(["Listing", "Code sample"]), config] {
        let paragraphs =
            [Paragraph::new(Style::new("Caption"), text), Paragraph::new(Style::new("Code"), "x")];
        let block =
            &Extractor::new(config).unwrap().extract_paragraphs(paragraphs).unwrap().into_blocks()
                [0];
        let stem = block.file_name().strip_suffix(".txt").unwrap();
        assert!(stem.len() < 250 && stem.chars().all(char::is_alphanumeric), "{stem}");
        if let Some(comment) = block.header().strip_prefix("/*") {
            assert_eq!(
                (comment.find("*/"), comment.find(['\n', '\r'])),
                (Some(comment.len() - 3), Some(comment.len() - 1))
            );
        }
    }
});
