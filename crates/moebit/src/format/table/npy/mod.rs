//! NumPy's array files: one table, one table a row, or the entries of an S-box.

mod header;

use crate::error::{Error, Result};
use crate::form::{Bits, variables_of_length};
use crate::format::entry::{Claim, Entry, Holds, Output};
use crate::format::input::check_function_count;
use crate::format::text::all_bytes;
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;
use header::{Header, MAGIC, Number};

pub(in crate::format) const NPY: Entry =
    Entry::binary(|bytes, _| Claim::marked_if(bytes.starts_with(MAGIC)), read)
        .holding(Holds::AnyVector)
        .with_extensions(&["npy"])
        .written_by(write);

/// Words of a table between two looks at the monitor.
const CHUNK_WORDS: usize = 1 << 14;

/// An array of at most two axes, whose data are all there.
struct Array<'a> {
    data: &'a [u8],
    number: Number,
    is_fortran: bool,
    rows: usize,
    columns: usize,
}

/// What the entries of an array are.
#[derive(Clone, Copy, PartialEq)]
enum Entries {
    Signs,
    /// Numbers of so many bits.
    Unsigned(usize),
}

impl<'a> Array<'a> {
    fn new(header: Header, data: &'a [u8]) -> Result<Self> {
        let Header { number, is_fortran, shape } = header;
        let needed = shape.iter().try_fold(number.size, |bytes, &size| bytes.checked_mul(size));
        let data = needed.and_then(|needed| data.get(..needed)).ok_or_else(|| {
            Error::input(format!(
                "the .npy header declares more than the {} bytes after it: the file is cut off",
                data.len()
            ))
        })?;
        let axes: Vec<usize> = shape.iter().copied().filter(|&size| size != 1).collect();
        let (rows, columns) = match axes[..] {
            _ if data.is_empty() => return Err(Error::input("the array is empty")),
            [] => (1, 1),
            // A column whose length fits no table is several constants.
            [rows] if shape.last() == Some(&1) && !rows.is_power_of_two() => (rows, 1),
            [columns] => (1, columns),
            [rows, columns] => (rows, columns),
            _ => {
                return Err(Error::input(format!(
                    "the array has {} axes: save one table with ravel(), or one table a row",
                    axes.len()
                )));
            }
        };
        Ok(Self { data, number, is_fortran: is_fortran && rows > 1, rows, columns })
    }

    /// The entry at an index that counts row after row.
    fn get(&self, index: usize) -> f64 {
        let place = if self.is_fortran {
            index % self.columns * self.rows + index / self.columns
        } else {
            index
        };
        self.number.value(&self.data[place * self.number.size..][..self.number.size])
    }

    /// Whether the data are a byte 0 or 1 for each entry, row after row.
    fn is_plain(&self) -> bool {
        self.number.size == 1 && !self.is_fortran && all_bytes(self.data, |byte| byte <= 1)
    }

    fn entries(&self, context: &Context) -> Result<Entries> {
        let (mut all_bits, mut has_signs, mut has_others) = (1u32, false, false);
        for index in 0..self.rows * self.columns {
            if index % (64 * CHUNK_WORDS) == 0 {
                context.check()?;
            }
            let value = self.get(index);
            let fault = |rule| Error::input(format!("entry {index} is {value:?}, and {rule}"));
            if value != -1.0 && value != f64::from(value as u32) {
                return Err(fault("an entry is 0, 1, -1 or a whole number below 2^32"));
            }
            all_bits |= value as u32;
            (has_signs, has_others) = (has_signs || value < 0.0, has_others || value.abs() != 1.0);
            if has_signs && has_others {
                return Err(fault("an array with -1 has only 1 and -1"));
            }
        }
        Ok(if has_signs {
            Entries::Signs
        } else {
            Entries::Unsigned(all_bits.ilog2() as usize + 1)
        })
    }
}

