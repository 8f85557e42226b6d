//! Systematic, cyclic and basis codes, whose messages are not their polynomials, against trying
//! every message.

use hensel_code::Preset;
use hensel_frs::direct::{AffineModule, Equation, Pruner};
use hensel_frs::*;
use hensel_testing::{below, brute_force, plant};
use hensel_verify::{Claim, Exhaustive, verify};

fn builder(ring: &str, n: usize, k: usize) -> CodeBuilder {
    Code::builder(&ring.parse().unwrap(), n, k)
}

fn elements(ring: &GaloisRing, numbers: impl IntoIterator<Item = usize>) -> Vector {
    let base = ring.max_coefficient() as usize + 1;
    let digits = |number: usize| {
        (0..ring.degree() as u32).map(move |place| (number / base.pow(place) % base) as u64)
    };
    Vector::from_u64s(ring, &Vec::from_iter(numbers.into_iter().flat_map(digits))).unwrap()
}

/// Each has at most 4096 messages.
fn tiny_codes() -> Vec<Code> {
    let basis = || elements(&"GF(2^4)".parse().unwrap(), [3, 6, 12, 8]);
    let units = elements(&"Z/7^2".parse().unwrap(), [3, 8, 1, 20, 48, 5]);
    let builders = [
        builder("GF(13)", 12, 3).systematic(true),
        builder("GF(13)", 11, 3).first_root(5),
        builder("GF(2^4)", 15, 3).first_root(0),
        builder("GF(2^4)", 13, 2).basis(basis()),
        builder("GF(2^4)", 14, 3).first_root(7).basis(basis()),
        builder("GF(2^4)", 15, 3)
            .fold(3)
            .systematic(true)
            .basis(basis()),
        builder("GF(2^4)", 14, 2).fold(2).basis(basis()),
        builder("Z/7^2", 6, 2).first_root(1),
        builder("Z/7^2", 6, 2).systematic(true).multipliers(units),
        builder("GR(2^2,3)", 7, 2)
            .points(Points::Parties)
            .systematic(true),
        builder("GR(2^2,3)", 6, 2).fold(2).systematic(true),
    ];
    builders.map(|builder| builder.build().unwrap()).into()
}

fn element_count(ring: &GaloisRing) -> usize {
    (ring.max_coefficient() as usize + 1).pow(ring.degree() as u32)
}

/// Every message with its codeword.
fn codebook(code: &Code) -> Vec<(Vector, Word)> {
    let size = element_count(code.ring());
    let k = code.dimension() as u32;
    let entry = |number: usize| {
        let message = elements(
            code.ring(),
            (0..k).map(|place| number / size.pow(place) % size),
        );
        let codeword = code.encode(&message).unwrap();
        (message, codeword)
    };
    (0..size.pow(k)).map(entry).collect()
}

/// What a list orders its entries by, and then their errors.
type Row = (usize, Vec<u128>, Vec<usize>);

fn close_rows(code: &Code, codebook: &[(Vector, Word)], word: &Word, radius: usize) -> Vec<Row> {
    let row = |(message, codeword): &(Vector, Word)| {
        let errors = code.differences(codeword, word).unwrap();
        (errors.len() <= radius).then(|| (errors.len(), message.coefficients(), errors))
    };
    let mut rows = Vec::from_iter(codebook.iter().filter_map(row));
    rows.sort();
    rows
}

fn rows(list: &List) -> Vec<Row> {
    let row = |entry: &Entry| {
        (
            entry.errors().len(),
            entry.message().coefficients(),
            entry.errors().to_vec(),
        )
    };
    list.iter().map(row).collect()
}

fn by_brute_force(code: &Code, word: &Word, radius: usize) -> Result<Vec<Vector>, Error> {
    Ok(brute_force(code, word, radius)
        .into_iter()
        .map(Entry::into_message)
        .collect())
}

#[test]
fn every_algorithm_lists_the_own_messages_in_their_order() {
    let stream = &mut RandomStream::new("forms", 0, 0);
    let mut ties = 0;
    for code in tiny_codes() {
        let codebook = codebook(&code);
        for trial in 0..12 {
            let erasures = trial % 3 / 2;
            let reach = code.reach_on(code.blocks() - erasures).unwrap();
            let radius = if trial % 4 == 0 {
                reach.capacity()
            } else {
                reach.default_radius()
            };
            let word = plant(&code, reach.blocks() - radius, erasures, stream).word;
            let wanted = close_rows(&code, &codebook, &word, radius);
            ties += usize::from(
                radius <= reach.max() && wanted.windows(2).any(|pair| pair[0].0 == pair[1].0),
            );

            let list = Exhaustive::new(&code, radius)
                .unwrap()
                .decode(&word)
                .unwrap();
            assert_eq!(rows(&list), wanted, "{code:?}");
            assert_eq!(
                hensel_lift::decode_with(&code, &word, radius, by_brute_force).as_ref(),
                Ok(&list)
            );
            let reaches = |algorithm: &Algorithm| match algorithm {
                Algorithm::Locator => code.fold() == 1,
                _ => radius <= reach.max(),
            };
            for algorithm in [Algorithm::Lift, Algorithm::Direct, Algorithm::Locator]
                .into_iter()
                .filter(reaches)
            {
                let decoder = Decoder::builder(&code)
                    .radius(radius)
                    .algorithm(algorithm)
                    .build()
                    .unwrap();
                assert_eq!(
                    decoder.decode(&word).as_ref(),
                    Ok(&list),
                    "{code:?} {algorithm}"
                );
            }
            let claims = Vec::from_iter(list.iter().map(Claim::from));
            let report = verify(&code, &word, radius, &claims, Limits::default()).unwrap();
            assert!(report.is_valid(), "{code:?} {report:?}");
        }
    }
    assert!(ties > 15, "{ties}");
}

