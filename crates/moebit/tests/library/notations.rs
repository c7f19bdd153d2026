//! Formulas in the notations of papers and courses: the same function comes back, or a message.

use crate::reference::*;
use crate::text::*;
use fastrand::Rng;
use moebit::format::{Input, Plus};
use moebit::{Context, Polynomial};

fn polynomials(input: Input) -> String {
    let named = |function: moebit::Function| {
        let polynomial = function.into_polynomial(&Context::new()).unwrap();
        polynomial.rename(input.variables.clone()).unwrap().to_string()
    };
    input.functions.iter().cloned().map(named).collect::<Vec<_>>().join("; ")
}

#[test]
fn these_are_read_without_a_note() {
    for (text, expected) in [
        (r"\bar{x}_1 \overline{x}_{2} \oplus \bar x_3", "x1*x2 + x1 + x2 + x3"),
        (r"\overline{x_1 x_2} \oplus x^{2}_{3} \oplus \mathbf{x}_1", "x1*x2 + x1 + x3 + 1"),
        (r"x^0_1 \oplus x_2", "x2 + 1"),
        (r"s_{t+1} \oplus s_{1 + t} \oplus s_{t+0} s_t \oplus s[t-2]", "s_t + s_t_minus_2"),
        (r"x_ix_j \oplus x_1x_{i}", "x1*x_i + x_i*x_j"),
        (r"z_{t} = a_{2i} \oplus b_{i,j}", "a_2i + b_i_j"),
        (
            "\\begin{align*}\nf &= x_1 \\\\\n&\\quad \\oplus x_2 \\label{e}\n\\end{align*}",
            "x1 + x2",
        ),
        (
            r"\left\{\begin{array}{ll} & x_1 = 1, \\[2pt] & x_2 = x_1. \end{array}\right.",
            "x1 + 1; x1 + x2",
        ),
        (r"x_1 + x_2 \\ x_3", "x1 + x2; x3"),
        (r"x_1 + x_2 \equiv 1 \pmod{2}", "x1 + x2 + 1"),
        ("(x1 + x2) % 2 * x3", "x1*x3 + x2*x3"),
        ("x1 + x2 % 2 terms", "x1 + x2"),
        ("x1 = x2 = x3", "x1 + x3; x2 + x3"),
        ("x1 = 1, x2 = 0", "x1 + 1; x2"),
        ("f = (a + b)*c = a*c + b*c", "a*c + b*c"),
        ("p -> q => r", "p*q*r + p*q + 1"),
        ("(a nor b) xnor c", "a*b + a + b + c"),
        ("nor + nand*iff", "iff*nand + nor"),
        ("Maj(a, b, c) + ITE(a, b, c)", "b*c + c"),
        ("𝑥1𝑥2 + 𝑥3", "x1*x2 + x3"),
        ("F(A,B) = \\sum m(0-2)", "A*B + 1"),
        ("F(A,B) = m1 + m3", "B"),
        ("F(A,B) = M0·M1", "A"),
        ("m(1)*m(2) + m(3)", "m1*m2 + m3"),
        ("f(p,q) = (0 1 1 0)", "p + q"),
    ] {
        let input = read(text);
        assert_eq!(
            (input.notes.clone(), polynomials(input).as_str()),
            (vec![], expected),
            "{text}"
        );
    }
}

#[test]
fn these_get_a_note_that_names_a_remedy() {
    for (text, expected, remedy) in [
        ("AB' + A'B", "A + B", "--plus or"),
        ("x̄₁x₂ ⊕ x₂", "x1*x2", "prime"),
        ("p v q", "p*q*v", "--vars"),
        ("p ≡ q", "p + q + 1", "write ="),
        ("s(t) + u", "s*t + u", "s_{t+1}"),
        ("x1y + x1", "x1 + x1y", "--vars"),
        ("f(a,b) = (0,1,0,0)", "a*b + a", "--vars b,a"),
        ("Σ(1)", "x0", "-n"),
        ("F(a,b) = Σ(3)\nd(a,b) = Σ(0)", "a*b", "--dont-care"),
    ] {
        let input = read(text);
        assert!(input.notes.iter().any(|note| note.contains(remedy)), "{text}: {:?}", input.notes);
        assert_eq!(polynomials(input), expected, "{text}");
    }
}

