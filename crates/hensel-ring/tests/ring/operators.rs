use hensel_ring::{Element, Vector};

fn element(text: &str) -> Element {
    format!("{text} in GF(11)").parse().unwrap()
}

fn vector(text: &str) -> Vector {
    format!("[{text}] in GF(11)").parse().unwrap()
}

#[test]
fn operators_take_values_and_references() {
    let [a, b] = ["3", "5"].map(element);
    assert_eq!(&a * &b + &a - b.clone(), element("2"));
    assert_eq!(-&a * b.clone() + -a.clone(), element("4"));
    let mut sum = a.clone();
    sum += &b;
    sum *= b;
    sum -= element("1");
    assert_eq!(sum, element("6"));

    let [u, v] = ["1, 2", "3, 4"].map(vector);
    assert_eq!(&u * &v - &u + -&v, vector("10, 2"));
    assert_eq!(&a * &v, vector("9, 1"));
    let mut scaled = u + v;
    scaled *= &a;
    assert_eq!(scaled, vector("1, 7"));
}

#[test]
#[should_panic(expected = "were mixed")]
fn an_operator_panics_on_mixed_rings() {
    let _ = element("1") + "1 in GF(13)".parse::<Element>().unwrap();
}

#[test]
fn vectors_iterate_and_slice() {
    let all = vector("1, 2, 3, 4");
    let backwards = ["4", "3", "2", "1"].map(element);
    assert!((&all).into_iter().rev().eq(backwards.clone()));
    assert!(all.clone().into_iter().rev().eq(backwards));
    assert!(all.iter().step_by(2).eq(vector("1, 3")));
    assert_eq!(all.slice(1..3).unwrap().to_vector(), vector("2, 3"));
    assert_eq!(all.slice(4..).unwrap().iter().len(), 0);
    assert_eq!((all.slice(..5), all.slice(..=usize::MAX)), (None, None));
}
