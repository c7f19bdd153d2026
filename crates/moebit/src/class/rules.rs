//! What is known to rule a class out, and the normal forms of the lightest functions.

use super::Class;
use super::census::{self, census};

/// Why no function is in the class, if that is known.
pub(super) fn ruled_out(class: &Class) -> Option<String> {
    let (n, length) = (class.variables, 1u64 << class.variables);
    match (class.degree, class.weight) {
        (Some(degree), _) if degree > n => Some(format!("the degree is at most {n}")),
        (_, Some(weight)) if weight > length => Some(format!("the weight is at most {length}")),
        (Some(degree), _) if class.coincident && 2 * degree < n => {
            Some(format!("a coincident function has degree at least {}", n.div_ceil(2)))
        }
        (_, Some(weight)) if class.coincident && n > 0 && weight == length => {
            Some("a coincident function is 0 at the point 0".into())
        }
        (Some(degree), Some(weight)) => by_theorems(n, degree, weight).or_else(|| {
            let counts = (n <= census::MAX_VARIABLES).then(|| census(n).ok())??;
            let is_counted =
                counts.iter().any(|row| (row.degree, row.weight) == (Some(degree), weight));
            (!is_counted).then(|| "the census has none".into())
        }),
        _ => None,
    }
}

pub(super) fn by_theorems(n: usize, degree: usize, weight: u64) -> Option<String> {
    let (length, least) = (1u64 << n, 1u64 << (n - degree));
    if degree == 0 {
        return (weight != length)
            .then(|| format!("only the constant 1 has degree 0, and its weight is {length}"));
    }
    let (light, step) = (weight.min(length - weight), 1 << (n.div_ceil(degree) - 1));
    let bias = length / 2 - light;
    Some(match light {
        _ if (weight % 2 == 1) != (degree == n) => {
            format!("the weight is odd exactly if the degree is {n}")
        }
        _ if light < least => {
            format!("at this degree the weight is from {least} to {}", length - least)
        }
        _ if !weight.is_multiple_of(step) => {
            format!("at this degree the weight is a multiple of {step} (McEliece)")
        }
        _ if degree == 2 && bias != 0 && !bias.is_power_of_two() => {
            "a quadratic's weight differs from half its length by 0 or a power of two (Dickson)"
                .into()
        }
        _ if light < 2 * least && normal_forms(n, degree, light).is_empty() => {
            format!(
                "this falls in a gap between {least} and {} from an end (Kasami and Tokura)",
                2 * least
            )
        }
        _ => return None,
    })
}

/// For a weight below twice the least: each function of this degree is one of these, given as its
/// terms, up to an affine change of variables (Kasami and Tokura, 1970).
pub(super) fn normal_forms(n: usize, degree: usize, weight: u64) -> Vec<Vec<u64>> {
    let (least, run) =
        (1u64 << (n - degree), |start: usize, count: usize| ((1u64 << count) - 1) << start);
    if weight == least {
        return vec![vec![run(0, degree)]];
    }
    let Some(gap) =
        (2 * least).checked_sub(weight).filter(|gap| gap.is_power_of_two() && degree >= 2)
    else {
        return Vec::new();
    };
    let (size, mut forms) = ((2 * least / gap).ilog2() as usize, Vec::new());
    if size >= 2 && degree - 2 + 2 * size <= n {
        forms.push(
            (0..size).map(|pair| run(0, degree - 2) | run(degree - 2 + 2 * pair, 2)).collect(),
        );
    }
    if (3..=degree).contains(&size) && degree + size <= n {
        forms.push(vec![run(0, degree), run(0, degree - size) | run(degree, size)]);
    }
    forms
}
