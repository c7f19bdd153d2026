//! Telling formats apart, by asking each for its claim.

use super::entry::{Claim, Reader};
use super::{Format, ReadOptions};
use std::sync::LazyLock;

static IN_TURN: LazyLock<Vec<Format>> = LazyLock::new(|| {
    let mut formats = Format::ALL.to_vec();
    formats.sort_by_key(|format| format.turn());
    formats
});

/// The first binary format that makes this claim.
pub(super) fn binary(bytes: &[u8], wanted: Claim, options: &ReadOptions) -> Option<Format> {
    IN_TURN.iter().copied().find(|format| match format.entry().reader {
        Reader::Binary { claim, .. } => claim(bytes, options) == wanted,
        Reader::Text { .. } => false,
    })
}

/// The format of a text. A polynomial is always possible.
pub(super) fn text(text: &str, options: &ReadOptions) -> Format {
    let claim = |format: &Format| match format.entry().reader {
        Reader::Text { claim, .. } => claim(text, options),
        Reader::Binary { .. } => Claim::No,
    };
    // A mark of one of these spares the others their passes over a long text.
    let mut expected = options.extension.into_iter().chain([Format::Poly]);
    expected
        .find(|format| claim(format) == Claim::Marked)
        .or_else(|| IN_TURN.iter().copied().find(|format| claim(format) != Claim::No))
        .unwrap_or(Format::Poly)
}
