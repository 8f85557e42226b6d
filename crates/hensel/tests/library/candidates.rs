//! List recovery, against exhaustive search and against trying every message.

use hensel::code::plan::Estimate;
use hensel::verify::{Claim, verify_candidates};
use hensel::{
    Algorithm, CandidateReach, Candidates, Code, CostList, Decoder, Element, Error, GaloisRing,
    Limits, Method, Points, Preset, Radius, RandomStream, Reach, Vector,
};
use hensel_testing::{all_rings, below, for_seeds, shuffle};

fn code(ring: &str, n: usize, k: usize, fold: usize) -> Code {
    let ring = GaloisRing::wide(ring).unwrap();
    Code::builder(&ring, n, k).fold(fold).build().unwrap()
}

/// `vector` plus random multiples of p^place.
fn congruent(vector: &Vector, place: u32, stream: &mut RandomStream) -> Vector {
    let ring = vector.ring();
    let prime = (0..ring.wide_prime().bits())
        .rev()
        .fold(ring.zero(), |sum, bit| {
            let is_set = ring.wide_prime().limbs()[bit as usize / 64] >> (bit % 64) & 1 == 1;
            let double = sum.add(&sum).unwrap();
            double
                .add(&if is_set { ring.one() } else { ring.zero() })
                .unwrap()
        });
    let noise = Vector::random(ring, vector.len(), stream);
    let noise = Vec::from_iter(
        noise
            .iter()
            .map(|x| x.mul(&prime.pow(place.into())).unwrap()),
    );
    vector
        .add(&Vector::from_elements(ring, &noise).unwrap())
        .unwrap()
}

/// Up to `most` candidates in each block, from several messages and from noise. Messages and
/// candidates are equal modulo p^place, or modulo random powers of p.
fn plant(code: &Code, most: usize, place: Option<u32>, stream: &mut RandomStream) -> Candidates {
    let (ring, fold) = (code.ring(), code.fold());
    let near = |vector: &Vector, stream: &mut RandomStream| {
        let place = place.unwrap_or_else(|| below(ring.precision() as usize, stream) as u32);
        congruent(vector, place, stream)
    };
    let mut messages = vec![Vector::random(ring, code.dimension(), stream)];
    for known in 1..most {
        messages.push(near(&messages[below(known, stream)], stream));
    }
    let codewords = Vec::from_iter(messages.iter().map(|message| code.encode(message).unwrap()));
    let (noise, erased) = (below(5, stream), below(3 * code.blocks(), stream));
    let list = |block: usize| {
        let mut list: Vec<Vec<Element>> = Vec::new();
        for codeword in codewords.iter().filter(|_| block != erased) {
            let symbols = codeword.symbols().iter().skip(block * fold).take(fold);
            let right = Vector::from_elements(ring, &Vec::from_iter(symbols)).unwrap();
            let candidate = match below(10, stream) {
                0 if !list.is_empty() => continue,
                draw if draw < noise => near(&right, stream),
                _ => right,
            };
            let candidate = Vec::from_iter(candidate.iter());
            if !list.contains(&candidate) {
                list.push(candidate);
            }
        }
        shuffle(&mut list, stream);
        Vector::from_elements(ring, &list.concat()).unwrap()
    };
    Candidates::new(code, &Vec::from_iter((0..code.blocks()).map(list))).unwrap()
}

fn weigh(candidates: Candidates, most: usize, stream: &mut RandomStream) -> Candidates {
    let weights = (candidates.weights().into_iter()).map(|_| 1 + below(most, stream) as u32);
    let weights = Vec::from_iter(weights);
    candidates.with_weights(&weights).unwrap()
}

fn recover(code: &Code, candidates: &Candidates, radius: usize, algorithm: Algorithm) -> CostList {
    let decoder = Decoder::builder(code).radius(radius).algorithm(algorithm);
    decoder.build().unwrap().recover_list(candidates).unwrap()
}

