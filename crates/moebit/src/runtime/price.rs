//! The unit in which planners compare methods.

/// A price: the nanoseconds that some work is predicted to take on one thread.
///
/// Prices are fitted to benchmarks, and are rough. They choose between methods, divide the progress
/// and refuse work that is past the time limit. Work that cannot be done has an infinite price.
pub(crate) type Nanos = f64;

pub(crate) fn seconds(price: Nanos) -> f64 {
    price * 1e-9
}

/// `price` as a share of `total`, or an even share of `count` if the prices say nothing.
pub(crate) fn fraction(price: Nanos, total: Nanos, count: usize) -> f64 {
    if total > 0.0 && total.is_finite() { price / total } else { 1.0 / count as f64 }
}
