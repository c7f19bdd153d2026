//! Fixing variables one at a time, on coefficients that are whole vectors or matrices.
//!
//! With the monomials sorted as numbers, those without the top variable x come first. So f|x=0 is
//! a prefix of f's coefficients and costs nothing, and f|x=1 is one pass that adds the rest to that
//! prefix. Lower levels run more often but are shorter: for degree d the sum is about d additions
//! per point, as in fast exhaustive search (Bouillaguet, ePrint 2022/1412), and sparse polynomials
//! of any degree cost no more than their terms.

use foldhash::HashSet;

pub(crate) struct Folding {
    /// Sorted; with each monomial, also that monomial without its top variable.
    monomials: Vec<u64>,
    /// Variables that are left to the visitor.
    leaf: usize,
    /// For each variable from `leaf` up, and each monomial below it: the position of their product,
    /// or 0 if it is absent. Position 0 of every buffer stays zero, which saves a branch.
    partners: Vec<Vec<u32>>,
}

impl Folding {
    /// For a polynomial with these monomials, in `variables` variables.
    pub(crate) fn new(monomials: impl Iterator<Item = u64>, variables: usize, leaf: usize) -> Self {
        let mut closed: HashSet<u64> = (0..1 << leaf).collect();
        for mut monomial in monomials {
            while closed.insert(monomial) {
                monomial ^= 1 << monomial.ilog2();
            }
        }
        let mut monomials: Vec<u64> = closed.into_iter().collect();
        monomials.sort_unstable();
        let partners_of = |variable: usize| {
            let lower = monomials.iter().take_while(|&&monomial| monomial < 1 << variable);
            lower
                .map(|monomial| {
                    monomials
                        .binary_search(&(monomial | 1 << variable))
                        .map_or(0, |at| at as u32 + 1)
                })
                .collect()
        };
        Self { partners: (leaf..variables).map(partners_of).collect(), monomials, leaf }
    }

    /// The number of coefficients at the start of the arena that the caller fills in.
    pub(crate) fn len(&self) -> usize {
        1 + self.monomials.len()
    }

    pub(crate) fn position(&self, monomial: u64) -> usize {
        1 + self.monomials.binary_search(&monomial).expect("a monomial given to `new`")
    }

    /// Coefficients in the arena, which starts as zeros: the caller's, and a buffer for each level.
    pub(crate) fn arena_len(&self) -> usize {
        self.len() + self.partners.iter().map(|level| 1 + level.len()).sum::<usize>()
    }

    /// Calls `visit` with each assignment of the variables above the leaf's, in increasing order,
    /// and the 2^leaf coefficients that are left. A coefficient is `stride` items of the arena.
    #[inline(always)]
    pub(crate) fn walk<T: Copy>(
        &self,
        arena: &mut [T],
        stride: usize,
        add: impl Fn(T, T) -> T,
        mut visit: impl FnMut(u64, &[T]),
    ) {
        let levels = self.partners.len();
        // Where each level's buffer starts, and where the polynomial now at each level does.
        let (mut buffers, mut current, mut end) = ([0; 65], [0; 65], self.len() * stride);
        for (level, partners) in self.partners.iter().enumerate().rev() {
            buffers[level] = end;
            end += (1 + partners.len()) * stride;
        }
        for assignment in 0..1u64 << levels {
            if assignment > 0 {
                let level = assignment.trailing_zeros() as usize;
                let (sources, target) = arena.split_at_mut(buffers[level] + stride);
                let source = &sources[current[level + 1]..];
                let pairs =
                    target.chunks_exact_mut(stride).zip(source[stride..].chunks_exact(stride));
                for ((target, low), &partner) in pairs.zip(&self.partners[level]) {
                    let high = &source[partner as usize * stride..(partner as usize + 1) * stride];
                    target
                        .iter_mut()
                        .zip(low.iter().zip(high))
                        .for_each(|(sum, (&low, &high))| *sum = add(low, high));
                }
                current[..=level].fill(buffers[level]);
            }
            visit(assignment, &arena[current[0] + stride..][..stride << self.leaf]);
        }
    }
}
