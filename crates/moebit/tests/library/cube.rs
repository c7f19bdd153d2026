//! Cube sums against sums taken point by point.

use crate::circuits::random_circuit;
use crate::reference::*;
use fastrand::Rng;
use moebit::cube::{self, EstimateOptions, Method, Options, Sum};
use moebit::{CircuitBuilder, Context, ErrorKind, Function, Shard, TruthTable, Variables, Wire};

fn names(indices: &[usize]) -> Variables {
    Variables::new(indices.iter().map(|index| format!("x{index}"))).unwrap()
}

/// The sum over `cube`, with the rest of `whole` at 0, at each value of the other variables.
fn plain_sum(table: &TruthTable, whole: &[usize], cube: &[usize]) -> TruthTable {
    let outside: Vec<usize> = (0..table.variable_count()).filter(|v| !whole.contains(v)).collect();
    let spread = |bits: u64, places: &[usize]| {
        places.iter().enumerate().fold(0, |point, (bit, place)| point | (bits >> bit & 1) << place)
    };
    let points: Vec<u64> = (0..1 << cube.len()).map(|bits| spread(bits, cube)).collect();
    let sum = |key| {
        let key = spread(key, &outside);
        points.iter().fold(false, |sum, point| sum ^ table.evaluate(key | point))
    };
    TruthTable::from_fn(outside.len(), sum).unwrap()
}

/// Random functions, a cube in any order, and the sums that they should give.
struct Case {
    circuit: Vec<Function>,
    tables: Vec<TruthTable>,
    variables: Variables,
    over: Variables,
    sub_cubes: Option<usize>,
    expected: Vec<(usize, Variables, TruthTable)>,
}

impl Case {
    fn new(rng: &mut Rng, count: usize, gates: usize, most_omitted: usize) -> Self {
        let (circuit, tables) = random_circuit(rng, count, gates, 2);
        let mut whole: Vec<usize> = (0..count).collect();
        rng.shuffle(&mut whole);
        whole.truncate(rng.usize(..=count));
        let over = names(&whole);
        whole.sort_unstable();
        let smallest = whole.len() - rng.usize(..=most_omitted.min(whole.len()));
        let sets = (0..1u32 << whole.len()).filter(|set| set.count_ones() as usize >= smallest);
        let members = |set| (0..whole.len()).filter(move |at| set >> at & 1 == 1u32);
        let mut cubes: Vec<Vec<usize>> =
            sets.map(|set| members(set).map(|at| whole[at]).collect()).collect();
        cubes.sort_by_key(|cube| (std::cmp::Reverse(cube.len()), cube.clone()));
        let mut expected = Vec::new();
        for (function, table) in tables.iter().enumerate() {
            let sum = |cube: &Vec<usize>| (function, names(cube), plain_sum(table, &whole, cube));
            expected.extend(cubes.iter().map(sum));
        }
        let sub_cubes = Some(smallest).filter(|&size| size < whole.len());
        Self { circuit, tables, variables: Variables::indexed(count), over, sub_cubes, expected }
    }

    fn forms(&self) -> [Vec<Function>; 4] {
        let each =
            |form: fn(TruthTable) -> Function| self.tables.iter().cloned().map(form).collect();
        [
            self.circuit.clone(),
            each(Function::from),
            each(|table| table.into_anf().into()),
            each(|table| table.into_anf().to_polynomial(&Context::new()).unwrap().into()),
        ]
    }

    /// Adds up the sums of `shards` shards.
    fn check(&self, functions: &[Function], method: Method, shards: u32, context: &Context) {
        let mut options = Options::default();
        (options.method, options.sub_cubes) = (method, self.sub_cubes);
        let of_shard = |number| {
            options.shard = Shard::new(number, shards).unwrap();
            cube::superpolys(functions, &self.variables, &self.over, &options, context).unwrap().0
        };
        let add = |mut sums: Vec<Sum>, more: Vec<Sum>| {
            sums.iter_mut().zip(more).for_each(|(a, b)| a.superpoly = &a.superpoly + &b.superpoly);
            sums
        };
        let sums = (1..=shards).map(of_shard).reduce(add).unwrap().into_iter();
        let found: Vec<_> =
            sums.map(|sum| (sum.function, sum.cube, table_of(sum.superpoly))).collect();
        assert!(found == self.expected, "{method} in {shards} shards over {:?}", self.over);
    }
}

#[test]
fn every_method_form_and_shard_gives_the_plain_sums() {
    let mut rng = Rng::with_seed(15);
    for (round, context) in (0..90).zip(contexts().collect::<Vec<_>>().into_iter().cycle()) {
        let (count, gates) = (rng.usize(..=8), [4, 30, 200][rng.usize(..3)]);
        let case = Case::new(&mut rng, count, gates, [0, 3][round % 2]);
        for functions in case.forms() {
            for &method in Method::ALL {
                case.check(&functions, method, [1, 1, 2, 3, 9][rng.usize(..5)], &context);
            }
        }
    }
}

#[test]
fn evaluation_is_right_across_rows_and_threads() {
    let mut rng = Rng::with_seed(16);
    for (round, context) in (0..36).zip(contexts().collect::<Vec<_>>().into_iter().cycle()) {
        let count = rng.usize(12..=if round % 4 == 0 { 15 } else { 20 });
        let case = Case::new(&mut rng, count, 1500, usize::from(round % 4 == 0));
        case.check(&case.circuit, Method::Evaluation, [1, 1, 3][rng.usize(..3)], &context);
    }
}

