use crate::instances::code;
use hensel_code::RandomStream;
use hensel_prune::{AffineModule, Code, Error, Limits, Pruner, Vector, Word};

/// Every message of the code.
fn whole(code: &Code) -> AffineModule {
    let monomial = |degree| Vector::from_u64s(code.ring(), &[vec![0; degree], vec![1]].concat());
    let basis = (0..code.dimension()).map(|degree| monomial(degree).unwrap());
    AffineModule::new(Vector::zeros(code.ring(), 0), basis.collect()).unwrap()
}

#[test]
fn a_radius_at_the_distance_is_refused() {
    let code = code("GF(17)", 8, 2, 5);
    let word = Word::with_erasures(Vector::zeros(code.ring(), 16), &[3]).unwrap();
    let prune = |radius| Pruner::new(&code).prune(&whole(&code), &word, radius);
    assert_eq!(prune(4).unwrap().list().len(), 1);
    for radius in [5, usize::MAX] {
        assert!(matches!(
            prune(radius),
            Err(Error::RadiusTooLarge { max: 4, .. })
        ));
    }
}

#[test]
fn generators_that_are_no_basis_are_refused() {
    let ring = "Z/4".parse().unwrap();
    let vector = |values: &[u64]| Vector::from_u64s(&ring, values).unwrap();
    for basis in [
        vec![vector(&[2, 2])],
        vec![vector(&[1]), vector(&[1, 2])],
        vec![vector(&[])],
    ] {
        assert!(matches!(
            AffineModule::new(vector(&[]), basis),
            Err(Error::InvalidInput(_))
        ));
    }
    let foreign = Vector::zeros(&"Z/8".parse().unwrap(), 1);
    assert!(matches!(
        AffineModule::new(foreign, vec![vector(&[1])]),
        Err(Error::Ring(_))
    ));
}

#[test]
fn membership_ignores_only_zeros_at_the_end() {
    let module = whole(&code("GF(17)", 8, 2, 2));
    let contains = |values| module.contains(&Vector::from_u64s(module.ring(), values).unwrap());
    assert_eq!(
        [contains(&[5]), contains(&[5, 1, 0]), contains(&[5, 1, 1])],
        [true, true, false].map(Ok)
    );
}

#[test]
fn a_module_or_a_word_of_another_code_is_refused() {
    let own = code("GF(17)", 8, 2, 5);
    let prune = |other: Code, length| {
        let word = Word::new(Vector::zeros(own.ring(), length));
        Pruner::new(&own)
            .prune(&whole(&other), &word, 1)
            .unwrap_err()
    };
    assert!(matches!(
        prune(code("GF(17)", 8, 2, 6), 16),
        Error::InvalidInput(_)
    ));
    assert!(matches!(prune(code("GF(19)", 8, 2, 5), 16), Error::Ring(_)));
    assert!(matches!(prune(own.clone(), 15), Error::InvalidInput(_)));
}

#[test]
fn an_exponential_list_ends_at_either_limit() {
    let code = code("GF(65537)", 100, 1, 20);
    let word = Word::new(Vector::random(
        code.ring(),
        100,
        &mut RandomStream::new("long", 1, 0),
    ));
    for (limits, name) in [
        (Limits::default().max_work(0.01), "max-work"),
        (Limits::default().max_memory(1 << 20), "max-memory"),
    ] {
        let fault = Pruner::new(&code)
            .limits(limits)
            .prune(&whole(&code), &word, 80)
            .unwrap_err();
        assert!(matches!(fault, Error::TooCostly { .. }) && fault.to_string().contains(name));
    }
}
