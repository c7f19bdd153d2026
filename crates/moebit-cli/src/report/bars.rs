//! Bar charts as inline SVG.

use super::figure;

const MOST_BARS: usize = 40;
/// Up to this many bars, each has its value and count written out.
const LABELLED: usize = 10;
const WIDTH: f64 = 340.0;
const HEIGHT: f64 = 130.0;

/// A chart of (value, count) pairs in increasing order. Many values are pooled into ranges.
pub fn bars(title: &str, caption: &str, counts: &[(u64, u64)]) -> String {
    let largest = counts.last().map_or(0, |&(value, _)| value);
    let step = if counts.len() > MOST_BARS {
        (largest / MOST_BARS as u64 + 1).next_power_of_two()
    } else {
        1
    };
    let mut pooled: Vec<(u64, u64)> = if step > 1 {
        (0..=largest / step).map(|index| (index * step, 0)).collect()
    } else {
        counts.to_vec()
    };
    counts
        .iter()
        .filter(|_| step > 1)
        .for_each(|&(value, count)| pooled[(value / step) as usize].1 += count);

    let (tallest, slot) = (
        pooled.iter().map(|&(_, count)| count).max().unwrap_or(0).max(1),
        WIDTH / pooled.len().max(3) as f64,
    );
    let mut svg =
        format!("<svg viewBox=\"-12 -16 {} {}\" role=\"img\">", WIDTH + 24.0, HEIGHT + 34.0);
    for (index, &(value, count)) in pooled.iter().enumerate() {
        // The rare values are the interesting ones, so no bar vanishes.
        let height =
            if count == 0 { 0.0 } else { (HEIGHT * count as f64 / tallest as f64).max(1.5) };
        let (middle, top, width) = ((index as f64 + 0.5) * slot, HEIGHT - height, 0.8 * slot);
        let range =
            if step > 1 { format!("{value} to {}", value + step - 1) } else { value.to_string() };
        svg += &format!(
            "<rect class=\"bar\" x=\"{:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\"><title>{range}: {count}</title></rect>",
            middle - width / 2.0
        );
        if pooled.len() <= LABELLED || count == tallest {
            svg += &format!("<text x=\"{middle:.1}\" y=\"{:.1}\">{count}</text>", top - 4.0);
        }
        if index % pooled.len().div_ceil(if pooled.len() <= LABELLED { LABELLED } else { 6 }) == 0 {
            svg += &format!("<text x=\"{middle:.1}\" y=\"{}\">{value}</text>", HEIGHT + 14.0);
        }
    }
    let pooling = if step > 1 { format!(" Each bar pools {step} values.") } else { String::new() };
    figure(title, &format!("{caption}{pooling}"), &format!("{svg}</svg>"))
}
