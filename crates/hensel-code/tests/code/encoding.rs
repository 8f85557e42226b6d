use hensel_code::*;
use hensel_poly::Polynomial;

fn ring(name: &str) -> GaloisRing {
    name.parse().unwrap()
}

fn codeword(code: &Code, stream: &mut RandomStream) -> (Vector, Word) {
    let message = Vector::random(code.ring(), code.dimension(), stream);
    (message.clone(), code.encode(&message).unwrap())
}

#[test]
fn a_symbol_is_its_multiplier_times_a_value() {
    let (ring, stream) = (ring("GR(3^5,4)"), &mut RandomStream::new("encode", 0, 0));
    let units = Code::new(&ring, 40, 1).unwrap().points().clone();
    for points in [
        Points::Powers,
        Points::Subgroup,
        Points::Parties,
        Points::Explicit(units.neg()),
    ] {
        let code = Code::builder(&ring, 40, 7)
            .points(points)
            .multipliers(units.clone())
            .build()
            .unwrap();
        let (message, word) = codeword(&code, stream);
        let values = code
            .points()
            .iter()
            .map(|point| Polynomial::new(message.clone()).evaluate(&point).unwrap());
        assert!(
            word.symbols().iter().eq(values
                .zip(units.iter())
                .map(|(value, unit)| value.mul(&unit).unwrap()))
        );

        let erased = Channel::new(0)
            .erasures(5)
            .corrupt(&code, &word, stream)
            .unwrap();
        assert_eq!(code.syndromes(&erased).unwrap(), Vector::zeros(&ring, 28));
        assert!(
            !code
                .syndromes(&Channel::new(1).corrupt(&code, &erased, stream).unwrap())
                .unwrap()
                .is_zero()
        );
    }
}

#[test]
fn the_channel_changes_what_it_is_told_to() {
    let (ring, stream) = (ring("GR(2^5,6)"), &mut RandomStream::new("channel", 0, 0));
    let code = Code::builder(&ring, 60, 9).fold(3).build().unwrap();
    let (_, sent) = codeword(&code, stream);
    for valuation in [
        Valuation::Uniform,
        Valuation::Exactly(4),
        Valuation::Layered,
    ] {
        let word = Channel::new(11)
            .erasures(4)
            .valuation(valuation)
            .corrupt(&code, &sent, stream)
            .unwrap();
        let (wrong, gap) = (
            code.differences(&word, &sent).unwrap(),
            word.symbols().sub(sent.symbols()).unwrap(),
        );
        assert_eq!(
            (
                wrong.len(),
                word.erasures().len(),
                code.reach(&word).unwrap().blocks()
            ),
            (11, 12, 16)
        );
        for (j, position) in wrong
            .iter()
            .enumerate()
            .flat_map(|(j, block)| (0..3).map(move |i| (j, 3 * block + i)))
        {
            let found = gap.get(position).unwrap().valuation();
            match valuation {
                Valuation::Exactly(wanted) => assert_eq!(found, wanted),
                Valuation::Layered => assert_eq!(found, j as u32 % 5),
                _ => assert!(found < 5),
            }
        }
    }
    assert!(
        Channel::new(20)
            .erasures(1)
            .corrupt(&code, &sent, stream)
            .is_err()
    );
    assert!(
        Channel::new(1)
            .valuation(Valuation::Exactly(5))
            .corrupt(&code, &sent, stream)
            .is_err()
    );
}

#[test]
fn bad_codes_name_their_fault() {
    let ring = ring("GR(2^8,4)");
    let (start, element) = (
        |n, k| Code::builder(&ring, n, k),
        |c: &[u128]| ring.element(c).unwrap(),
    );
    let twice = Vector::from_elements(&ring, &[element(&[1]), element(&[3])]).unwrap();
    for (builder, cause) in [
        (start(16, 3), "at most 15"),
        (start(0, 0), "k is 0"),
        (start(usize::MAX, 1), "limit"),
        (start(15, 3).fold(0), "divide"),
        (start(15, 3).fold(3).points(Points::Parties), "fold"),
        (start(7, 3).points(Points::Subgroup), "divide 2^4 - 1"),
        (
            start(5, 3).points(Points::Subgroup).gamma(element(&[0, 1])),
            "exactly 5",
        ),
        (start(15, 3).gamma(element(&[0, 0, 0, 1])), "order 5"),
        (start(1, 1).gamma(element(&[2])), "unit"),
        (
            start(2, 1).points(Points::Explicit(twice.clone())),
            "points[0] and points[1]",
        ),
        (start(3, 1).multipliers(twice), "2 multipliers"),
        (
            start(2, 1).multipliers(Vector::zeros(&ring, 2)),
            "multipliers[0]",
        ),
        (
            start(15, 3).limits(Limits::default().max_memory(10)),
            "memory",
        ),
    ] {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let huge = Code::new(&self::ring("GR(2^128,64)"), 1 << 24, 1 << 20);
    assert!(matches!(huge, Err(Error::TooCostly { .. })));
}
