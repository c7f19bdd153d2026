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

fn claim(format: Format, text: &str, options: &ReadOptions) -> Claim {
    match format.entry().reader {
        Reader::Text { claim, .. } => claim(text, options),
        Reader::Binary { .. } => Claim::No,
    }
}

/// The format of a text. A polynomial is always possible.
pub(super) fn text(text: &str, options: &ReadOptions) -> Format {
    // A mark of one of these spares the others their passes over a long text.
    let mut expected = options.extension.into_iter().chain([Format::Poly]);
    expected
        .find(|&format| claim(format, text, options) == Claim::Marked)
        .or_else(|| {
            IN_TURN.iter().copied().find(|&format| claim(format, text, options) != Claim::No)
        })
        .unwrap_or(Format::Poly)
}

/// The less likely formats that claim a text too, which was only possible for `taken`. Nearly
/// anything is a product of names, so a polynomial does not count.
pub(super) fn rivals(text: &str, taken: Format, options: &ReadOptions) -> Vec<Format> {
    /// A longer text does not fit two formats by chance.
    const SHORT: usize = 1 << 12;
    if text.len() > SHORT || claim(taken, text, options) != Claim::Possible {
        return Vec::new();
    }
    let later = IN_TURN.iter().copied().filter(|format| format.turn() > taken.turn());
    later
        .filter(|&format| format != Format::Poly && claim(format, text, options) != Claim::No)
        .collect()
}
