//! Elements and polynomials as NumPy, galois, SageMath and GAP print them.

use hensel_format::{ReadOptions, Subject};

use crate::flags;
use crate::support::{assert_all, assert_all_refused, notes};

fn word(keys: &str) -> ReadOptions {
    flags(Subject::Word, &format!("k=1 {keys}"))
}

#[test]
fn an_exponent_is_exact_only_if_its_digits_reach_the_units() {
    let options = word("ring=GF(2^61-1)");
    let inputs = [
        "2.798000000000000000e+03\n0.000000000000000000e+00\n1.0e1",
        "2.798E+03 0e0 100e-1",
        "2,798E+03;0;10",
        "array([2.798e+03, 0.000e+00, 1.000e+01])",
    ];
    assert_all(&inputs, &options, "word", "[2798,0,10]");
    assert_all(
        &["9.007199254740991e+15"],
        &options,
        "word",
        "[9007199254740991]",
    );
    let rounded = [
        "2.79E+03",
        "2.7985E+03",
        "9.007199254740992e+15",
        "[1e3]",
        "1e-1",
        "1.0e999999999999",
    ];
    assert_all_refused(&rounded.map(|input| (input, "rounded")), &options);
}

#[test]
fn galois_arrays() {
    let inputs = [
        "GF([ 5,  2,\n     0,  3], order=2^4)",
        "GF([α^2 + 1,       α,       0,   α + 1], order=2^4)",
        "GF([α^8,   α,   0, α^4], order=16)",
        "[α^2 + 1       α       0   α + 1]",
    ];
    assert_all(&inputs, &word("ring=GF(2^4)"), "word", "[5,2,0,3]");
    assert_all(
        &["GF([2α + 1, 2], order=3^2)"],
        &word("ring=GF(3^2)"),
        "word",
        "[7,2]",
    );
    let cases = [
        ("GF([1], order=2^4)", "order"),
        ("GF([α^9], order=2^8)", "repr='int'"),
    ];
    assert_all_refused(&cases, &word("ring=GF(2^8) modulus=0x11b"));
}

#[test]
fn p_adic_series() {
    let inputs = [
        "[(a + 1) + a*2 + 2^3 + O(2^4), O(2^4), 2 + O(2^5), a*2^2 + (a + 1)*2^4 + O(2^6)]",
        "((a + 1) + a*2 + 2^3, 0, 2, a*2^2)",
        "(9 + 3*a + O(2^4), 0 + O(2^4), 2 * 1 + O(2^5), 2^2 * (4 + 5*a) + O(2^6))",
    ];
    let options = word("ring=GR(2^4,2) points=0,1,x,x+1");
    assert_all(&inputs, &options, "word", "[[9,3],[0,0],[2,0],[0,4]]");
    assert_all(
        &["[3 + 4*5 + 2*5^2 + O(5^3), 5 + O(5^4)]"],
        &word("ring=Z/125"),
        "word",
        "[73,5]",
    );
    let cases = [
        ("[1 + O(2^3)]", "characteristic is 16"),
        ("[1 + O(3^4)]", "characteristic is 16"),
        ("[1 + 2^4]", "below 16"),
        ("[2^-1 + 1 + O(2^4)]", "exponent"),
        ("[(a + 1)*(a + 1)]", "not expanded"),
        ("[2^99999999]", "limit"),
    ];
    assert_all_refused(&cases, &options);
}

#[test]
fn gap_elements() {
    // x^5 = x^2 + x generates the subfield of four elements.
    let inputs = [
        "[ Z(2^4)^3, 0*Z(2), Z(2)^0, Z(2^2), Z(2^2)^2, Z(2^4) ]",
        "[ Z(16)^3, 0*Z(2), Z(2)^0, Z(2,2), Z(2^\\\n  2)^2, Z(2^4) ];;",
    ];
    assert_all(&inputs, &word("ring=GF(2^4)"), "word", "[8,0,1,6,7,2]");
    assert_all(
        &["[ Z(7), Z(7)^2, Z(7)^0 ]"],
        &word("ring=GF(7)"),
        "word",
        "[3,2,1]",
    );
    assert_all(&["[ Z(3), Z(3^2) ]"], &word("ring=GF(9)"), "word", "[2,3]");
    assert_all(&["[ ZmodnZObj( 3, 9 ) ]"], &word("ring=Z/9"), "word", "[3]");
    let cases = [
        ("[Z(2^3)]", "not in the ring"),
        ("[Z(3)]", "not in the ring"),
        ("[Z(6)]", "not in the ring"),
    ];
    assert_all_refused(&cases, &word("ring=GF(2^4)"));
    assert_all_refused(&[("[Z(2^4)]", "Conway")], &word("ring=GF(2^4) modulus=25"));
}

