//! Fixing variables one at a time, in place, on coefficients that are whole vectors or matrices.
//!
//! With the monomials sorted as numbers, those without the top variable x come first, and f|x=0 is
//! a prefix of f's coefficients. Adding the rest to that prefix gives f|x=1, and adding it again
//! undoes that. Lower levels run more often but are shorter: for degree d the sum is about d
//! additions per point, as in fast exhaustive search (Bouillaguet, ePrint 2022/1412). A sparse
//! polynomial pays only for its terms and those of their divisors that the walk adds to.

use foldhash::HashSet;

/// The lowest levels go in Gray-code order, which flips one variable a step where counting flips
/// two. Each such level may double a sparse polynomial's monomials, so the others count.
const GRAY_LEVELS: usize = 10;

pub(crate) struct Folding {
    /// Sorted, and closed under the additions of the walk.
    monomials: Vec<u64>,
    /// Variables that are left to the visitor.
    leaf: usize,
    /// One for each variable from `leaf` up.
    levels: Vec<Level>,
    /// The Gray code flips a variable only while the one below it is 1. These additions, as
    /// (target, source), set that one to 1 in what the flip adds.
    shifts: Vec<(usize, usize)>,
}

/// The monomials that have one top variable.
struct Level {
    start: usize,
    /// The position of each without that variable.
    targets: Vec<u32>,
}

impl Folding {
    /// For a polynomial with these monomials, in `variables` variables.
    pub(crate) fn new(monomials: impl Iterator<Item = u64>, variables: usize, leaf: usize) -> Self {
        let mut closed: HashSet<u64> = monomials.collect();
        let mut shifts = Vec::new();
        for lower in (leaf..variables.min(leaf + GRAY_LEVELS).saturating_sub(1)).rev() {
            let done = shifts.len();
            let with_both = closed.iter().filter(|&monomial| monomial >> lower & 3 == 3);
            shifts.extend(with_both.map(|&monomial| (monomial ^ 1 << lower, monomial)));
            closed.extend(shifts[done..].iter().map(|shift| shift.0));
        }
        let given = std::mem::replace(&mut closed, (0..1 << leaf).collect());
        for mut monomial in given {
            while closed.insert(monomial) {
                monomial ^= 1 << monomial.ilog2();
            }
        }
        let mut monomials: Vec<u64> = closed.into_iter().collect();
        monomials.sort_unstable();
        let find = |monomial: u64| monomials.partition_point(|&other| other < monomial);
        let level = |variable: usize| {
            let (start, end) = (find(1 << variable), find(2 << variable));
            let target = |monomial: &u64| find(monomial ^ 1 << variable) as u32;
            Level { start, targets: monomials[start..end].iter().map(target).collect() }
        };
        Self {
            levels: (leaf..variables).map(level).collect(),
            shifts: shifts.iter().map(|&(target, source)| (find(target), find(source))).collect(),
            monomials,
            leaf,
        }
    }

    /// The number of coefficients at the start of the arena that the caller fills in.
    pub(crate) fn len(&self) -> usize {
        self.monomials.len()
    }

    /// Coefficients in the arena: the caller's, and a copy of those that the Gray code works on.
    pub(crate) fn arena_len(&self) -> usize {
        self.len() + self.levels.get(GRAY_LEVELS).map_or(self.len(), |level| level.start)
    }

    pub(crate) fn position(&self, monomial: u64) -> usize {
        self.monomials.binary_search(&monomial).expect("a monomial given to `new`")
    }

    /// Calls `visit` with each assignment of the variables above the leaf's, and the 2^leaf
    /// coefficients that are left. A coefficient is `stride` items of the arena.
    #[inline(always)]
    pub(crate) fn walk<T: Copy>(
        &self,
        arena: &mut [T],
        stride: usize,
        add: impl Fn(T, T) -> T + Copy,
        mut visit: impl FnMut(u64, &[T]),
    ) {
        let (coefficients, copy) = arena.split_at_mut(self.len() * stride);
        for &(target, source) in &self.shifts {
            let (low, high) = coefficients.split_at_mut(source * stride);
            add_into(&mut low[target * stride..][..stride], high, add);
        }
        let (gray, counted) = self.levels.split_at(self.levels.len().min(GRAY_LEVELS));
        for count in 0..1u64 << counted.len() {
            copy.copy_from_slice(&coefficients[..copy.len()]);
            for step in 0..1u64 << gray.len() {
                visit(count << gray.len() | (step ^ step >> 1), &copy[..stride << self.leaf]);
                if let Some(level) = gray.get(step.trailing_ones() as usize) {
                    level.flip(copy, stride, add);
                }
            }
            for level in counted.iter().take(count.trailing_ones() as usize + 1) {
                level.flip(coefficients, stride, add);
            }
        }
    }
}

impl Level {
    #[inline(always)]
    fn flip<T: Copy>(&self, coefficients: &mut [T], stride: usize, add: impl Fn(T, T) -> T + Copy) {
        let (low, high) = coefficients.split_at_mut(self.start * stride);
        for (&target, source) in self.targets.iter().zip(high.chunks_exact(stride)) {
            add_into(&mut low[target as usize * stride..][..stride], source, add);
        }
    }
}

#[inline(always)]
fn add_into<T: Copy>(target: &mut [T], source: &[T], add: impl Fn(T, T) -> T) {
    for (sum, &item) in target.iter_mut().zip(source) {
        *sum = add(*sum, item);
    }
}

/// Jobs long enough to count above the Gray code by themselves would make a slow test.
#[test]
fn every_assignment_is_visited_once_with_its_coefficients() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (variables, leaf) in (0..=GRAY_LEVELS + 3).flat_map(|levels| [(levels, 0), (levels + 2, 2)])
    {
        let terms: Vec<(u64, u64)> =
            (0..rng.usize(..40)).map(|_| (rng.u64(..1 << variables), rng.u64(..))).collect();
        let folding = Folding::new(terms.iter().map(|term| term.0), variables, leaf);
        let mut arena = vec![0; folding.arena_len()];
        terms.iter().for_each(|&(monomial, value)| arena[folding.position(monomial)] ^= value);
        let mut visited = Vec::new();
        folding.walk(
            &mut arena,
            1,
            |a, b| a ^ b,
            |assignment, actual| {
                let mut expected = vec![0; 1 << leaf];
                for &(monomial, value) in
                    terms.iter().filter(|term| term.0 >> leaf & !assignment == 0)
                {
                    expected[monomial as usize % (1 << leaf)] ^= value;
                }
                assert_eq!(actual, expected, "{variables} variables, at {assignment}");
                visited.push(assignment);
            },
        );
        visited.sort_unstable();
        assert!(visited.into_iter().eq(0..1 << (variables - leaf)));
    }
}
