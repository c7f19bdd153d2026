//! A row of the boomerang connectivity table.
//!
//! BCT(a, b) counts the x and x′ with the same difference in direction a, and S(x) + S(x′) = b
//! (Dunkelman, ePrint 2018/631). The pairs {x, x + a} with one difference are a *class*.

use super::SBox;
use crate::error::Result;
use crate::kernel::{Buffer, hadamard};
use crate::runtime::Context;

/// Scratch space: the classes as linked lists. A link is one more than an index in `members`.
#[derive(Default)]
pub(super) struct Classes {
    /// For each difference, the link to its last member.
    heads: Vec<u32>,
    members: Vec<Member>,
    /// Members that have yet to meet some before them, each with the link to the next of those.
    waiting: Vec<Member>,
}

#[derive(Clone, Copy, Default)]
struct Member {
    outputs: [u32; 2],
    earlier: u32,
}

impl SBox {
    /// `row` starts as zeros. Most classes have one or two members, at random, so the loops
    /// filter by moving a cursor: a branch would be mispredicted every other time.
    pub(super) fn boomerang_row(
        &self,
        a: usize,
        row: &mut [i32],
        classes: &mut Classes,
        context: &Context,
    ) -> Result<()> {
        if a == 0 {
            row.fill(self.values.len() as i32);
            return Ok(());
        }
        let Classes { heads, members, waiting } = classes;
        heads.clear();
        heads.resize(row.len(), 0);
        members.resize(self.values.len() / 2, Member::default());
        waiting.resize(members.len(), Member::default());
        let (heads, members, waiting) = (&mut heads[..], &mut members[..], &mut waiting[..]);
        let (mut seen, mut count) = (0, 0);
        self.each_pair(
            a,
            #[inline(always)]
            |y, other| {
                let difference = (y ^ other) as usize;
                row[difference] += 2;
                let member = Member { outputs: [y, other], earlier: heads[difference] };
                (members[seen], waiting[count]) = (member, member);
                seen += 1;
                count += usize::from(member.earlier != 0);
                heads[difference] = seen as u32;
            },
        );

        // Past this size, one transform is cheaper than a class's pairs.
        let large = 2 * (4 * row.len()).isqrt() as i32;
        if row.iter().fold(0, |most, &size| most.max(size)) > large {
            let is_large: Vec<bool> = row.iter().map(|&size| size > large).collect();
            for difference in (0..row.len()).filter(|&difference| is_large[difference]) {
                let outputs = outputs(members, heads[difference]);
                self.add_pairs(&outputs, row, context)?;
                // Each output with itself and with its partner is counted apart.
                row[0] -= outputs.len() as i32;
                row[difference] -= outputs.len() as i32;
            }
            count = retain(&mut waiting[..count], |Member { outputs: [y, other], .. }| {
                !is_large[(*y ^ *other) as usize]
            });
        }
        row[0] += self.values.len() as i32;
        while count > 0 {
            count = retain(&mut waiting[..count], |member| {
                let Member { outputs: [met, _], earlier } = members[member.earlier as usize - 1];
                member.outputs.iter().for_each(|y| row[(y ^ met) as usize] += 4);
                member.earlier = earlier;
                earlier != 0
            });
        }
        Ok(())
    }

    /// Adds 1 at y + y′ for all y and y′ of `outputs`, as the autocorrelation of that set.
    fn add_pairs(&self, outputs: &[u32], row: &mut [i32], context: &Context) -> Result<()> {
        let mut set = Buffer::<i64>::zeroed(row.len())?;
        outputs.iter().for_each(|&y| set[y as usize] = 1);
        hadamard::transform(&mut set, 0..self.output_bits, context)?;
        set.iter_mut().for_each(|value| *value *= *value);
        hadamard::transform(&mut set, 0..self.output_bits, context)?;
        row.iter_mut()
            .zip(set.iter())
            .for_each(|(entry, pairs)| *entry += (pairs >> self.output_bits) as i32);
        Ok(())
    }
}

/// Moves the members that `keep` accepts to the front, and returns their number.
#[inline(always)]
fn retain(members: &mut [Member], mut keep: impl FnMut(&mut Member) -> bool) -> usize {
    let mut kept = 0;
    for index in 0..members.len() {
        let mut member = members[index];
        let stays = keep(&mut member);
        members[kept] = member;
        kept += usize::from(stays);
    }
    kept
}

/// All outputs of the class whose last member is at `link`.
fn outputs(members: &[Member], link: u32) -> Vec<u32> {
    let at = |link: u32| members.get((link as usize).wrapping_sub(1));
    std::iter::successors(at(link), |member| at(member.earlier))
        .flat_map(|member| member.outputs)
        .collect()
}
