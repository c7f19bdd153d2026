//! The weights of circuits: every method against brute force, and closed forms past its reach.

use crate::circuits::random_circuit;
use crate::reference::*;
use fastrand::Rng;
use moebit::weight::{self, Method, Options};
use moebit::{
    BigUint, CircuitBuilder, Context, ErrorKind, Explanation, Function, Shard, Variables, Wire,
};
use std::time::Duration;

const ON_GATES: [Method; 4] = [Method::Auto, Method::Diagram, Method::Enumeration, Method::Branch];

fn counted(
    functions: &[Function],
    method: Method,
    shard: Shard,
    context: &Context,
) -> moebit::Result<(Vec<BigUint>, Vec<Explanation>)> {
    let mut options = Options::default();
    (options.method, options.shard) = (method, shard);
    weight::each(functions, &options, context).collect()
}

fn whole(functions: &[Function], method: Method) -> (Vec<BigUint>, Vec<Explanation>) {
    counted(functions, method, Shard::default(), &Context::new()).unwrap()
}

fn two(exponent: usize) -> BigUint {
    BigUint::from(1u8) << exponent
}

/// The outputs that `build` makes of `words` words of `bits` bits, whose inputs are shuffled.
fn on_words(
    words: usize,
    bits: usize,
    build: impl FnOnce(&mut CircuitBuilder, Vec<&[Wire]>) -> Vec<Wire>,
) -> Vec<Function> {
    let mut builder = CircuitBuilder::new(Variables::indexed(words * bits));
    let mut inputs = builder.inputs();
    Rng::with_seed(150).shuffle(&mut inputs);
    let outputs = build(&mut builder, inputs.chunks(bits).collect());
    builder.finish(&outputs).into_iter().map(Function::from).collect()
}

/// The bits of the sum, and then the carry.
fn add(builder: &mut CircuitBuilder, a: &[Wire], b: &[Wire]) -> Vec<Wire> {
    let (mut sum, mut carry) = (Vec::new(), Wire::ZERO);
    for (&a, &b) in a.iter().zip(b) {
        let half = builder.xor(a, b);
        sum.push(builder.xor(half, carry));
        let (both, carried) = (builder.and(a, b), builder.and(half, carry));
        carry = builder.or(both, carried);
    }
    sum.push(carry);
    sum
}

fn multiply(builder: &mut CircuitBuilder, a: &[Wire], b: &[Wire]) -> Vec<Wire> {
    let mut product = vec![Wire::ZERO; a.len()];
    for (row, &bit) in b.iter().enumerate() {
        let terms: Vec<Wire> = a.iter().map(|&a| builder.and(a, bit)).collect();
        let sum = add(builder, &product.split_off(row), &terms);
        product.extend(sum);
    }
    product
}

fn product_weights(bits: usize) -> Vec<BigUint> {
    let products = || (0..1u64 << bits).flat_map(|a| (0..1 << bits).map(move |b| a * b));
    (0..2 * bits)
        .map(|bit| products().map(|product| product >> bit & 1).sum::<u64>().into())
        .collect()
}

#[test]
fn every_method_counts_the_points_of_each_shard() {
    let mut rng = Rng::with_seed(151);
    for (round, context) in (0..150).zip(contexts().collect::<Vec<_>>().into_iter().cycle()) {
        let variables = if round % 10 == 0 { rng.usize(16..=19) } else { rng.usize(..=13) };
        let (functions, tables) = random_circuit(&mut rng, variables, [4, 40, 200][round % 3], 4);
        let tables: Vec<Function> = tables.into_iter().map(Function::from).collect();
        let count = [1, 2, 3, 8][rng.usize(..4)];
        let shard = Shard::new(rng.u32(1..=count), count).unwrap();
        let expected = counted(&tables, Method::Table, shard, &context).unwrap().0;
        for method in ON_GATES {
            let (weights, explanations) = counted(&functions, method, shard, &context).unwrap();
            assert_eq!(weights, expected, "{method}, round {round}");
            assert!(method == Method::Auto || explanations[0].method == method.name());
        }
        if variables < 10 {
            assert_eq!(counted(&tables, Method::Diagram, shard, &context).unwrap().0, expected);
        }
    }
}

#[test]
fn a_diagram_in_little_memory_is_right_or_refused() {
    let (mut rng, mut refusals) = (Rng::with_seed(152), 0);
    for round in 0..200 {
        let (functions, tables) = random_circuit(&mut rng, 12, 150, 3);
        let context = Context::new().with_memory(1 << (11 + round % 8));
        match counted(&functions, Method::Diagram, Shard::default(), &context) {
            Ok((weights, _)) => assert!(
                weights.into_iter().eq(tables.iter().map(|table| table.weight().into())),
                "round {round}"
            ),
            Err(error) => {
                assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("--memory"));
                refusals += 1;
            }
        }
    }
    assert!((25..150).contains(&refusals), "{refusals}");
}

#[test]
fn adders_are_linear_however_their_inputs_are_declared() {
    for bits in [64, 100, 3000] {
        let outputs = on_words(2, bits, |builder, words| add(builder, words[0], words[1]));
        let carry = two(2 * bits - 1) - two(bits - 1);
        let (weights, explanations) = whole(&outputs, Method::Auto);
        assert_eq!(weights, [vec![two(2 * bits - 1); bits], vec![carry.clone()]].concat());
        assert!(explanations[0].method == "diagram");
        assert!(explanations[0].operations < 30 * bits as u64, "{}", explanations[0]);
        assert_eq!(whole(&outputs[bits..], Method::Auto).0, [carry]);
    }
}

