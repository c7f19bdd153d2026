//! An S-box's entries in binary, which elsewhere would be one table in groups.

use super::entries::is_permutation;
use super::numbers::{all_in, is_bits};
use crate::error::Result;
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::table::list;
use crate::format::text::data_lines;
use crate::format::{Format, Input, Radix, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const BIT_ENTRIES: Entry = Entry::text(claim, read).holding(Holds::Values);

fn groups(text: &str) -> impl Iterator<Item = &str> + Clone {
    data_lines(text).flat_map(list::tokens)
}

fn claim(text: &str, options: &ReadOptions) -> Claim {
    if !options.expects_sbox || options.extension.is_some_and(|format| format != Format::Csv) {
        return Claim::No;
    }
    let width = groups(text).next().map_or(0, str::len);
    if !(2..=32).contains(&width) || !groups(text).all(|bits| bits.len() == width && is_bits(bits))
    {
        return Claim::No;
    }
    let count = groups(text).count();
    let may_be_coordinates =
        data_lines(text).count() == count && width.is_power_of_two() && count <= width;
    let has_size = options.declared_count().is_none_or(|bits| bits == count.ilog2() as usize);
    Claim::possible_if(count >= 4 && count.is_power_of_two() && has_size && !may_be_coordinates)
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let radix = options.radix.unwrap_or(Radix::Binary);
    let input = list::read(text, &ReadOptions { radix: Some(radix), ..options.clone() }, context)?;
    let input = Input { format: Format::BitEntries, ..input };
    let is_settled = options.format.is_some()
        || options.radix.is_some()
        || all_in(groups(text), radix).is_some_and(|values| is_permutation(&values));
    if is_settled {
        return Ok(input);
    }
    Ok(input.noting("read each group of bits as an entry; --from bits joins them into one table"))
}
