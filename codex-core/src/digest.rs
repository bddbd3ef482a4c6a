//! Fingerprints of text. Sync records store them, so the method must not change.

use sha2::{Digest, Sha256};

/// The first 128 bits, in hexadecimal, of the SHA-256 of `parts` with a NUL between each two.
pub(crate) fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hasher = Sha256::new();
    for (index, part) in parts.into_iter().enumerate() {
        hasher.update(&[0][..index.min(1)]);
        hasher.update(part);
    }
    let number = hasher
        .finalize()
        .iter()
        .take(16)
        .fold(0_u128, |number, &byte| number << 8 | u128::from(byte));
    format!("{number:032x}")
}
