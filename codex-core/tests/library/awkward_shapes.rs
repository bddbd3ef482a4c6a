//! Shapes that would overflow the stack or exhaust memory if they were read naively. The benchmark
//! measures how their time grows.

use codex_fixtures::shapes;

use crate::{builtin, extract};

#[test]
fn each_gives_its_blocks() {
    for (name, build) in shapes::AWKWARD {
        let (document, blocks) = build(20_000);
        assert_eq!(extract(&builtin("default"), document).blocks().len(), blocks, "{name}");
    }
}
