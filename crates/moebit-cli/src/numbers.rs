//! Printing many integers.

use crate::failure::Outcome;
use crate::output::Out;

/// Writes `values` with `separator` between them, and no line end.
pub fn write_joined(out: &mut Out, values: &[i32], separator: u8) -> Outcome {
    let (mut digits, mut text) = (itoa::Buffer::new(), Vec::new());
    for (index, chunk) in values.chunks(1 << 13).enumerate() {
        text.clear();
        for &value in chunk {
            text.push(separator);
            digits.format(value).bytes().for_each(|digit| text.push(digit));
        }
        out.write_all(&text[usize::from(index == 0)..])?;
    }
    Ok(())
}
