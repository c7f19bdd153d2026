//! Long products, sums and circuits multiplied out, against the definition and the limits.

use fastrand::Rng;
use moebit::{CircuitBuilder, Context, ErrorKind, Function, Polynomial, Variables, Wire};
use std::time::Duration;

/// Each term as a bit set of the variables that a test uses.
type Set = Vec<[u128; 3]>;

fn cancelled(mut terms: Set) -> Set {
    terms.sort_unstable();
    terms
        .chunk_by(|a, b| a == b)
        .filter(|equal| equal.len() % 2 == 1)
        .map(|equal| equal[0])
        .collect()
}

fn times(a: &Set, b: &Set, exclusive: bool) -> Set {
    let pairs = a.iter().flat_map(|a| b.iter().map(move |b| (a, b)));
    let kept = pairs.filter(|(a, b)| !exclusive || (0..3).all(|at| a[at] & b[at] == 0));
    cancelled(kept.map(|(a, b)| [0, 1, 2].map(|at| a[at] | b[at])).collect())
}

fn term(positions: impl IntoIterator<Item = usize>) -> [u128; 3] {
    let mut term = [0; 3];
    positions.into_iter().for_each(|at| term[at / 128] |= 1 << (at % 128));
    term
}

fn polynomial(set: &Set, used: &[usize], variables: usize) -> Polynomial {
    let factors = |&(mut term): &[u128; 3]| {
        std::iter::from_fn(move || {
            let at = term.iter().position(|&word| word != 0)?;
            let bit = term[at].trailing_zeros() as usize;
            term[at] &= term[at] - 1;
            Some(used[128 * at + bit])
        })
    };
    Polynomial::from_terms(Variables::indexed(variables), set.iter().map(factors)).unwrap()
}

#[test]
fn long_products_and_sums_on_every_width() {
    let mut rng = Rng::with_seed(150);
    let pools = [1, 3].map(|count| rayon::ThreadPoolBuilder::new().num_threads(count).build());
    // The variables, those used, the highest degree, and the terms drawn for each factor.
    let shapes = [
        (12, 12, 8, [300, 300]),
        (26, 26, 12, [700, 500]),
        (64, 40, 2, [500, 400]),
        (64, 64, 5, [3, 5000]),
        (128, 14, 6, [300, 200]),
        (128, 128, 4, [200, 150]),
        (160, 30, 3, [900, 600]),
        (256, 256, 3, [6000, 2]),
        (256, 200, 90, [100, 100]),
        (300, 300, 100, [30, 30]),
        (2000, 12, 6, [200, 200]),
        (2000, 150, 3, [120, 120]),
        (2000, 380, 4, [120, 120]),
    ];
    for (variables, count, degree, lengths) in shapes {
        let used = rng.choose_multiple(0..variables, count);
        let [a, mut b] = lengths.map(|length| {
            let draw = |_| term((0..rng.usize(..=degree)).map(|_| rng.usize(..count)));
            cancelled((0..length).map(draw).collect())
        });
        // Terms in common make products cancel.
        b.extend(a.iter().take(b.len()).step_by(3));
        let (b, of) = (cancelled(b), |set: &Set| polynomial(set, &used, variables));
        let (f, g, context) = (of(&a), of(&b), Context::new());
        assert!(&f + &g == of(&[&a[..], &b].concat()), "{variables} {count}");
        let (boolean, exclusive) = (of(&times(&a, &b, false)), of(&times(&a, &b, true)));
        for pool in &pools {
            pool.as_ref().unwrap().install(|| {
                assert!(f.product(&g, &context).unwrap() == boolean, "{variables} {count}");
                assert!(
                    g.exclusive_product(&f, &context).unwrap() == exclusive,
                    "{variables} {count}"
                );
                assert!(g.product(&g, &context).unwrap() == g, "{variables} {count}");
            });
        }
    }
}

#[test]
fn random_circuits_multiply_out() {
    let mut rng = Rng::with_seed(151);
    for (variables, count) in [(60, 14), (64, 64), (100, 20), (200, 90), (700, 16), (700, 300)] {
        let used = rng.choose_multiple(0..variables, count);
        let mut builder = CircuitBuilder::new(Variables::indexed(variables));
        let inputs = builder.inputs();
        let mut nodes: Vec<(Wire, Set)> =
            (0..count).map(|at| (inputs[used[at]], vec![term([at])])).collect();
        for _ in 0..400 {
            let [a, b] = [8, 40]
                .map(|back| &nodes[rng.usize(nodes.len().saturating_sub(back)..nodes.len())]);
            let (wire, set) = if rng.bool() && a.1.len() * b.1.len() < 10_000 {
                (builder.and(a.0, b.0), times(&a.1, &b.1, false))
            } else {
                (builder.xor(a.0, b.0), cancelled([&a.1[..], &b.1].concat()))
            };
            let negated = (!wire, cancelled([&set[..], &[term([])]].concat()));
            if set.len() < 5000 {
                nodes.push(if rng.bool() { negated } else { (wire, set) });
            }
        }
        let outputs = &nodes[nodes.len() - 6..];
        let wires: Vec<Wire> = outputs.iter().map(|node| node.0).collect();
        let functions = builder.finish(&wires).into_iter().map(Function::from).collect();
        let converted = Function::convert_together(functions, &Context::new()).unwrap();
        for (function, (_, set)) in converted.into_iter().zip(outputs) {
            let found = function.into_polynomial(&Context::new()).unwrap();
            assert!(found == polynomial(set, &used, variables), "{variables} {count}");
        }
    }
}

/// A shift register whose polynomials grow without end.
fn register(rounds: usize) -> Function {
    let mut builder = CircuitBuilder::new(Variables::indexed(100));
    let mut state = builder.inputs();
    for at in 0..rounds {
        let product = builder.and(state[at + 90], state[at + 97]);
        let sum = builder.xor(state[at], state[at + 93]);
        state.push(builder.xor(sum, product));
    }
    builder.finish(&state[99 + rounds..]).remove(0).into()
}

#[test]
fn multiplying_out_stops_at_the_limits() {
    let refusal = |context| register(400).into_polynomial(&context).unwrap_err();
    let memory = refusal(Context::new().with_memory(1 << 20));
    assert!(memory.kind() == ErrorKind::Limit && memory.to_string().contains("--memory"));
    let time = refusal(Context::new().with_time_limit(Duration::from_millis(20)));
    assert!(time.kind() == ErrorKind::Limit && time.to_string().contains("--time-limit"));
}

#[test]
fn a_refusal_gives_its_memory_back() {
    let context = Context::new().with_memory(1 << 20);
    assert!(register(400).into_polynomial(&context).is_err());
    let whole_budget: Polynomial = "x0*x22".parse().unwrap();
    let whole_budget = whole_budget.with_variables(&Variables::indexed(23)).unwrap();
    assert!(whole_budget.to_anf(&context).is_ok());
}
