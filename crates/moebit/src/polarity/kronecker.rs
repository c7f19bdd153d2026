//! The sizes of all 3^n Kronecker forms, from the extended vector: g, g + h and h in each variable.
//! Past [`AT_ONCE`] variables, the others are walked depth first, which bounds the memory.

use super::planes::Planes;
use super::spectrum::Expansion;
use crate::error::Result;
use crate::kernel::dispatch;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};
use rayon::prelude::*;

const AT_ONCE: usize = 15;

/// The price, and the bytes.
pub(super) fn cost(variables: usize, outputs: usize) -> (Nanos, f64) {
    const PER_ENTRY: Nanos = 1.5;
    const PER_FORM: Nanos = 8.0;
    let (low, top) = (variables.min(AT_ONCE), variables.saturating_sub(AT_ONCE));
    let per_form = PER_FORM + PER_ENTRY * pow2(top) * outputs.div_ceil(32) as f64;
    let per_thread = 12.0 * 3f64.powi(low as i32) + pow2(variables) * (top * outputs) as f64 / 2.0;
    let threads = if top > 0 { rayon::current_num_threads() } else { 1 };
    (3f64.powi(variables as i32) * per_form, per_thread * threads as f64)
}

pub(super) fn least(planes: &Planes, context: &Context) -> Result<Vec<Expansion>> {
    Ok(best(std::slice::from_ref(planes), AT_ONCE, context.share())?.1)
}

/// The least sum of the sizes of `blocks` under one list of expansions, and that list.
fn best(blocks: &[Planes], at_once: usize, share: Share) -> Result<(u32, Vec<Expansion>)> {
    let variables = blocks[0].variables;
    if variables > at_once {
        let parts: Vec<[Planes; 3]> = blocks.iter().map(Planes::parts).collect();
        let with = |&expansion: &Expansion| {
            let chosen =
                |parts: &[Planes; 3]| expansion.products().map(|(at, _)| parts[at].clone());
            let blocks: Vec<Planes> = parts.iter().flat_map(chosen).collect();
            let (size, mut expansions) = best(&blocks, at_once, share.part(1.0 / 3.0))?;
            expansions.push(expansion);
            Ok((size, expansions))
        };
        let all: Vec<_> = Expansion::ALL.par_iter().map(with).collect::<Result<_>>()?;
        return Ok(all.into_iter().min_by_key(|found| found.0).expect("there are three"));
    }
    let forms = 3usize.pow(variables as u32);
    let (mut sizes, mut union, mut extended) = (vec![0u32; forms], vec![0; forms], vec![0; forms]);
    for block in blocks.iter().filter(|block| !block.is_zero()) {
        for first in (0..block.outputs).step_by(32) {
            let outputs = first..block.outputs.min(first + 32);
            let entry = |place| {
                outputs.clone().fold(0, |all, at| all << 1 | u32::from(block.get(place, at)))
            };
            extend(&Vec::from_iter((0..1 << variables).map(entry)), &mut extended);
            union.iter_mut().zip(&extended).for_each(|(union, entry)| *union |= entry);
        }
        for (size, union) in sizes.iter_mut().zip(&mut union) {
            *size += u32::from(std::mem::take(union) != 0);
        }
        share.context.check()?;
    }
    for stride in (0..variables as u32).map(|level| 3usize.pow(level)) {
        dispatch!(share.context.kernel(), |_| for block in sizes.chunks_exact_mut(3 * stride) {
            let (g, rest) = block.split_at_mut(stride);
            let (sum, h) = rest.split_at_mut(stride);
            for ((g, sum), h) in g.iter_mut().zip(sum).zip(h) {
                (*g, *sum, *h) = (*g + *h, *sum + *h, *g + *sum);
            }
        });
    }
    let form = (0..forms).min_by_key(|&form| sizes[form]).expect("there is a form");
    let digit = |level| Expansion::ALL[form / 3usize.pow(level) % 3];
    share.finish()?;
    Ok((sizes[form], (0..variables as u32).map(digit).collect()))
}

fn extend(entries: &[u32], extended: &mut [u32]) {
    match *entries {
        [g] => extended[0] = g,
        [g, h] => extended.copy_from_slice(&[g, g ^ h, h]),
        _ => {
            let (g, rest) = extended.split_at_mut(extended.len() / 3);
            let (sum, h) = rest.split_at_mut(g.len());
            extend(&entries[..entries.len() / 2], g);
            extend(&entries[entries.len() / 2..], h);
            sum.iter_mut().zip(g.iter().zip(&*h)).for_each(|(sum, (g, h))| *sum = g ^ h);
        }
    }
}

#[test]
fn walking_the_top_variables_finds_the_same_form() {
    let (mut rng, context) = (fastrand::Rng::with_seed(17), Context::new());
    for outputs in [1, 2, 40] {
        let words = (0..4 * outputs).map(|_| rng.u64(..) & rng.u64(..) & rng.u64(..)).collect();
        let planes = [Planes { variables: 8, outputs, words }];
        let [whole, walked] =
            [8, 4].map(|at_once| best(&planes, at_once, context.share()).unwrap());
        assert_eq!(whole, walked);
    }
}