/// Compares the two algorithms at the largest cheap radius or a random one, and verifies the list.
/// Returns the number of entries.
fn compare(code: &Code, candidates: &Candidates, stream: &mut RandomStream) -> usize {
    let reach = code.candidate_reach(candidates).unwrap();
    let is_cheap = |&radius: &usize| match reach.method(radius) {
        Some(Method::GuruswamiSudan {
            multiplicity,
            y_degree,
        }) => multiplicity * y_degree <= 70,
        method => method.is_some(),
    };
    let Some(largest) = reach.max().and_then(|max| (0..=max).rev().find(is_cheap)) else {
        return 0;
    };
    let radius = largest - below(2, stream) * below(largest + 1, stream);
    let list = recover(code, candidates, radius, Algorithm::Lift);
    let expected = recover(code, candidates, radius, Algorithm::Exhaustive);
    assert_eq!(list, expected, "{code} at radius {radius}");
    let claims = Vec::from_iter(list.iter().map(Claim::from));
    let report = verify_candidates(code, candidates, radius, &claims, Limits::default());
    assert!(report.unwrap().is_valid(), "{code}");
    list.len()
}

#[test]
fn lifting_agrees_with_exhaustive_search_for_candidates_equal_modulo_each_power() {
    let codes = [
        code("GR(2^6,4)", 15, 2, 1),
        code("GR(3^4,3)", 20, 3, 1),
        code("Z/13^3", 12, 1, 1),
        code("GR(2^5,6)", 48, 5, 6),
        code("Z/67^3", 60, 1, 5),
    ];
    for code in codes {
        for place in 0..code.ring().precision() {
            let stream = &mut RandomStream::new("candidates", place.into(), 0);
            let mut longest = 0;
            for round in 0..8 {
                let mut candidates = plant(&code, 2 + round % 2, Some(place), stream);
                if code.fold() == 1 && round >= 4 {
                    candidates = weigh(candidates, round - 2, stream);
                }
                longest = longest.max(compare(&code, &candidates, stream));
            }
            assert!(longest > 1, "{code} has no list of two modulo p^{place}");
        }
    }
}

#[test]
fn lifting_agrees_with_exhaustive_search_for_mixed_valuations_and_weights() {
    let codes = [
        code("GR(2^64,4)", 14, 2, 1),
        code("GF(2^4)", 15, 2, 1),
        code("GF(7)", 6, 2, 1),
        code("Z/17^6", 16, 3, 1),
        code("GF(2^6)", 60, 7, 6),
        code("Z/101^5", 80, 9, 8),
    ];
    for_seeds(60, |stream| {
        let code = &codes[below(codes.len(), stream)];
        let mut candidates = plant(code, 1 + below(4, stream), None, stream);
        if code.fold() == 1 {
            candidates = weigh(candidates, [1, 2, 5, 1000][below(4, stream)], stream);
        }
        compare(code, &candidates, stream);
    });
}

#[test]
fn every_ring_and_every_code_key_takes_candidates() {
    let stream = &mut RandomStream::new("keys", 0, 0);
    let ring: GaloisRing = "GR(2^8,4)".parse().unwrap();
    let builder = || Code::builder(&ring, 13, 2);
    let units = builder().build().unwrap().points().clone();
    let mut codes = Vec::from_iter(
        [
            builder().systematic(true).build(),
            builder().multipliers(units).reversed(true).build(),
            builder().points(Points::Parties).build(),
            builder().first_root(3).reversed(true).build(),
            Code::preset(Preset::CCSDS, 35, 3),
            Code::preset(Preset::QR, 14, 2),
        ]
        .map(Result::unwrap),
    );
    let keyed = codes.len();
    codes.extend(all_rings().filter_map(|ring| Code::new(&ring, 7, 2).ok()));
    for (index, code) in codes.iter().enumerate() {
        let rounds = if index < keyed { 4 } else { 1 };
        let entries = (0..rounds).map(|_| compare(code, &plant(code, 2, None, stream), stream));
        assert!(entries.sum::<usize>() > 0 || index >= keyed, "{code}");
    }
}

