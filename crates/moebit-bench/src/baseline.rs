//! The yardsticks: the word-level loop that people write by hand, and single passes over memory.
//! They use 256-bit vectors where the CPU has them; compiled for 512 bits they are slower.

use multiversion::multiversion;

const LOW_HALVES: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0f0f_0f0f_0f0f_0f0f,
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
    0x0000_0000_ffff_ffff,
];

/// Six shift-and-mask steps on each word, then one sweep for each level.
#[multiversion(targets("x86_64+avx2"))]
pub fn hand_written(words: &mut [u64]) {
    inside_words(words);
    for shift in 0..words.len().ilog2() {
        level(words, 1 << shift);
    }
}

/// The same with the five shortest strides as constants, so that their loops vectorise too.
#[multiversion(targets("x86_64+avx2"))]
pub fn hand_tuned(words: &mut [u64]) {
    inside_words(words);
    level(words, 1);
    level(words, 2);
    level(words, 4);
    level(words, 8);
    level(words, 16);
    for shift in 5..words.len().ilog2() {
        level(words, 1 << shift);
    }
}

#[inline(always)]
fn inside_words(words: &mut [u64]) {
    for word in words {
        for (level, low) in LOW_HALVES.into_iter().enumerate() {
            *word ^= (*word & low) << (1 << level);
        }
    }
}

#[inline(always)]
fn level(words: &mut [u64], stride: usize) {
    for block in words.chunks_exact_mut(2 * stride) {
        let (low, high) = block.split_at_mut(stride);
        high.iter_mut().zip(low).for_each(|(high, low)| *high ^= *low);
    }
}

/// One in-place NOT: about the least that any transform can take.
#[multiversion(targets("x86_64+avx2"))]
pub fn sweep(words: &mut [u64]) {
    words.iter_mut().for_each(|word| *word = !*word);
}

/// One read-only pass.
#[multiversion(targets("x86_64+avx2"))]
pub fn read(words: &[u64]) -> u64 {
    words.iter().fold(0, |sum, word| sum ^ word)
}

#[test]
fn the_baseline_is_the_transform() {
    for variables in 6..=16 {
        let mut rng = fastrand::Rng::with_seed(variables as u64);
        let mut words: Vec<u64> =
            std::iter::repeat_with(|| rng.u64(..)).take(1 << (variables - 6)).collect();
        let mut expected = words.clone();
        moebit::transform_in_place(&mut expected, variables).unwrap();
        let mut tuned = words.clone();
        hand_written(&mut words);
        hand_tuned(&mut tuned);
        assert!(words == expected && tuned == expected);
    }
}
