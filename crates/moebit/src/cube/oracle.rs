//! The sums over all wanted sub-cubes, for 64 keys at a time.
//!
//! They are coefficients of one Möbius transform. It runs depth first, as the rows come, and drops
//! a coefficient once it leaves out too many variables. So no table of the cube is ever held.

use super::sub_cubes::{SubCubes, choices};
use crate::error::Result;
use crate::form::{Circuit, Keyed, Rows};
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Held, Share};

const PER_WORD: Nanos = 1.5;
const PER_ROW: Nanos = 40.0;
/// The work that a thread takes at a time, at least.
const TASK: Nanos = 2e5;

/// The sums over the sub-cubes of the lowest variables. List k has those that leave out k of them,
/// in the order of their omissions as bit sets, with a word for each output.
#[derive(Clone)]
struct Sums(Vec<Vec<u64>>);

impl Sums {
    /// Takes in one more variable, given the sums where it is 0, and those where it is 1.
    fn join(&mut self, at_one: &Self) {
        for omitted in (0..self.0.len()).rev() {
            let (fewer, rest) = self.0.split_at_mut(omitted);
            let (list, without) = (&mut rest[0], fewer.last().map_or(&[][..], |list| list));
            list.iter_mut().zip(&at_one.0[omitted]).for_each(|(sum, other)| *sum ^= other);
            list.reserve_exact(without.len());
            list.extend_from_slice(without);
        }
    }
}

pub(super) struct Oracle {
    keyed: Keyed,
    outputs: usize,
    /// For each number of omitted variables, the sub-cubes of a row as indices in it.
    in_row: Vec<Vec<usize>>,
    /// The list of each wanted sub-cube, and its rank there.
    places: Vec<(usize, usize)>,
    /// The price of one set of keys.
    pub(super) cost: Nanos,
    _held: Held,
}

/// What an [`Oracle`] found for one set of keys.
pub(super) struct Answer<'a>(&'a Oracle, Sums);

impl Answer<'_> {
    /// A sum at each key. Targets are numbered output by output, and sub-cube by sub-cube in each.
    pub(super) fn get(&self, target: usize) -> u64 {
        let Self(Oracle { places, outputs, .. }, sums) = self;
        let (list, rank) = places[target % places.len()];
        sums.0[list][rank * outputs + target / places.len()]
    }
}

impl Oracle {
    /// The cube has fewer than 64 variables, and about `passes` sets of keys will be asked for.
    pub(super) fn new(
        circuit: &Circuit,
        cubes: &SubCubes,
        key: Vec<usize>,
        passes: usize,
        context: &Context,
    ) -> Result<Self> {
        let keyed = Keyed::new(circuit, &cubes.whole, key, passes, context.kernel());
        let (size, lanes, outputs) =
            (cubes.whole.len(), keyed.lanes().len(), circuit.outputs.len());
        let most = cubes.omissions.last().map_or(0, Vec::len);
        let words = |level: usize| choices(level, most) * outputs as f64;
        let mut held = context.hold("the sums of these sub-cubes");
        let of_thread = 8.0 * (lanes..=size).map(words).sum::<f64>() + keyed.frame_bytes() as f64;
        held.grow((of_thread * rayon::current_num_threads() as f64) as usize)?;
        let joined: f64 = (lanes..=size).map(|level| pow2(size - level) * words(level)).sum();
        let moved = joined + pow2(size) * outputs as f64;
        let cost = keyed.cost + PER_WORD * moved + PER_ROW * pow2(size - lanes);

        let full = (1usize << lanes) - 1;
        let omitting = |count| (0..=full).filter(move |set| set.count_ones() as usize == count);
        let in_row = (0..=most).map(|count| omitting(count).map(|set| full ^ set).collect());
        let order = [keyed.lanes(), keyed.counters()].concat();
        let bit_of = |input| order.iter().position(|other| other == input).expect("all are swept");
        let bits: Vec<usize> = cubes.whole.iter().map(bit_of).collect();
        let mut pascal = vec![vec![0; most + 1]; size + 1];
        for n in 0..=size {
            pascal[n][0] = 1;
            for k in 1..=most.min(n) {
                pascal[n][k] = pascal[n - 1][k - 1] + pascal[n - 1][k];
            }
        }
        let place = |omission: &Vec<usize>| {
            let set = omission.iter().fold(0, |set, &at| set | 1 << bits[at]);
            (omission.len(), crate::form::ones(set).zip(1..).map(|(n, k)| pascal[n][k]).sum())
        };
        let places = cubes.omissions.iter().map(place).collect();
        Ok(Self { keyed, outputs, in_row: in_row.collect(), places, cost, _held: held })
    }

    /// `keys` has a word for each input of the key.
    pub(super) fn ask(&self, keys: &[u64], share: Share) -> Result<Answer<'_>> {
        Ok(Answer(self, self.of_rows(keys, 0, self.keyed.counters().len(), share)?))
    }

    /// The sums in 2^`bits` rows from `start`.
    fn of_rows(&self, keys: &[u64], start: u64, bits: usize, share: Share) -> Result<Sums> {
        let cost = self.cost / pow2(self.keyed.counters().len() - bits);
        if bits > 0 && cost > 2.0 * TASK.max(64.0 * self.keyed.start_cost) {
            let half = |upper: u64| {
                share.context.check()?;
                self.of_rows(keys, start | upper << (bits - 1), bits - 1, share.part(0.5))
            };
            let (at_zero, at_one) = rayon::join(|| half(0), || half(1));
            let mut sums = at_zero?;
            sums.join(&at_one?);
            return Ok(sums);
        }
        let mut sums = Sums(vec![Vec::new(); self.in_row.len()]);
        let mut spare = vec![sums.clone(); bits];
        let mut words = vec![0; self.outputs << self.keyed.lanes().len()];
        self.fill(&mut sums, &mut spare, &mut self.keyed.rows(keys, start), &mut words);
        share.finish().map(|()| sums)
    }

    /// The sums in the next 2^k rows, where `spare` has room for k more.
    fn fill(&self, sums: &mut Sums, spare: &mut [Sums], rows: &mut Rows, words: &mut [u64]) {
        if let Some((at_one, spare)) = spare.split_last_mut() {
            self.fill(sums, spare, rows, words);
            self.fill(at_one, spare, rows, words);
            return sums.join(at_one);
        }
        rows.advance(words);
        let lanes = self.keyed.lanes().len();
        for level in 0..lanes {
            for pair in words.chunks_exact_mut(2 << level) {
                let (low, high) = pair.split_at_mut(1 << level);
                high.iter_mut().zip(low).for_each(|(high, low)| *high ^= *low);
            }
        }
        for (list, cubes) in sums.0.iter_mut().zip(&self.in_row) {
            list.clear();
            for &cube in cubes {
                list.extend(words.chunks_exact(1 << lanes).map(|row| row[cube]));
            }
        }
    }
}
