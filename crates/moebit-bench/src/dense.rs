//! The dense transform against the yardsticks and the other crates.

use crate::baseline::{hand_tuned, hand_written, sweep};
use crate::timing::{Rival, on_threads, race, rival, with_words};
use boolean_function::{BooleanFunction, BooleanFunctionImpl};
use moebit::{Context, Kernel, transform_batch};
use num_bigint::BigUint;
use rayon::prelude::*;
use serde_json::json;
use std::hint::black_box;

/// Past these, one call of a peer takes many seconds.
const BOOL_ARRAY_MOST: usize = 24;
const BOOLEAN_FUNCTION_MOST: usize = 16;

fn kernels<'a>(variables: usize) -> impl Iterator<Item = Rival<'a, [u64]>> {
    Kernel::available().into_iter().map(move |kernel| {
        let context = Context::new().with_kernel(kernel);
        rival(kernel, move |words| {
            transform_batch(words, variables, &context).expect("whole tables")
        })
    })
}

pub fn one_thread(variables: usize) {
    with_words(1 << (variables - 6), |words| {
        let mut rivals = vec![
            rival("loop", hand_written),
            rival("tuned loop", hand_tuned),
            rival("sweep", sweep),
            rival("call", move |words| {
                moebit::transform_in_place(words, variables).expect("a whole table")
            }),
        ];
        rivals.extend(kernels(variables));
        let mut times =
            on_threads(1, || race(words, rivals, if variables < 28 { 2.0 } else { 8.0 }));
        let mut peers = Vec::new();
        if variables <= BOOL_ARRAY_MOST {
            let mut entries: Vec<bool> =
                (0..64 * words.len()).map(|k| words[k / 64] >> (k % 64) & 1 == 1).collect();
            let transform = fast_boolean_anf_transform::fast_bool_anf_transform_bool_array;
            peers.push(rival("fast-boolean-anf-transform", move |()| transform(&mut entries)));
        }
        if variables <= BOOLEAN_FUNCTION_MOST {
            let number = BigUint::from_bytes_le(bytemuck::cast_slice(words));
            let function = BooleanFunction::from_biguint_truth_table(&number, variables)
                .expect("a whole table");
            peers.push(rival("boolean_function", move |()| {
                drop(black_box(function.algebraic_normal_form()))
            }));
        }
        times.extend(race(&mut (), peers, 1.0));
        println!("{}", json!({"n": variables, "times": times}));
    });
}

pub fn two_threads(variables: usize) {
    let pools = [1, 2].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads start")
    });
    let mut rivals: Vec<Rival<[u64]>> = Vec::new();
    for pool in &pools {
        let threads = pool.current_num_threads();
        rivals.push(rival(format!("sweep {threads}"), |words: &mut [u64]| {
            pool.install(|| words.par_chunks_mut(1 << 18).for_each(sweep))
        }));
        rivals.push(rival(format!("moebit {threads}"), move |words| {
            pool.install(|| moebit::transform_in_place(words, variables)).expect("a whole table")
        }));
    }
    let times = with_words(1 << (variables - 6), |words| race(words, rivals, 8.0));
    println!("{}", json!({"n": variables, "times": times}));
}

/// A million functions.
pub fn batch(variables: usize) {
    let rivals = kernels(variables).chain([rival("sweep", sweep)]).collect();
    let times = with_words((1_000_000 << variables) / 64, |words| {
        on_threads(1, || race(words, rivals, 2.0))
    });
    println!("{}", json!({"n": variables, "times": times}));
}

/// The hand-written loop alone.
pub fn yardstick(variables: usize) {
    let times = with_words(1 << (variables - 6), |words| {
        race(words, vec![rival("loop", hand_written)], 2.0)
    });
    println!("{}", json!({"n": variables, "times": times}));
}

/// The library call as a program makes it, with all threads.
pub fn call(variables: usize) {
    let call =
        rival("call", |words| moebit::transform_in_place(words, variables).expect("a whole table"));
    let times = with_words(1 << (variables - 6), |words| race(words, vec![call], 0.1));
    println!("{}", json!({"n": variables, "times": times}));
}
