use crate::harness::*;

#[test]
fn operations_on_polynomials_and_tables() {
    for (line, expected) in [
        ("mul -e 'a + b' -e 'a + c'", "a*b + a*c + a + b*c"),
        ("mul --exclusive -e 'a + b' -e 'a + c'", "a*b + a*c + b*c"),
        ("mul -e x0 -e 'x3 + 1'", "x0*x3 + x0"),
        ("add -e 'a + b' -e 'b*c + b'", "a + b*c"),
        ("complement -e 'a*b + a'", "# vars a,b\nb + 1"),
        ("valuation -e $'x1 + x2*x3\\n0'", "1\nnone"),
        ("minterms -e 'a*b + a'", "10"),
        ("minterms -e 0110", "10\n01"),
        ("eval -e '(a | b)*(b + c)*(a + c)*(a + b + c + 1)' --at 110", "1"),
        ("restrict -e 'a*b + a*c + d' --set a=1,d=0", "b + c"),
        ("restrict -e 00010111 --set x2=1", "0111"),
        ("substitute -e 'x0*x1 + x1' --set x0=x1 --set 'x1 = x0 + x2'", "x0*x1 + x0 + x1*x2 + x2"),
        ("rename -e 'x0*x1 + x2' --names a,b,c", "a*b + c"),
        ("decompose -e 'a*b + a + c' --in a", "c\nb + c + 1"),
        ("decompose -e 00010111 --reed-muller", "0001\n0110"),
        ("expand -e 01 -e 11", "0111"),
        ("expand -e c -e 'b + 1' --from poly --in a --at 0 --reed-muller", "a*b + a + c"),
        ("transform -e 'x1 + x1*x2' --over x3", "x1*x2*x3 + x1*x2 + x1*x3 + x1"),
        ("transform -e 'x1 + x1*x2' --to bits", "0100"),
        ("transform -e e8 --to poly", "x0*x1 + x0*x2 + x1*x2"),
        ("anf -e e8 --method list", "x0*x1 + x0*x2 + x1*x2"),
        ("table -e 'x0*x1' --method closed-form", "0001"),
    ] {
        assert_eq!(ok(&format!("moebit {line}")), expected, "{line}");
    }
}

#[test]
fn explain_counts_in_the_papers_units() {
    let line = "moebit transform -e 'x3 + x1*x2 + x1*x3' --explain";
    for (flags, method, operations) in
        [("butterfly", "butterfly", 12), ("list", "list", 3), ("list --order x2,x1,x3", "list", 5)]
    {
        let explain = &json(&format!("{line} --json --method {flags}"))["explain"];
        assert_eq!(
            (&explain["method"], &explain["operations"]),
            (&method.into(), &operations.into())
        );
    }
    assert!(stderr(line).contains("estimates"));
}

#[test]
fn wrong_calls_and_limits() {
    fails("moebit transform -e x0*x99", 3, "at least 2^98 terms");
    fails("moebit transform -e 0110 --over x7", 2, "x7");
    fails("moebit transform -e x0*x1 --order x1", 2, "--method list");
    fails("moebit mul -e x0", 2, "two");
}