/// A table from a byte 0 or 1 for each entry.
fn packed(bytes: &[u8], context: &Context) -> Result<Bits> {
    let mut bits = Bits::zeroed(bytes.len().ilog2() as usize, context)?;
    let packed: &mut [u8] = bytemuck::cast_slice_mut(bits.words_mut());
    let (eights, few) = bytes.as_chunks::<8>();
    packed[0] = few.iter().rev().fold(0, |byte, bit| byte << 1 | bit);
    for (byte, eight) in packed.iter_mut().zip(eights) {
        // The multiplication gathers the low bit of each byte in the top byte.
        *byte = (u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
    }
    Ok(bits)
}

fn read(file: &[u8], options: &ReadOptions, context: &Context) -> Result<Input> {
    let (header, data) = Header::read(file)?;
    let array = Array::new(header, data)?;
    let Array { rows, columns, number, .. } = array;
    let is_plain = array.is_plain();
    let entries = if is_plain { Entries::Unsigned(1) } else { array.entries(context)? };
    let mut notes = Vec::new();
    let mut note_if = |applies: bool, note: &str| notes.extend(applies.then(|| note.into()));
    note_if(
        data.len() > array.data.len(),
        "the bytes after the first array were not read; give each array a file of its own",
    );
    note_if(entries == Entries::Signs, "read the signs as (-1)^f: 1 is 0, and -1 is 1");

    let vectors = if let Entries::Unsigned(outputs @ 2..) = entries {
        note_if(rows > 1, "read the rows as one list of S-box entries, row after row");
        note_if(
            number.size == 1 && !options.expects_sbox,
            "read the bytes as the entries of an S-box; if they are packed bits, save the result \
             of numpy.unpackbits",
        );
        let variables = variables_of_length((rows * columns) as u64, "values", 0)?;
        Bits::reserve(variables, outputs, context)?;
        let coordinate = |bit| {
            Bits::from_fn(variables, context, |x| array.get(x as usize) as u32 >> bit & 1 == 1)
        };
        (0..outputs).map(coordinate).collect::<Result<_>>()?
    } else {
        if rows > 1 && !columns.is_power_of_two() {
            return Err(Error::input(format!(
                "each row is a table, and {columns} values are no power of two; if the columns \
                 are the tables, save the transpose"
            )));
        }
        note_if(
            rows.is_power_of_two() && rows >= columns && rows > 1,
            "read each row as a table; if the columns are the tables, save the transpose, and \
             for one table use ravel()",
        );
        let variables = variables_of_length(columns as u64, "values", 0)?;
        check_function_count(rows)?;
        Bits::reserve(variables, rows, context)?;
        let one = if entries == Entries::Signs { -1.0 } else { 1.0 };
        let table = |start: usize| {
            if is_plain {
                return packed(&array.data[start..][..columns], context);
            }
            Bits::from_fn(variables, context, |x| array.get(start + x as usize) == one)
        };
        (0..rows).map(|row| table(row * columns)).collect::<Result<_>>()?
    };
    Ok(Input { notes, ..Input::of_vectors(Format::Npy, vectors, options)? })
}

/// Writes a byte for each entry, and a row for each function if there are several.
fn write(output: Output) -> Result<()> {
    Bits::reserve(output.variables.len(), 1, output.context)?;
    let length = 1u64 << output.variables.len();
    let shape = match output.functions.len() {
        1 => format!("({length},)"),
        rows => format!("({rows}, {length})"),
    };
    output.out.write_all(&header::of_bytes(&shape))?;
    output.each_vector(|out, bits, context| {
        let (progress, mut bytes) = (context.begin(bits.words().len() as u64), Vec::new());
        for words in bits.words().chunks(CHUNK_WORDS) {
            bytes.clear();
            for word in words {
                bytes.extend((0..length.min(64)).map(|bit| (word >> bit & 1) as u8));
            }
            out.write_all(&bytes)?;
            progress.advance(words.len() as u64)?;
        }
        Ok(())
    })
}