#[test]
fn these_are_refused() {
    for (text, words) in [
        (r"\hat{x}_1 \oplus x_1", "\\hat"),
        (r"x_1^{(1)} \oplus x_2", "superscript"),
        (r"x_1^i \oplus x_2", "superscript"),
        (r"(x + y)_1", "subscript"),
        (r"x_{\pi(1)}", "subscript"),
        (r"f = \begin{cases} 1 & x_1 \\ 0 & x_2 \end{cases}", "cases"),
        (r"x_1 \quad x_2", "line of its own"),
        (r"x_1 + \cdots + x_9", "leaves terms out"),
        ("a = 1 and b = 0", "put `;`"),
        ("a = 1 b = 0", "put `;`"),
        ("a nand b nand c", "parentheses"),
        ("a*b nor c", "parentheses"),
        ("~p v q", "operator or a variable"),
        ("x1 + Σ(0,2)", "minterms"),
        ("F(a,b) = Σm(4)", "3 variables"),
        ("F(a,b) = Σm(1) + ΠM(2)", "expected a list"),
        ("f(a,b,c) = (0,1,1,0)", "3 are named"),
        ("f(0,1) = 1", "point by point"),
        ("1.0 + x1", "'.'"),
    ] {
        assert!(refusal(text).contains(words), "{text}: {}", refusal(text));
    }
}

#[test]
fn a_system_has_its_names_as_unknowns() {
    let system =
        |text| polynomials(read_with(text, |options| options.expects_system = true).unwrap());
    assert_eq!(system("a = 1; b = 0"), "a + 1; b");
    assert_eq!(system("c = a*b; c = a"), "a*b + c; a + c");
    assert_eq!(system("a = b = 1"), "a + 1; b + 1");
    assert_eq!(system("f = a*b"), "a*b");
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// A notation: how it spells a variable, its negation, and the operators, with `{}` for operands.
struct Notation {
    variable: &'static [&'static str],
    negated: &'static [&'static str],
    not: &'static [&'static str],
    /// And, or, xor, nand, nor, xnor, implies.
    gates: [&'static [&'static str]; 7],
    around: &'static [&'static str],
}

#[rustfmt::skip]
const NOTATIONS: [Notation; 4] = [
    Notation {
        variable: &["x_{}", "x_{{}}", "x^2_{}", "\\mathbf{x}_{}", "x_{}^{3}"],
        negated: &["\\bar{x}_{}", "\\overline{x_{}}", "\\bar x_{{}}", "\\neg x_{}", "x'_{}"],
        not: &["\\overline{{}}", "\\lnot({})"],
        gates: [&["{} {}", "{}{}", "{} \\cdot {}", "{}\\,{}"], &["{} \\lor {}"], &["{} \\oplus {}", "{} \\\\\n\\oplus {}"],
            &["{} \\uparrow {}"], &["{} \\downarrow {}"], &["{} \\leftrightarrow {}"], &["{} \\Rightarrow {}"]],
        around: &["${}$", "\\[ f = {} \\]", "\\begin{equation}\n{}\n\\end{equation}", "\\begin{align} f &= {}. \\nonumber \\end{align}"],
    },
    Notation {
        variable: &["x{}"],
        negated: &["x{}'", "x\u{304}{}", "¬x{}", "x{}’"],
        not: &["({})'"],
        gates: [&["{}.{}", "{}·{}", "{} ∧ {}", "{}{}"], &["{} ∨ {}"], &["{} ⊕ {}"], &["{} ↑ {}"], &["{} ↓ {}"],
            &["{} ⊙ {}", "{} ≡ {}", "{} ↔ {}"], &["{} → {}"]],
        around: &["{}", "F = {}", "```\n{}\n```"],
    },
    Notation {
        variable: &["x{}", "x[{}]"],
        negated: &["not x{}", "~x{}", "!x{}"],
        not: &["NOT ({})"],
        gates: [&["{} and {}", "{} && {}", "{} /\\ {}"], &["{} OR {}", "{} \\/ {}"], &["{} xor {}", "{} ^ {}"], &["{} nand {}"],
            &["{} NOR {}"], &["{} xnor {}", "{} <-> {}", "{} iff {}"], &["{} -> {}", "{} implies {}"]],
        around: &["{}", "out = {};"],
    },
    Notation {
        variable: &["x{}", "x[{}]"],
        negated: &["Not(x{})"],
        not: &["Not({})"],
        gates: [&["And({}, {})", "And[{},{}]"], &["Or({},\n {})"], &["Xor({}, {})"], &["Nand({}, {})"], &["nor({},{})"],
            &["Equivalent({}, {})"], &["Implies({}, {})"]],
        around: &["{}"],
    },
];