#[test]
fn estimates_find_just_the_superpolys_of_low_degree() {
    let (mut rng, mut seen) = (Rng::with_seed(17), [0; 4]);
    for (round, context) in (0..120).zip(contexts().collect::<Vec<_>>().into_iter().cycle()) {
        let (count, gates) = (rng.usize(..=12), [30, 100, 600][rng.usize(..3)]);
        let case = Case::new(&mut rng, count, gates, [0, 3][round % 2]);
        let mut options = EstimateOptions::default();
        options.degree = [0, 1, 2, 2][rng.usize(..4)];
        // Enough to meet every key.
        options.tests = 16 << (count - case.over.len());
        options.sub_cubes = case.sub_cubes;
        for functions in &case.forms()[..2] {
            let (found, _) =
                cube::estimate(functions, &case.variables, &case.over, &options, &context).unwrap();
            assert_eq!(found.len(), case.expected.len());
            for (estimate, (function, cube, sum)) in found.into_iter().zip(&case.expected) {
                assert_eq!((estimate.function, &estimate.cube), (*function, cube));
                let degree = sum.degree().unwrap_or(0);
                let low = (degree <= options.degree).then_some(sum);
                assert_eq!(estimate.tests, low.map_or(0, |_| options.tests));
                assert!(estimate.superpoly.map(table_of).as_ref() == low, "round {round}");
                seen[degree.min(3)] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

/// Its output after `rounds`, where the key is `x0` to `x79` and the IV is `x80` to `x159`.
fn trivium(rounds: usize) -> Vec<Function> {
    let mut builder = CircuitBuilder::new(Variables::indexed(160));
    let (inputs, mut s) = (builder.inputs(), vec![Wire::ZERO; 288]);
    s[..80].copy_from_slice(&inputs[..80]);
    s[93..173].copy_from_slice(&inputs[80..]);
    s[285..].fill(Wire::ONE);
    for _ in 0..rounds {
        let fed = [(65, 92, 170), (161, 176, 263), (242, 287, 68)].map(|(tap, last, ahead)| {
            let (sum, product) =
                (builder.xor(s[tap], s[last]), builder.and(s[last - 2], s[last - 1]));
            let sum = builder.xor(sum, product);
            builder.xor(sum, s[ahead])
        });
        s.rotate_right(1);
        [s[93], s[177], s[0]] = fed;
    }
    let taps = [65, 92, 161, 176, 242, 287];
    let output = taps.iter().fold(Wire::ZERO, |sum, &tap| builder.xor(sum, s[tap]));
    builder.finish(&[output]).into_iter().map(Function::from).collect()
}

/// The same in the key and the cube, with the other IV bits 0.
fn trivium_on(rounds: usize, cube: &[usize]) -> (Vec<Function>, Variables, Variables) {
    let cube: Vec<usize> = cube.iter().map(|bit| 80 + bit).collect();
    let values: Vec<_> =
        (0..160).map(|at| (at >= 80 && !cube.contains(&at)).then_some(false)).collect();
    let functions = Function::restrict_together(&trivium(rounds), &values, &Context::new());
    (functions.unwrap(), Variables::indexed(160).left_by(&values), names(&cube))
}

/// Dinur and Shamir give `k1 + k25 + 1` for it at 672 rounds.
const PUBLISHED: [usize; 12] = [3, 13, 18, 26, 38, 40, 47, 49, 55, 57, 66, 79];

#[test]
fn a_published_superpoly_is_found_among_sub_cubes_on_any_threads() {
    let (functions, variables, over) = trivium_on(672, &[&PUBLISHED[..], &[5, 21, 70]].concat());
    let mut options = EstimateOptions::default();
    (options.sub_cubes, options.degree) = (Some(12), 1);
    let run =
        || cube::estimate(&functions, &variables, &over, &options, &Context::new()).unwrap().0;
    let found = with_threads(1, run);
    assert!(found == with_threads(3, run));
    let cube = names(&PUBLISHED.map(|bit| 80 + bit));
    let estimate = found.iter().find(|estimate| estimate.cube == cube).unwrap();
    assert_eq!(estimate.superpoly.as_ref().unwrap().to_string(), "x1 + x25 + 1");
    assert!((0.05..0.1).contains(&estimate.error_bound()));
}

#[test]
fn refusals_name_their_cause() {
    let (functions, variables, over) = trivium_on(900, &(0..50).collect::<Vec<_>>());
    let (mut options, context) = (Options::default(), Context::new());
    let sum = |options: &Options, context: &Context| {
        cube::superpolys(&functions, &variables, &over, options, context).unwrap_err()
    };
    let hurried = context.clone().with_time_limit(std::time::Duration::from_millis(20));
    let refusal = sum(&options, &hurried.with_memory(1 << 26));
    assert!(refusal.kind() == ErrorKind::Limit && refusal.to_string().contains("--estimate"));
    options.sub_cubes = Some(20);
    assert_eq!(sum(&options, &context).kind(), ErrorKind::Limit);
    options.sub_cubes = Some(51);
    assert_eq!(sum(&options, &context).kind(), ErrorKind::Input);
    let estimate = cube::estimate(&functions, &variables, &over, &Default::default(), &context);
    assert_eq!(estimate.unwrap_err().kind(), ErrorKind::Limit);
}