#[test]
fn exhaustive_search_agrees_with_the_cost_of_every_message() {
    for (code, size) in [(code("Z/5^2", 4, 2, 1), 25), (code("GF(7)", 6, 3, 2), 7)] {
        let message = |mut number: u64| {
            let digits = (0..code.dimension()).map(|_| (number % size, number /= size).0);
            Vector::from_u64s(code.ring(), &Vec::from_iter(digits)).unwrap()
        };
        let messages = Vec::from_iter((0..size.pow(code.dimension() as u32)).map(message));
        for_seeds(8, |stream| {
            let mut candidates = plant(&code, 4, None, stream);
            if code.fold() == 1 {
                candidates = weigh(candidates, 4, stream);
            }
            let (symbols, weights) = (candidates.symbols().coefficients(), candidates.weights());
            let cost = |message: &Vector| {
                let codeword = code.encode(message).unwrap().symbols().coefficients();
                let mut all = symbols.chunks(code.fold()).zip(&weights);
                let each = |(own, count)| {
                    let list = Vec::from_iter(all.by_ref().take(count));
                    let weight = list
                        .iter()
                        .find(|pair| pair.0 == own)
                        .map_or(0, |pair| *pair.1);
                    (list.iter().map(|pair| *pair.1).max().unwrap_or(0) - weight) as usize
                };
                codeword
                    .chunks(code.fold())
                    .zip(candidates.counts())
                    .map(each)
                    .sum::<usize>()
            };
            let mut expected = Vec::from_iter(messages.iter().map(|m| (cost(m), m.coefficients())));
            expected.sort();
            for radius in (0..=code.candidate_reach(&candidates).unwrap().capacity()).rev() {
                expected.retain(|entry| entry.0 <= radius);
                let list = recover(&code, &candidates, radius, Algorithm::Exhaustive);
                let found = list
                    .iter()
                    .map(|entry| (entry.cost(), entry.message().coefficients()));
                assert_eq!(Vec::from_iter(found), expected);
            }
        });
    }
}

#[test]
fn the_largest_radius_is_reached_and_the_next_is_refused() {
    let code = code("Z/13^2", 9, 2, 1);
    let symbols = Vec::from_iter((0..9).flat_map(|at| [5, 13 * at + 18]));
    let symbols = Vector::from_u64s(code.ring(), &symbols).unwrap();
    let candidates = Candidates::from_counts(&code, symbols, &[2; 9]).unwrap();
    let candidates = candidates.with_weights(&[1, 2].repeat(9)).unwrap();
    // W = 18 and Σw² = 45, so a score of 7 is the least whose square is larger.
    let list = Decoder::new(&code, Radius::Max)
        .unwrap()
        .recover_list(&candidates)
        .unwrap();
    assert_eq!((list.radius(), list.last().is_some()), (11, true));
    assert_eq!(list, recover(&code, &candidates, 11, Algorithm::Exhaustive));
    let refusal = Decoder::new(&code, 12).unwrap().recover_list(&candidates);
    assert!(matches!(
        refusal,
        Err(Error::RadiusTooLarge { max: 11, .. })
    ));

    let claims = [Claim::from(&list[0]).with_cost(list[0].cost() + 1)];
    let report = verify_candidates(&code, &candidates, 11, &claims, Limits::default()).unwrap();
    let failed = report.checks().iter().filter(|check| !check.holds());
    assert_eq!(Vec::from_iter(failed.map(|check| check.name())), ["cost"]);
}

#[test]
fn the_limits_refuse_a_costly_radius_and_name_one_that_fits() {
    let code = code("GR(2^64,8)", 255, 16, 1);
    let reach = CandidateReach::uniform(&Reach::new(255, 1, 16).unwrap(), 4).unwrap();
    let estimate = |radius: usize, algorithm| -> Result<Estimate, Error> {
        let decoder = Decoder::builder(&code).radius(radius).algorithm(algorithm);
        decoder
            .limits(Limits::default().max_work(5.0))
            .build()?
            .estimate_recovery(&reach)
    };
    let Err(Error::TooCostly {
        affordable: Some(radius),
        ..
    }) = estimate(131, Algorithm::Lift)
    else {
        panic!("radius 131 needs a multiplicity in the hundreds");
    };
    assert!(radius >= 110 && estimate(radius, Algorithm::Lift).is_ok());
    assert!(matches!(
        estimate(0, Algorithm::Exhaustive),
        Err(Error::TooCostly { .. })
    ));
    assert!(matches!(
        estimate(9, Algorithm::Direct),
        Err(Error::InvalidInput(_))
    ));
}
