//! Minimal Reed–Muller forms against trying every form by its definition.

use crate::reference::*;
use fastrand::Rng;
use moebit::format::{self, Format};
use moebit::polarity::{Class, Esop, Method, Options, minimize};
use moebit::{CircuitBuilder, Context, Function, TruthTable, Variables, Wire};

/// The values at each point, with a bit for each function.
fn values(functions: &[Function]) -> Vec<u64> {
    let tables: Vec<_> = functions.iter().cloned().map(table_of).collect();
    let at = |point| {
        tables.iter().rev().fold(0, |all, table| all << 1 | u64::from(table.evaluate(point)))
    };
    (0..1 << functions[0].variable_count()).map(at).collect()
}

/// The fewest terms, where the variable at each level may take the expansions that `allowed` gives.
fn fewest(values: &[u64], allowed: &dyn Fn(usize) -> Vec<usize>) -> usize {
    let (low, high) = values.split_at(values.len() / 2);
    if low.is_empty() {
        return usize::from(high[0] != 0);
    }
    let sum: Vec<u64> = low.iter().zip(high).map(|(a, b)| a ^ b).collect();
    let parts = [[low, &sum], [high, &sum], [low, high]];
    let size =
        |choice: usize| parts[choice].iter().map(|part| fewest(part, allowed)).sum::<usize>();
    allowed(low.len().ilog2() as usize).into_iter().map(size).min().unwrap()
}

fn found(functions: &[Function], class: Class, method: Method, polarity: Option<&str>) -> Esop {
    let mut options = Options::default();
    (options.class, options.method, options.polarity) = (class, method, polarity.map(Into::into));
    minimize(functions, &options, &Context::new()).unwrap().0
}

fn evaluated(esop: &Esop, point: &[bool]) -> Vec<bool> {
    let mut sums = Vec::new();
    for (literals, outputs) in esop.terms() {
        sums.resize(outputs.len(), false);
        let holds =
            literals.iter().zip(point).all(|(&literal, &bit)| literal != b'1' - u8::from(bit));
        sums.iter_mut().zip(outputs).for_each(|(sum, &flag)| *sum ^= holds && flag == b'1');
    }
    sums
}

#[test]
fn each_class_has_its_least_form_and_reads_back() {
    let (mut rng, contexts) = (Rng::with_seed(170), Vec::from_iter(contexts()));
    for round in 0..120 {
        let (count, context) = (round % 9, &contexts[round % contexts.len()]);
        let functions: Vec<Function> = (0..[1, 1, 2, 35][round % 4])
            .map(|_| random_polynomial(&mut rng, count, 1 + round % 23, 0..=count).into())
            .collect();
        let expected = values(&functions);
        let among = |base: usize| {
            let digit =
                |form: usize| move |level: usize| vec![form / base.pow(level as u32) % base];
            (0..base.pow(count as u32)).map(|form| fewest(&expected, &digit(form))).min().unwrap()
        };
        for &class in Class::ALL.iter().take(if count <= 6 { 3 } else { 1 }) {
            let mut options = Options::default();
            options.class = class;
            let esop = minimize(&functions, &options, context).unwrap().0;
            let least = match class {
                Class::Fixed => among(2),
                Class::Kronecker => among(3),
                _ => fewest(&expected, &|_| vec![0, 1, 2]),
            };
            assert_eq!((esop.term_count(), esop.is_least()), (least, true), "{class}, {round}");
            let mut all = vec![esop.clone()];
            if let Some(polarity) = esop.polarity() {
                all.push(found(&functions, class, Method::Auto, Some(polarity)));
                assert_eq!(all[1].term_count(), least);
                all.push(found(&functions, class, Method::Search, None));
                assert!(all[2].term_count() >= least && !all[2].is_least());
            }
            for (esop, target) in all
                .iter()
                .flat_map(|esop| [Format::Poly, Format::Pla, Format::Verilog].map(|f| (esop, f)))
            {
                let (variables, mut text) = (Variables::indexed(count), Vec::new());
                format::write_esop(&mut text, target, &variables, esop, context).unwrap();
                let text = String::from_utf8(text).unwrap();
                let again = format::read_text(&text, &Default::default(), context).expect(&text);
                assert_eq!(
                    (&again.variables, values(&again.functions)),
                    (&variables, expected.clone()),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn a_planted_polarity_is_found_past_one_task() {
    let (mut rng, count) = (Rng::with_seed(171), 16usize);
    let terms = random_polynomial(&mut rng, count, 30, 6..=9);
    let (planted, table) = (rng.u64(..1u64 << count), table_of(terms.clone()));
    let shifted =
        [TruthTable::from_fn(count, |point| table.evaluate(point ^ planted)).unwrap().into()];
    let digits: String = (0..count).map(|at| ["0", "1"][planted as usize >> at & 1]).collect();
    let esop = found(&shifted, Class::Fixed, Method::Exact, None);
    assert_eq!((esop.term_count(), esop.polarity()), (terms.terms().len(), Some(&*digits)));
}

#[test]
fn wide_functions_are_searched_as_terms() {
    let (mut rng, count) = (Rng::with_seed(172), 90);
    let mut builder = CircuitBuilder::new(Variables::indexed(count + 1));
    let inputs = builder.inputs();
    let any = inputs[..40].iter().fold(Wire::ZERO, |any, &input| builder.or(any, input));
    let mixed = inputs[40..count].chunks(5).fold(any, |sum, group| {
        let product = group.iter().fold(Wire::ONE, |all, &input| {
            builder.and(all, if input == group[2] { input } else { !input })
        });
        builder.xor(sum, product)
    });
    let functions: Vec<Function> =
        builder.finish(&[any, mixed]).into_iter().map(Into::into).collect();
    let given = "1".repeat(count - 3) + "0212";
    let forms = [
        found(&functions, Class::Fixed, Method::Auto, Some(&given)),
        found(&functions, Class::Kronecker, Method::Auto, None),
    ];
    assert_eq!(
        (forms[0].polarity(), forms[1].term_count(), forms[1].is_least()),
        (Some(&*given), 12, false)
    );
    for round in 0..300 {
        let point: Vec<bool> = (0..=count).map(|_| rng.usize(..2 + round / 4) == 0).collect();
        let expected: Vec<bool> =
            functions.iter().map(|function| function.evaluate(&point)).collect();
        forms.iter().for_each(|form| assert_eq!(evaluated(form, &point), expected));
    }
}
