//! Random functions as rows and in other tools' files, with random layout, read back the same.

use crate::reference::*;
use crate::text::*;
use fastrand::Rng;
use moebit::format::Format;
use moebit::{Function, TruthTable, Variables};

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn text_of(table: &TruthTable) -> String {
    bit_string(table.words(), table.variable_count())
}

fn digits(point: usize, count: usize) -> Vec<String> {
    (0..count).map(|bit| (point >> bit & 1).to_string()).collect()
}

#[test]
fn rows_in_any_layout() {
    let mut rng = Rng::with_seed(130);
    for _ in 0..1500 {
        let count = rng.usize(2..=4);
        let table = random_table(&mut rng, count);
        let is_latex = rng.u8(..4) == 0;
        let gap = if is_latex { " & " } else { pick(&mut rng, &[" ", ",", ", ", "\t", " | "]) };
        let marks = [gap, " : ", " -> ", "=>", " → ", " || ", " │ ", " --> ", " = "];
        let mark = if is_latex { gap } else { pick(&mut rng, &marks) };
        let end =
            if is_latex { pick(&mut rng, &[" \\\\\n", "\\\\ \\hline\n", " \\\\ "]) } else { "\n" };
        let (has_header, first_number) = (rng.bool(), rng.usize(..4));
        let is_numbered = first_number < 2;
        let mut text = String::from(if is_latex { "\\begin{tabular}{cc|c}\\hline\n" } else { "" });
        if has_header {
            let names: Vec<_> = (1..=count).map(|index| format!("$y_{index}$")).collect();
            let number = if is_numbered { format!("n{gap}") } else { String::new() };
            text += &format!("{number}{}{mark}out{end}", names.join(gap));
        }
        let mut points: Vec<usize> = (0..1 << count).collect();
        rng.shuffle(&mut points);
        for (row, point) in points.into_iter().enumerate() {
            if is_numbered {
                text += &format!("{}{gap}", row + first_number);
            }
            let value = u8::from(bit(table.words(), point));
            text += &format!("{}{mark}{value}{end}", digits(point, count).join(gap));
        }
        text += if is_latex { "\\end{tabular}\n" } else { "" };
        let input = read(&text);
        assert_eq!(input.variables.names()[0] == "y_1", has_header, "{text}");
        assert_eq!(tables(input), text_of(&table), "{text}");
    }
}

#[test]
fn other_tools_files_with_any_spacing() {
    let mut rng = Rng::with_seed(131);
    for _ in 0..300 {
        let count = rng.usize(2..=4);
        let table = random_table(&mut rng, count);
        let points = |value| (0..1 << count).filter(|&x| bit(table.words(), x) == value).collect();
        let (zeros, ones): (Vec<usize>, Vec<usize>) = (points(false), points(true));
        let gap = pick(&mut rng, &[" ", "  ", "\t"]);
        let remark = pick(&mut rng, &["", "\n", "c some words\n"]);

        let mut cnf = format!("{remark}p{gap}cnf{gap}{count} {}\n", zeros.len());
        for point in &zeros {
            for variable in 0..count {
                let sign = if point >> variable & 1 == 1 { "-" } else { "" };
                cnf += &format!("{sign}{}{}", variable + 1, pick(&mut rng, &[gap, "\n"]));
            }
            cnf += &format!("0\n{remark}");
        }

        let is_complement = rng.bool();
        let names: Vec<_> = (0..count).map(|index| format!("K[{index}]")).collect();
        let labels = names.join(pick(&mut rng, &[gap, "\n "]));
        let title = pick(&mut rng, &["", "A title\n", "# a comment\n"]);
        let mut pla = format!("{title}.i{gap}{count}{}.o 1\n", pick(&mut rng, &[gap, "\n"]));
        pla += &format!(".ilb {labels}\n#.phase {}\n", u8::from(!is_complement));
        for &point in if is_complement { &zeros } else { &ones } {
            pla += &format!("{}{gap}1\n", digits(point, count).concat());
        }
        pla += ".e\n";

        let anf = Function::from(table.clone()).into_polynomial(&moebit::Context::new()).unwrap();
        let product = |term: Vec<usize>| {
            term.iter()
                .map(|&index| names[index].as_str())
                .chain(["1"])
                .collect::<Vec<_>>()
                .join("*")
        };
        let terms: Vec<_> = term_set(&anf).into_iter().map(product).chain(["0".into()]).collect();
        let sum = terms.join(&format!("{gap}+{gap}"));
        let bosphorus = format!("c key bits\n{sum}\n{remark}{}\n", names.join(", "));

        for text in [cnf, pla, bosphorus] {
            assert_eq!(tables(read(&text)), text_of(&table), "{text}");
        }
    }
}

#[test]
fn what_changes_the_answer_is_named() {
    for (text, words) in [
        ("p cnf 2 1\nw 1 0.3\n1 2 0\n", "weights"),
        ("c t pwmc\np cnf 2 1\n1 2 0\n", "weights"),
        ("p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 2**3\n", "2**3"),
        ("p cnf 2 1\nvp 1 0\n1 2 0\n", "--project"),
        ("p cnf 2 1\n1 2", "cut off"),
        ("p cnf 2 1\n1 2 0\n% more\n-1 0\n", "not read"),
        (".i 1\n.o 1\n1 1\n", "cut off"),
        (".i 1\n.o 1\n.p 2\n1 1\n.e\n", "declares 2"),
        (".i 1\n.o 1\n.typo r\n1 1\n.e\n", ".typo"),
        ("c some bits\ncarry*x1 + 1\nx1 + x2\n", "comments"),
    ] {
        assert!(read(text).notes.concat().contains(words), "{text}");
    }
    for (text, words) in [
        ("p wcnf 2 1 9\n9 1 2 0\n", "wcnf"),
        ("a,b,c,f\n0,0,0,NA\n0,0,1,1\n", "NA is a missing"),
        ("a,b,f\n#DIV/0!,0,0\n0,1,1\n", "line 2, column 1"),
        ("p dnf 2 1\n1 2 0\n", "dnf"),
        ("p cnf 2 1\na 1 0\n1 2 0\n", "quantifiers"),
        ("c some bits\nx1 + x2, x3 + 1\n", "commas"),
        ("a,b,f\n0,0,\n0,1,1\n1,0,1\n1,1,1\n", "line 2, column 5: this cell is empty"),
        ("a,b,f\n0,0,NaN\n0,1,1\n1,0,1\n1,1,1\n", "line 2, column 5: NaN is a missing"),
    ] {
        assert!(refusal(text).contains(words), "{text}: {}", refusal(text));
    }
    assert_eq!(read("1+x3+x2x3+x1x2\nx2+x1x3+x1x2x3\n").format, Format::Vbf);
}

#[test]
fn disjoint_cubes_are_right_under_either_reading() {
    let mut rng = Rng::with_seed(132);
    let write = |table: &TruthTable| {
        let variables = Variables::indexed(table.variable_count());
        String::from_utf8(written(Format::PlaDisjoint, &variables, vec![table.clone().into()]))
            .unwrap()
    };
    for count in (0..=9).cycle().take(100) {
        let table = table_of(any_polynomial(&mut rng, count));
        let text = write(&table);
        assert_eq!(tables(read(&text)), text_of(&table));
        assert_eq!(tables(read(&format!(".type esop\n{text}"))), text_of(&table));
    }
    assert!(write(&table_of(poly("x0 | x3 | x7 | x9"))).contains(".p 4\n"));
}
