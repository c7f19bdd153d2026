//! An S-box's tables as pictures. Colours are translucent, so they suit a light or a dark page.

use super::{bars, figure};
use crate::failure::Outcome;
use base64::Engine;
use moebit::Context;
use moebit::sbox::{SBox, Table};
use std::io;

/// The most cells on a side; a larger table shows each block's entry of greatest magnitude.
const SIDE: usize = 256;
/// Up to this many cells on a side are written as numbers.
const WRITTEN: usize = 16;
/// A table with more entries than this is shown by evenly spaced rows.
const MOST_ENTRIES: usize = 1 << 26;
const POSITIVE: [u8; 3] = [230, 90, 20];
const NEGATIVE: [u8; 3] = [40, 125, 235];

struct Cells {
    values: Vec<i32>,
    width: usize,
    /// The greatest magnitude outside the trivial entries, which gets the full colour.
    scale: i32,
}

/// The heat map of a table, and the chart of its entries.
pub fn heat_map(sbox: &SBox, table: Table, context: &Context) -> Outcome<(String, String)> {
    let (rows, columns) = (sbox.values().len(), 1usize << sbox.output_bits());
    let (height, width) = (rows.min(SIDE), columns.min(SIDE));
    let per_cell = rows / height;
    let sampled = (MOST_ENTRIES / (height * rows.max(columns))).clamp(1, per_cell);
    let (mut cells, mut counts) =
        (Cells { values: vec![0; height * width], width, scale: 1 }, vec![0; rows + 1]);
    for (line, cells_of_line) in cells.values.chunks_mut(width).enumerate() {
        let first = (line + 1) * per_cell - sampled;
        for (a, row) in
            (first..).zip(sbox.table_rows(table, first..first + sampled, context)?.chunks(columns))
        {
            for (b, &entry) in row.iter().enumerate() {
                let is_trivial = if table == Table::Lat {
                    b == 0
                } else {
                    a == 0 || (b == 0 && table == Table::Bct)
                };
                let cell = &mut cells_of_line[b >> (columns / width).ilog2()];
                if entry.abs() > cell.abs() {
                    *cell = entry;
                }
                if !is_trivial {
                    cells.scale = cells.scale.max(entry.abs());
                    counts[entry.unsigned_abs() as usize] += 1;
                }
            }
        }
    }

    let (name, axes) = match table {
        Table::Ddt => {
            ("Difference distribution (DDT)", "Input differences down, output differences across.")
        }
        Table::Lat => (
            "Linear approximation (LAT)",
            "Input masks down, output masks across; blue is a negative bias.",
        ),
        _ => ("Boomerang connectivity (BCT)", "Input differences down, output differences across."),
    };
    let sampling = if sampled < per_cell {
        format!(" Only {} evenly spaced rows of {rows} are used.", sampled * height)
    } else {
        String::new()
    };
    let pooling = if per_cell > 1 || columns > width {
        " Each cell shows the largest entry of its block."
    } else {
        ""
    };
    let body = if height.max(width) <= WRITTEN {
        cells.written()
    } else {
        cells.picture(name).map_err(io::Error::other)?
    };
    let map =
        figure(name, &format!("{axes} Full colour is {}.{pooling}{sampling}", cells.scale), &body);
    let counts: Vec<(u64, u64)> = (0..).zip(counts).filter(|&(_, count)| count > 0).collect();
    let title = format!("{} entries", table.name().to_uppercase());
    Ok((
        map,
        bars(
            &title,
            &format!("The number of nontrivial entries of each magnitude.{sampling}"),
            &counts,
        ),
    ))
}

impl Cells {
    fn colour(&self, value: i32, strongest: f64) -> [u8; 4] {
        let [red, green, blue] = if value < 0 { NEGATIVE } else { POSITIVE };
        [
            red,
            green,
            blue,
            (255.0
                * strongest
                * (f64::from(value.abs()) / f64::from(self.scale)).min(1.0).powf(1.4))
                as u8,
        ]
    }

    fn written(&self) -> String {
        let mut html: String = (0..self.width).map(|column| format!("<th>{column:x}")).collect();
        for (line, values) in self.values.chunks(self.width).enumerate() {
            html += &format!("\n<tr><th>{line:x}");
            for &value in values {
                let colour: String = self
                    .colour(value, 0.7)
                    .iter()
                    .map(|channel| format!("{channel:02x}"))
                    .collect();
                html += &if value == 0 {
                    "<td>·".into()
                } else {
                    format!("<td style=\"background:#{colour}\">{value}")
                };
            }
        }
        format!("<table class=\"cells\"><tr><th>{html}</table>")
    }

    fn picture(&self, name: &str) -> Result<String, png::EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(
            &mut bytes,
            self.width as u32,
            (self.values.len() / self.width) as u32,
        );
        encoder.set_color(png::ColorType::Rgba);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(
            &self.values.iter().flat_map(|&value| self.colour(value, 1.0)).collect::<Vec<_>>(),
        )?;
        writer.finish()?;
        Ok(format!(
            "<img alt=\"{name}\" src=\"data:image/png;base64,{}\">",
            base64::engine::general_purpose::STANDARD.encode(bytes)
        ))
    }
}
