//! Amounts written for people.

/// A number of bytes in binary units.
pub(crate) fn bytes(amount: f64) -> String {
    const UNITS: [&str; 7] = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
    let step = (amount.max(1.0).log2() / 10.0) as usize;
    match UNITS.get(step) {
        Some(unit) => format!("{} {unit}", rounded(amount / 1024f64.powi(step as i32))),
        None if amount.is_finite() => format!("2^{:.0} bytes", amount.log2()),
        None => "more than 2^1000 bytes".into(),
    }
}

fn rounded(value: f64) -> f64 {
    if value < 100.0 { (value * 10.0).round() / 10.0 } else { value.round() }
}

/// 2^`exponent`, infinite where that does not fit.
pub(crate) fn pow2(exponent: usize) -> f64 {
    if exponent < 1024 { f64::from_bits((1023 + exponent as u64) << 52) } else { f64::INFINITY }
}
