//! Printing many integers.

use crate::failure::Outcome;
use crate::output::Out;
use std::sync::LazyLock;

/// Nearly all values of a spectrum or a table are smaller than this.
const SMALL: i32 = 1 << 14;
/// A separator and the longest `i32`.
const LONGEST: usize = 12;

/// The digits of each small value from −`SMALL` on, with their number in the last byte.
static SPELLED: LazyLock<Vec<[u8; 8]>> = LazyLock::new(|| {
    let spell = |value| {
        let (mut digits, mut entry) = (itoa::Buffer::new(), [0; 8]);
        let text = digits.format(value).as_bytes();
        entry[..text.len()].copy_from_slice(text);
        entry[7] = text.len() as u8;
        entry
    };
    (-SMALL..SMALL).map(spell).collect()
});

/// Writes `values` with `separator` between them, and no line end.
pub fn write_joined(out: &mut Out, values: &[i32], separator: u8) -> Outcome {
    const CHUNK: usize = 1 << 13;
    let (mut digits, mut text) = (itoa::Buffer::new(), vec![0; LONGEST * values.len().min(CHUNK)]);
    let spelled: &[[u8; 8]] = if values.len() >= 1 << 10 { &SPELLED } else { &[] };
    for (index, chunk) in values.chunks(CHUNK).enumerate() {
        let mut end = 0;
        for &value in chunk {
            text[end] = separator;
            end += 1
                + if let Some(entry) = spelled.get(value.wrapping_add(SMALL) as u32 as usize) {
                    text[end + 1..][..8].copy_from_slice(entry);
                    usize::from(entry[7])
                } else {
                    let digits = digits.format(value).as_bytes();
                    text[end + 1..][..digits.len()].copy_from_slice(digits);
                    digits.len()
                };
        }
        out.write_all(&text[usize::from(index == 0)..end])?;
    }
    Ok(())
}
