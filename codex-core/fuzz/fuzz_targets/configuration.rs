//! A configuration that is read can be used, and saved without loss.
#![no_main]

use codex_core::{Config, Extractor, sync::Record};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let wrapped =
        codex_fixtures::config(&format!("<code>Code</code>{}", String::from_utf8_lossy(bytes)));
    for config in [bytes, wrapped.as_bytes()].into_iter().flat_map(Config::from_xml) {
        assert_eq!(Config::from_xml(config.to_xml().unwrap()).unwrap(), config);
        Extractor::new(config).unwrap();
    }
    if let Ok(record) = Record::from_json(bytes) {
        assert_eq!(Record::from_json(record.to_json()).unwrap(), record);
    }
});