#[test]
fn an_indented_line_after_a_backslash_goes_on_with_the_number() {
    let inputs = [
        "(12\\\n    34 5)",
        "[ 1\\\n 2\\\n\t34, \\\n 5 ]",
        "12\\\n  34\n5",
        "1234 \\\n 5",
    ];
    let options = word("ring=GF(2^61-1)");
    assert_all(&inputs, &options, "word", "[1234,5]");
    assert_all(
        &["# in C:\\runs\\\n[1234, 5]", "C:\\runs\\\n[1234, 5]"],
        &options,
        "word",
        "[1234,5]",
    );
    assert_all_refused(&[("[1\\\n 2,\n oops]", "line 3")], &options);
}

#[test]
fn the_coefficients_of_a_written_polynomial_are_reduced_if_they_are_integers() {
    let large = format!("x^2 - 1 + 27{}*x^3", "0".repeat(60));
    let inputs = [
        "28*x**2 - 82 + 0*x**3",
        &large,
        "f(x) = 3^3*x^3 + x^2 + 2^9",
        "(1 + O(3^3))*t^2 + 26 + 0*t^3",
    ];
    let options = flags(Subject::Polynomial, "ring=Z/27");
    assert_all(&inputs, &options, "polynomial", "[26,0,1,0]");
    assert_all(&["x^2\n-1"], &options, "polynomial", "[26,0,1]");
    let cases = [
        ("[28, 1]", "below 27"),
        ("x^2 + y", "`y`"),
        ("(x - 1)*(x + 1)", "not expanded"),
        ("x + x", "two terms"),
    ];
    assert_all_refused(&cases, &options);
}

#[test]
fn the_coefficients_of_a_written_polynomial_may_be_ring_elements() {
    let inputs = [
        "y^2 + (7*a + 1)*y + (2*a)",
        "(2*x) + (1 - x)y + y**2",
        "(1)*X^2 + (7*z2 + 1)*X + 2*z2",
        "2*a + y^2 + y + 7*a*y",
        "(1 + O(2^3))*y^2 + ((a + 1) + a*2 + a*2^2 + O(2^3))*y + a*2",
        r#"{"polynomial": "y^2 + (7*x + 1)*y + (2*x + 0)"}"#,
    ];
    let options = flags(Subject::Polynomial, "ring=GR(2^3,2)");
    assert_all(&inputs, &options, "polynomial", "[[0,2],[1,7],[1,0]]");
    let cases = [
        ("y + (x^2)", "degree 2"),
        ("y + (8*x)", "below 8"),
        ("y + 9", "below 8"),
        ("a + y", "which variable"),
        ("x^2 + (x + 1)", "which variable"),
        ("y^2 + (x + 1)*y + (z)", "`z`"),
    ];
    assert_all_refused(&cases, &options);
}

#[test]
fn a_default_modulus_outside_the_conway_table_is_noted() {
    assert!(notes("[1]", &word("ring=GF(263^2)")).contains("Conway"));
    let batch = r#"{"code":{"ring":"GF(263^2)","k":1},"word":[1]}"#;
    let twice = format!("{batch}\n{}", batch.replace("[1]", "[1,2]"));
    assert_eq!(
        notes(&twice, &ReadOptions::new(Subject::Word))
            .lines()
            .count(),
        1
    );
    assert_eq!(word("ring=GF(263^2)").notes().len(), 1);
    for keys in [
        "ring=GF(257^2)",
        "ring=GF(263)",
        "ring=GF(263^2) modulus=x^2+1",
        "preset=pycryptodome",
    ] {
        assert_eq!(notes("[1]", &word(keys)), "", "{keys}");
    }
}
