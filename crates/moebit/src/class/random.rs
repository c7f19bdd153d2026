//! Random tables from a seed. Users keep seeds, so the generator is fixed here, and uses no floating
//! point: Blackman and Vigna's xoshiro256**, seeded by SplitMix64.

use crate::error::Result;
use crate::form::{Anf, Bits};
use crate::runtime::Context;

#[derive(Debug)]
pub(super) struct Random([u64; 4]);

impl Random {
    pub(super) fn new(mut seed: u64) -> Self {
        Self([(); 4].map(|()| {
            seed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let mixed = (seed ^ seed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            mixed ^ mixed >> 31
        }))
    }

    #[inline]
    pub(super) fn word(&mut self) -> u64 {
        let [a, b, c, d] = self.0;
        let (c, d) = (c ^ a, d ^ b);
        self.0 = [a ^ d, b ^ c, c ^ b << 17, d.rotate_left(45)];
        b.wrapping_mul(5).rotate_left(7).wrapping_mul(9)
    }

    /// Uniform below `bound`, which is not 0.
    pub(super) fn below(&mut self, bound: u64) -> u64 {
        let mask = bound.next_power_of_two() - 1;
        std::iter::repeat_with(|| self.word() & mask).find(|&value| value < bound).expect("endless")
    }

    pub(super) fn shuffled(&mut self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        (1..count).for_each(|at| order.swap(at, self.below(at as u64 + 1) as usize));
        order
    }

    pub(super) fn table(&mut self, variables: usize, context: &Context) -> Result<Bits> {
        let mut bits = Bits::zeroed(variables, context)?;
        bits.words_mut().fill_with(|| self.word());
        bits.trim();
        Ok(bits)
    }

    /// Uniform among those of at most this degree.
    pub(super) fn up_to_degree(
        &mut self,
        variables: usize,
        degree: usize,
        context: &Context,
    ) -> Result<Bits> {
        let mut anf = Anf(self.table(variables, context)?);
        anf.keep_degrees(0..=degree);
        anf.0.transformed(context)
    }

    /// Uniform among those of this weight: it starts near it, and no point is favoured at any step.
    pub(super) fn of_weight(
        &mut self,
        variables: usize,
        weight: u64,
        context: &Context,
    ) -> Result<Bits> {
        let mut bits = Bits::zeroed(variables, context)?;
        let light = weight.min(bits.len() - weight);
        let density = (light << 8 >> variables) as u8;
        for digit in density.trailing_zeros()..8 {
            let is_set = density >> digit & 1 == 1;
            for word in bits.words_mut() {
                *word = if is_set { *word | self.word() } else { *word & self.word() };
            }
        }
        bits.trim();
        let found = bits.count_ones(context.kernel());
        for _ in 0..found.abs_diff(light) {
            let mut points = std::iter::repeat_with(|| self.below(1 << variables));
            let point = points.find(|&point| bits.get(point) == (found > light));
            bits.flip(point.expect("endless"));
        }
        if light != weight {
            bits.invert();
        }
        Ok(bits)
    }

    /// f(Lx + b), for a random b and a random L of full rank. It is uniform among such functions.
    pub(super) fn affine_image(
        &mut self,
        f: &Bits,
        variables: usize,
        context: &Context,
    ) -> Result<Bits> {
        let columns = loop {
            let columns: Vec<u64> = (0..variables).map(|_| self.below(f.len())).collect();
            let mut basis: Vec<u64> = Vec::new();
            for &column in &columns {
                let rest = basis.iter().fold(column, |rest, vector| rest.min(rest ^ vector));
                basis.extend((rest != 0).then_some(rest));
            }
            if basis.len() == f.variables() {
                break columns;
            }
        };
        let image = |point: u64| crate::form::ones(point).fold(0, |sum, at| sum ^ columns[at]);
        let in_word: Vec<u64> = (0..1 << variables.min(6)).map(image).collect();
        let (offset, mut bits) = (self.below(f.len()), Bits::zeroed(variables, context)?);
        for (index, word) in (0..).zip(bits.words_mut()) {
            let base = offset ^ image(index << 6);
            *word =
                in_word.iter().rev().fold(0, |word, low| word << 1 | u64::from(f.get(base ^ low)));
            context.check()?;
        }
        Ok(bits)
    }
}