fn filled(pattern: &str, operands: &[&str]) -> String {
    let mut parts = pattern.split("{}");
    let first = parts.next().unwrap().to_owned();
    parts.zip(operands).fold(first, |text, (part, operand)| text + operand + part)
}

/// A formula in x0 to x5, and its table.
fn formula(rng: &mut Rng, notation: &Notation, depth: usize) -> (String, u64) {
    if depth == 0 {
        let (index, negated) = (rng.usize(..6), rng.bool());
        let table: u64 = (0..64)
            .filter(|point| (point >> index & 1 == 1) != negated)
            .map(|point| 1u64 << point)
            .sum();
        let pattern = pick(rng, if negated { notation.negated } else { notation.variable });
        return (filled(pattern, &[&index.to_string()]), table);
    }
    let mut operand = || {
        let depth = rng.usize(..depth);
        let (text, table) = formula(rng, notation, depth);
        (if depth > 0 { format!("({text})") } else { text }, table)
    };
    let ((left, a), (right, b), gate) = (operand(), operand(), rng.usize(..7));
    let text = filled(pick(rng, notation.gates[gate]), &[&left, &right]);
    let table = [a & b, a | b, a ^ b, !(a & b), !(a | b), !(a ^ b), !a | b][gate];
    if rng.usize(..4) == 0 {
        (filled(pick(rng, notation.not), &[&text]), !table)
    } else {
        (text, table)
    }
}

#[test]
fn random_formulas_are_never_misread() {
    let mut rng = Rng::with_seed(130);
    let all = moebit::Variables::indexed(6);
    for round in 0..4000 {
        let notation = &NOTATIONS[round % NOTATIONS.len()];
        let (text, table) = formula(&mut rng, notation, round % 5);
        let text = filled(pick(&mut rng, notation.around), &[&text]);
        let input = read(&text);
        let [function] = <[_; 1]>::try_from(input.functions).expect(&text);
        let polynomial: Polynomial = function.into_polynomial(&Context::new()).unwrap();
        assert_eq!(
            table_of(polynomial.with_variables(&all).expect(&text)).words(),
            [table],
            "{text}"
        );
    }
}

#[test]
fn random_lists_and_sums_of_products_read_back() {
    let mut rng = Rng::with_seed(131);
    for _ in 0..1000 {
        let count = rng.usize(2..=5);
        let (table, names) = (random_table(&mut rng, count), &["A", "B", "C", "D", "E"][..count]);
        let value = |number: &u64| table.evaluate(number.reverse_bits() >> (64 - count));
        let numbers = |wanted| (0..1 << count).filter(move |number| value(number) == wanted);
        let comma = pick(&mut rng, &[",", ", ", " , "]);
        let listed = |wanted| {
            numbers(wanted).map(|number| number.to_string()).collect::<Vec<_>>().join(comma)
        };
        let product = |number: u64| -> String {
            let prime = |index| if number >> (count - 1 - index) & 1 == 1 { "" } else { "'" };
            names
                .iter()
                .enumerate()
                .map(|(index, name)| format!("{name}{}", prime(index)))
                .collect()
        };
        let body = match rng.usize(..4) {
            0 => filled(
                pick(
                    &mut rng,
                    &["Σm({})", "∑({})", "\\sum m\\left({}\\right)", "m({})", "Sum({})"],
                ),
                &[&listed(true)],
            ),
            1 => filled(
                pick(&mut rng, &["ΠM({})", "∏ ({})", "\\prod_{M}({})", "M({})"]),
                &[&listed(false)],
            ),
            2 => numbers(true).map(product).chain(["0".into()]).collect::<Vec<_>>().join(" + "),
            _ => filled(
                pick(&mut rng, &["({})", "[{}]", "{}"]),
                &[&bit_string(table.words(), count)],
            ),
        };
        let text = format!("F({}) = {body}", names.join(comma));
        let input = read_with(&text, |options| options.plus = Some(Plus::Or)).expect(&text);
        assert_eq!(input.variables.names(), names, "{text}");
        assert_eq!(tables(input), bit_string(table.words(), count), "{text}");
    }
}
