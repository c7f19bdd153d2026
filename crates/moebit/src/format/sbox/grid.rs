//! Grids with heads, where a row's head and a column's head make x together.

use super::entries::is_permutation;
use super::numbers::{all_in, is_number};
use crate::format::Radix;

/// What stands in a head for the other head's digits.
const BLANKS: [char; 8] = ['x', 'X', 'y', 'Y', '_', '.', '-', '*'];

/// The heads along one side.
struct Heads {
    radix: Radix,
    /// The place of each among them all.
    ranks: Vec<u32>,
    /// Whether they show that they are the high digits: `10`, `20` or `1_`, `2_`.
    are_high: bool,
    /// The distance between them.
    step: u32,
}

impl Heads {
    fn of(cells: &[&str]) -> Option<Self> {
        let digits = |cell: &&str| {
            let bare = cell.strip_prefix("0x").filter(|rest| !rest.is_empty()).unwrap_or(cell);
            if is_number(cell) { cell.to_string() } else { bare.replace(BLANKS, "") }
        };
        let are_high = cells.iter().all(|cell| cell.ends_with(BLANKS) && !cell.starts_with(BLANKS));
        let digits: Vec<String> = cells.iter().map(digits).collect();
        [Radix::Binary, Radix::Decimal, Radix::Hex].into_iter().find_map(|radix| {
            let values = all_in(digits.iter().map(String::as_str), radix)?;
            let step = values.iter().copied().filter(|&value| value > 0).min()?;
            let ranks: Vec<u32> = values.iter().map(|value| value / step).collect();
            let is_regular = step.is_power_of_two() && values.iter().all(|value| value % step == 0);
            let radix = if digits.iter().all(|head| head.len() == 1) && cells.len() <= 10 {
                Radix::Decimal
            } else {
                radix
            };
            (is_regular && is_permutation(&ranks)).then_some(Self {
                radix,
                ranks,
                are_high: are_high || step > 1,
                step,
            })
        })
    }
}

pub(super) struct Grid<'a> {
    pub(super) inputs: Vec<u32>,
    pub(super) values: Vec<&'a str>,
    pub(super) radix: Radix,
    pub(super) row_length: usize,
    /// Whether the heads show which of them are the high digits.
    pub(super) shows_order: bool,
    /// Whether the heads are so few and so plain that they may be entries.
    pub(super) may_be_list: bool,
    pub(super) fault: Option<(&'a str, &'static str)>,
}

impl<'a> Grid<'a> {
    pub(super) fn of(rows: &[Vec<&'a str>]) -> Option<Self> {
        let (top, rows) = rows.split_first()?;
        let width = rows.first()?.len() - 1;
        let (corner, top) = top.split_at(top.len().checked_sub(width)?);
        if !width.is_power_of_two() {
            return None;
        }
        let columns = Heads::of(top)?;
        let side = Heads::of(&rows.iter().map(|row| row[0]).collect::<Vec<_>>())?;
        let is_transposed = columns.are_high && !side.are_high;
        let (high, low) = if is_transposed { (&columns, &side) } else { (&side, &columns) };
        let mut grid = Self {
            inputs: Vec::new(),
            values: Vec::new(),
            radix: if side.radix == Radix::Hex { Radix::Hex } else { columns.radix },
            row_length: width,
            shows_order: high.are_high,
            may_be_list: width < 4 && corner.is_empty() && top.iter().all(|cell| is_number(cell)),
            fault: None,
        };
        if low.are_high || (high.step > 1 && !is_stride(high, low)) {
            grid.fault = Some((top[0], "the heads of rows and columns do not add up to each x"));
        }
        for (row, &rank) in rows.iter().zip(&side.ranks) {
            if row.len() != width + 1 {
                grid.fault.get_or_insert((row[0], "expected a head, then one entry a column"));
            }
            for (&value, &column) in row[1..].iter().zip(&columns.ranks) {
                let (upper, lower) = if is_transposed { (column, rank) } else { (rank, column) };
                grid.inputs.push(upper * low.ranks.len() as u32 + lower);
                grid.values.push(value);
            }
        }
        Some(grid)
    }
}

/// Whether the high heads leave just the room for the low ones. `00 10` is also binary for 0 and 2.
fn is_stride(high: &Heads, low: &Heads) -> bool {
    let room = low.ranks.len() as u32;
    high.step == room || (high.radix == Radix::Binary && high.step.checked_pow(4) == Some(room))
}