#[test]
fn comparisons_of_wide_words() {
    const BITS: usize = 80;
    let outputs = on_words(3, BITS, |builder, words| {
        let below = |builder: &mut CircuitBuilder, a: &[Wire], b: &[Wire]| {
            add(builder, &a.iter().map(|&bit| !bit).collect::<Vec<_>>(), b)[BITS]
        };
        let (first, second) =
            (below(builder, words[0], words[1]), below(builder, words[1], words[2]));
        let sum = add(builder, words[0], words[1]);
        vec![builder.and(first, second), below(builder, &sum[..BITS], words[2])]
    });
    let size = two(BITS);
    let increasing = &size * (&size - 1u8) * (&size - 2u8) / 6u8;
    let expected = [increasing, &size * &size * (&size - 1u8) / 2u8];
    assert_eq!(whole(&outputs, Method::Auto).0, expected);
    assert_eq!(whole(&outputs[..1], Method::Auto).0, expected[..1]);
    assert_eq!(whole(&outputs[1..], Method::Auto).0, expected[1..]);
}

#[test]
fn a_wide_multiplexer_has_its_selectors_on_top() {
    let outputs = on_words(2, 256, |builder, words| {
        let mut data = words[0].to_vec();
        for &select in &words[1][..8] {
            let choose = |pair: &[Wire]| {
                let (low, high) = (builder.and(!select, pair[0]), builder.and(select, pair[1]));
                builder.or(low, high)
            };
            data = data.chunks(2).map(choose).collect();
        }
        data
    });
    assert_eq!(whole(&outputs, Method::Diagram).0, [two(511)]);
}

#[test]
fn a_deep_diagram_needs_no_stack() {
    const BITS: usize = 30_000;
    let outputs = on_words(1, BITS, |builder, words| {
        let any = words[0].iter().fold(Wire::ZERO, |any, &bit| builder.or(any, bit));
        let odd = words[0].iter().fold(Wire::ZERO, |odd, &bit| builder.xor(odd, bit));
        vec![builder.and(any, !odd)]
    });
    assert_eq!(whole(&outputs, Method::Diagram).0, [two(BITS - 1) - 1u8]);
}

/// The diagram of a multiplier also makes enough dead nodes to be collected.
#[test]
fn outputs_on_separate_inputs_are_counted_apart() {
    const BITS: usize = 9;
    let outputs = on_words(10, BITS, |builder, words| {
        words.chunks(2).flat_map(|pair| multiply(builder, pair[0], pair[1])).collect()
    });
    let one: Vec<_> = product_weights(BITS).iter().map(|weight| weight << (8 * BITS)).collect();
    for method in [Method::Auto, Method::Enumeration] {
        assert_eq!(whole(&outputs, method).0, [&one[..]; 5].concat(), "{method}");
    }
    assert_eq!(whole(&outputs[..2 * BITS], Method::Diagram).0, one);
}

#[test]
fn what_outgrows_the_diagram_goes_to_another_method() {
    let outputs = on_words(2, 50, |builder, words| {
        let mut outputs = multiply(builder, &words[0][..10], &words[1][..10]);
        outputs.push(add(builder, words[0], words[1])[50]);
        outputs
    });
    let context = Context::new().with_memory(1 << 20);
    let (weights, explanations) =
        counted(&outputs, Method::Auto, Shard::default(), &context).unwrap();
    assert!(weights[..20].iter().cloned().eq(product_weights(10).iter().map(|own| own << 80)));
    assert_eq!(weights[20], two(99) - two(49));
    let methods = [0, 12, 20].map(|output| explanations[output].method);
    assert_eq!(methods, ["diagram", "enumeration", "diagram"]);
}

#[test]
fn a_hopeless_circuit_is_refused_with_remedies() {
    let outputs = on_words(2, 40, |builder, words| multiply(builder, words[0], words[1]));
    let refusal = |method, context: &Context| {
        counted(&outputs[39..41], method, Shard::default(), context).unwrap_err()
    };
    let hurried = Context::new().with_time_limit(Duration::from_millis(20));
    for context in [Context::new().with_memory(1 << 20), hurried] {
        for method in [Method::Auto, Method::Diagram] {
            let error = refusal(method, &context);
            assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("--set"));
        }
    }
    let context = Context::new();
    assert_eq!(refusal(Method::Enumeration, &context).kind(), ErrorKind::Limit);
    context.monitor().cancel();
    assert_eq!(refusal(Method::Diagram, &context).kind(), ErrorKind::Cancelled);
}

/// Most values of a few inputs falsify it, which must not make a sweep of 2^50 points look cheap.
#[test]
fn a_wide_cnf_is_searched() {
    let mut rng = Rng::with_seed(153);
    let outputs = on_words(1, 50, |builder, words| {
        let mut all = Wire::ONE;
        for _ in 0..170 {
            let mut clause = Wire::ZERO;
            for &input in rng.choose_multiple(words[0], 3) {
                clause = builder.or(clause, if rng.bool() { input } else { !input });
            }
            all = builder.and(all, clause);
        }
        vec![all]
    });
    let (weights, explanations) = whole(&outputs, Method::Auto);
    assert_eq!(explanations[0].method, "branch");
    let of_shard = |number| {
        let shard = Shard::new(number, 4).unwrap();
        counted(&outputs, Method::Branch, shard, &Context::new()).unwrap().0.remove(0)
    };
    assert!(weights[0] > BigUint::ZERO && (1..=4).map(of_shard).sum::<BigUint>() == weights[0]);
}
