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

/// A time in the largest unit that it fills.
pub(crate) fn duration(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86400.0;
    const UNITS: [(f64, &str); 7] = [
        (YEAR, "years"),
        (86400.0, "days"),
        (3600.0, "hours"),
        (60.0, "minutes"),
        (1.0, "s"),
        (1e-3, "ms"),
        (1e-6, "µs"),
    ];
    match UNITS.iter().find(|(size, _)| seconds >= 2.0 * size) {
        _ if !seconds.is_finite() => "out of reach".into(),
        _ if seconds > 1e6 * YEAR => format!("{:.0e} years", seconds / YEAR),
        Some((size, unit)) => format!("{} {unit}", rounded(seconds / size)),
        None => format!("{:.1} µs", seconds * 1e6),
    }
}