#[test]
fn verify_reports_the_same_as_for_the_polynomials() {
    let stream = &mut RandomStream::new("reports", 0, 0);
    let plain = builder("GR(2^4,5)", 30, 5).fold(5).build().unwrap();
    let code = builder("GR(2^4,5)", 30, 5)
        .fold(5)
        .systematic(true)
        .build()
        .unwrap();
    let mut ranked = 0;
    for _ in 0..12 {
        let word = plant(&code, 2, 0, stream).word;
        let list = Exhaustive::new(&code, 4).unwrap().decode(&word).unwrap();
        let polynomial = |entry: &Entry| {
            Claim::new(
                code.polynomial(entry.message()).unwrap(),
                entry.errors().to_vec(),
            )
        };
        let report =
            |code, claims: Vec<Claim>| verify(code, &word, 4, &claims, Limits::default()).unwrap();
        let own = report(&code, list.iter().map(Claim::from).collect());
        assert_eq!(own, report(&plain, list.iter().map(polynomial).collect()));
        ranked += own
            .checks()
            .iter()
            .filter(|check| check.name() == "block-ranks")
            .count();
    }
    assert!(ranked > 3);
}

#[test]
fn pruning_gives_exactly_the_close_members_of_a_module_of_messages() {
    let stream = &mut RandomStream::new("modules", 0, 0);
    let mut several = 0;
    for code in tiny_codes() {
        let codebook = codebook(&code);
        let radius = code.distance() - 1;
        for _ in 0..3 {
            let planted = plant(&code, code.blocks() - radius, 0, stream);
            let mut direction = |_| Vector::random(code.ring(), code.dimension(), stream);
            let basis = (1..code.dimension()).map(&mut direction).collect();
            let Ok(module) = AffineModule::new(planted.messages[0].clone(), basis) else {
                continue;
            };
            let mut wanted = close_rows(&code, &codebook, &planted.word, radius);
            wanted.retain(|row| {
                module
                    .contains(&Vector::from_coefficients(code.ring(), &row.1).unwrap())
                    .unwrap()
            });
            let pruned = Pruner::new(&code)
                .prune(&module, &planted.word, radius)
                .unwrap();
            assert_eq!(rows(pruned.list()), wanted, "{code:?}");

            let mut messages = Vec::from_iter(wanted.into_iter().map(|row| row.1));
            messages.sort();
            let last = pruned.candidates(code.ring().precision()).unwrap();
            assert_eq!(
                Vec::from_iter(last.iter().map(Vector::coefficients)),
                messages
            );
            several += usize::from(messages.len() > 1);
        }
    }
    assert!(several > 10, "{several}");
}

#[test]
fn the_steps_of_the_direct_decoder_speak_of_messages() {
    let stream = &mut RandomStream::new("steps", 0, 0);
    for code in tiny_codes()
        .into_iter()
        .filter(|code| code.gamma().is_some())
    {
        let reach = code.reach_on(code.blocks()).unwrap();
        let radius = (1..=code.fold())
            .filter_map(|window| reach.radius_at_window(window))
            .max()
            .unwrap();
        for _ in 0..4 {
            let word = plant(&code, code.blocks() - radius, 0, stream).word;
            let list = brute_force(&code, &word, radius);
            let q = Equation::interpolate(&code, &word, radius, Limits::default()).unwrap();
            let module = q.module().unwrap().unwrap();
            let solutions = Vec::from_iter(q.solutions().unwrap());
            assert!(
                list.iter().all(|entry| solutions.contains(entry.message())),
                "{code:?}"
            );
            assert!(
                solutions
                    .iter()
                    .all(|message| module.contains(message).unwrap())
            );
            assert_eq!(
                Pruner::new(&code)
                    .prune(&module, &word, radius)
                    .unwrap()
                    .list(),
                &list
            );
        }
    }
}

#[test]
fn batches_of_presets_give_back_their_data() {
    let stream = &mut RandomStream::new("presets", 0, 0);
    for (preset, n, k, radius) in [
        (Preset::QR, 26, 9, 11),
        (Preset::CCSDS, 255, 191, 34),
        (Preset::PDF417, 40, 24, 9),
    ] {
        let code = Code::preset(preset, n, k).unwrap();
        let mut draw = |_| {
            let message = Vector::random(code.ring(), k, stream);
            let channel = Channel::new(radius - below(4, stream));
            (
                channel
                    .corrupt(&code, &code.encode(&message).unwrap(), stream)
                    .unwrap(),
                message,
            )
        };
        let (words, messages): (Vec<_>, Vec<_>) = (0..30).map(&mut draw).unzip();
        let lists = Decoder::new(&code, radius).unwrap().decode_batch(&words);
        for (list, message) in lists.into_iter().zip(messages) {
            assert!(
                list.unwrap()
                    .iter()
                    .any(|entry| *entry.message() == message),
                "{preset}"
            );
        }
    }
}
