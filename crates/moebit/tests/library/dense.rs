//! Every kernel against the definition.

use crate::reference::*;
use fastrand::Rng;
use moebit::{ErrorKind, transform_batch, transform_in_place};

#[test]
fn the_quick_reference_follows_the_definition() {
    let mut rng = Rng::with_seed(1);
    for variables in 6..=11 {
        let words = random_words(&mut rng, 1 << (variables - 6));
        for over in [(1 << variables) - 1, rng.usize(..1 << variables)] {
            let quick = transformed(&words, over);
            assert!(
                (0..1 << variables)
                    .all(|index| bit(&quick, index) == transformed_entry(&words, over, index))
            );
        }
    }
}

#[test]
fn all_functions_of_up_to_four_variables() {
    for variables in 0..=4 {
        let size = 1 << variables;
        for table in 0..1u64 << size {
            let expected: u64 = (0..size)
                .map(|index| u64::from(transformed_entry(&[table], size - 1, index)) << index)
                .sum();
            let mut word = [table];
            transform_in_place(&mut word, variables).unwrap();
            assert_eq!(word, [expected]);
            for context in contexts() {
                let mut word = [table];
                transform_batch(&mut word, variables, &context).unwrap();
                assert_eq!(word, [expected]);
            }
        }
    }
}

#[test]
fn every_size_at_every_alignment() {
    let mut rng = Rng::with_seed(2);
    for variables in 6..=22 {
        let words = random_words(&mut rng, 1 << (variables - 6));
        let expected = transformed(&words, (1 << variables) - 1);
        for context in contexts() {
            let mut buffer = vec![7; words.len() + 16];
            for start in 0..8 {
                buffer.fill(7);
                let range = start..start + words.len();
                buffer[range.clone()].copy_from_slice(&words);
                transform_batch(&mut buffer[range.clone()], variables, &context).unwrap();
                assert!(
                    buffer[range.clone()] == expected,
                    "{variables} variables at {start}, {context:?}"
                );
                assert!(buffer[..start].iter().chain(&buffer[range.end..]).all(|&word| word == 7));
            }
        }
    }
}

#[test]
fn sizes_around_the_thread_and_cache_boundaries() {
    let mut rng = Rng::with_seed(3);
    for variables in [23, 24, 25, 26, 27, 28, 29, 31] {
        let words = random_words(&mut rng, 1 << (variables - 6));
        let expected = transformed(&words, (1 << variables) - 1);
        for (context, threads) in
            contexts().flat_map(|context| [(context.clone(), 1), (context, 3)])
        {
            let mut actual = words.clone();
            with_threads(threads, || transform_batch(&mut actual, variables, &context)).unwrap();
            assert!(actual == expected, "{variables} variables, {threads} threads, {context:?}");
        }
    }
}

#[test]
fn batches_of_any_length() {
    let mut rng = Rng::with_seed(4);
    for variables in 0..=18usize {
        let per_table = 1 << variables.saturating_sub(6);
        for tables in [0, 1, 3, 9, 37, 300_001 / per_table] {
            let words = random_words(&mut rng, tables * per_table);
            let expected = transformed(&words, (1 << variables) - 1);
            for context in contexts() {
                let mut actual = words.clone();
                transform_batch(&mut actual, variables, &context).unwrap();
                assert!(
                    actual == expected,
                    "{tables} tables of {variables} variables, {context:?}"
                );
            }
        }
    }
}

#[test]
fn any_subset_of_the_variables() {
    let mut rng = Rng::with_seed(5);
    for variables in (0..=24).chain(0..=19).chain(7..=14) {
        let table = random_table(&mut rng, variables);
        let few = rng.usize(..1 << variables) & rng.usize(..);
        for over in [rng.usize(..1 << variables), few, ((1 << variables) - 1) ^ few] {
            let chosen: Vec<usize> =
                (0..variables).filter(|index| over >> index & 1 == 1).collect();
            let expected = transformed(table.words(), over);
            for context in contexts() {
                let mut options = moebit::transform::Options::default();
                options.over = Some(chosen.clone());
                let actual = table_of(
                    moebit::transform::run(table.clone().into(), &options, &context).unwrap().0,
                );
                assert!(actual.words() == expected, "{chosen:?} of {variables}, {context:?}");
            }
        }
    }
}

#[test]
fn bits_past_a_short_table_are_left_alone() {
    let mut word = [0x1234_00e8];
    transform_in_place(&mut word, 3).unwrap();
    assert_eq!(word, [0x1234_0068]);
}

#[test]
fn wrong_sizes_are_errors() {
    assert_eq!(transform_in_place(&mut [0; 3], 8).unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(transform_in_place(&mut [], 0).unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(transform_in_place(&mut [0], 49).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(transform_in_place(&mut [0], usize::MAX).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn cancelled_work_stops() {
    let context = moebit::Context::new();
    context.monitor().cancel();
    let error = transform_batch(&mut vec![0; 1 << 16], 22, &context).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}
