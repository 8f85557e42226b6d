//! Lists of systematic, cyclic and basis codes, against a scan of all messages.

use hensel::{
    Algorithm, Channel, Code, Decoder, Entry, GaloisRing, Points, Radius, RandomStream, Vector,
    Word,
};
use hensel_testing::{below, for_seeds, plant};

const ALGORITHMS: [Algorithm; 4] = [
    Algorithm::Lift,
    Algorithm::Direct,
    Algorithm::Exhaustive,
    Algorithm::Locator,
];

/// A code with at most a few thousand messages.
fn small_code(stream: &mut RandomStream) -> Code {
    let shapes = [
        ("GF(2^3)", 7, 4),
        ("GF(2^4)", 15, 3),
        ("GF(11)", 10, 3),
        ("GR(4,3)", 7, 2),
        ("Z/49", 6, 2),
    ];
    let (name, longest, largest) = shapes[below(shapes.len(), stream)];
    let ring: GaloisRing = name.parse().unwrap();
    let n = longest - below(3, stream);
    let builder = Code::builder(&ring, n, 1 + below(largest, stream));
    let builder = match below(3, stream) {
        0 => builder.systematic(true).points(Points::Parties),
        1 => builder.first_root(stream.below(9)),
        _ => builder.systematic(below(2, stream) == 0),
    };
    let basis = Vector::random(&ring, ring.degree(), stream);
    builder
        .clone()
        .basis(basis)
        .build()
        .or_else(|_| builder.build())
        .unwrap()
}

/// Every message with its errors, in the order of a list.
fn all_entries(code: &Code, word: &Word) -> Vec<Entry> {
    let base = code.ring().max_coefficient() + 1;
    let digits = (code.dimension() * code.ring().degree()) as u32;
    let entry = |number: u128| {
        let coefficients = (0..digits)
            .rev()
            .map(|place| number / base.pow(place) % base);
        let message =
            Vector::from_coefficients(code.ring(), &Vec::from_iter(coefficients)).unwrap();
        let errors = code
            .differences(&code.encode(&message).unwrap(), word)
            .unwrap();
        Entry::new(message, errors)
    };
    let mut entries = Vec::from_iter((0..base.pow(digits)).map(entry));
    entries.sort_by_key(|entry| entry.errors().len());
    entries
}

#[test]
fn every_algorithm_gives_the_list_of_a_scan_with_its_ties_in_order() {
    let ties = std::cell::Cell::new(0);
    for_seeds(120, |stream| {
        let code = small_code(stream);
        let erasures = below(2, stream).min(code.parity());
        let reach = code.reach_on(code.length() - erasures).unwrap();
        let agreement = reach.blocks() - reach.max();
        let word = plant(&code, agreement, erasures, stream).word;
        let all = all_entries(&code, &word);
        let within = |radius| &all[..all.partition_point(|entry| entry.errors().len() <= radius)];
        for algorithm in ALGORITHMS {
            let decoder = Decoder::builder(&code)
                .algorithm(algorithm)
                .build()
                .unwrap();
            let largest = match algorithm {
                Algorithm::Lift => reach.max(),
                Algorithm::Direct => reach.radius_at_multiplicity(2).unwrap(),
                _ => reach.capacity().min(reach.max() + 1),
            };
            for radius in [reach.unique(), largest] {
                let list = decoder.decode_within(&word, radius).unwrap();
                assert_eq!(list.entries(), within(radius), "{code}, {algorithm}");
                ties.set(ties.get() + usize::from(!list.is_empty() && list.nearest().is_err()));
            }
        }
    });
    assert!(ties.get() > 50, "only {} ties", ties.get());
}

#[test]
fn nearest_is_the_same_alone_in_a_batch_in_a_view_and_by_exhaustive_search() {
    for name in ["GF(2^16)", "GR(2^32,4)"] {
        let code = Code::builder(&name.parse().unwrap(), 15, 3)
            .first_root(1)
            .build()
            .unwrap();
        let mut stream = RandomStream::new("nearest", 1, 0);
        let word = |errors: usize| plant(&code, 15 - errors, errors % 2, &mut stream).word;
        let words = Vec::from_iter((0..=12).map(word));
        let builder = Decoder::builder(&code).radius(Radius::Nearest);
        let slow = builder
            .clone()
            .algorithm(Algorithm::Exhaustive)
            .build()
            .unwrap();
        let decoder = builder.build().unwrap();
        let lists = decoder.decode_batch(&words);
        for (word, list) in words.iter().zip(&lists) {
            assert_eq!(*list, slow.decode(word));
            assert_eq!(*list, decoder.decode(word));
            assert_eq!(
                *list,
                decoder.decode_view(word.symbols().view(), word.erasures())
            );
        }
        let is_past_unique = |list: &hensel::List| !list.is_empty() && list.radius() > 6;
        assert!(lists.iter().flatten().any(is_past_unique));
    }
}

#[test]
fn a_view_ignores_what_its_erased_symbols_hold() {
    for name in ["GF(2^8)", "GR(2^8,5)"] {
        let code = Code::new(&name.parse().unwrap(), 30, 4).unwrap();
        let mut stream = RandomStream::new("view", 1, 0);
        for radius in [Radius::Unique, Radius::Default] {
            let agreement = 27 - code.reach_on(27).unwrap().resolve(radius);
            let word = plant(&code, agreement, 3, &mut stream).word;
            let mut symbols = word.symbols().clone();
            for &position in word.erasures() {
                symbols.set(position, &code.ring().one()).unwrap();
            }
            let decoder = Decoder::new(&code, radius).unwrap();
            assert_eq!(
                decoder.decode_view(symbols.view(), word.erasures()),
                decoder.decode(&word)
            );
            assert!(decoder.decode_view(symbols.view(), &[30]).is_err());
        }
    }
}

/// Few words are interpolated by a matrix, and many at party points by additions.
#[test]
fn joint_messages_come_back_for_few_words_and_for_many() {
    let mut stream = RandomStream::new("joint", 1, 0);
    for (name, n, k) in [
        ("GR(2^128,4)", 13, 5),
        ("GR(2^65,5)", 20, 2),
        ("GR(2^100,8)", 30, 11),
        ("GR(2^64,4)", 9, 3),
        ("GR(2^128,3)", 7, 1),
    ] {
        let ring: GaloisRing = name.parse().unwrap();
        for points in [Points::Parties, Points::Powers] {
            let code = Code::builder(&ring, n, k).points(points).build().unwrap();
            for count in [16 * ring.degree() - 1, 16 * ring.degree(), 321] {
                let messages =
                    Vec::from_iter((0..count).map(|_| Vector::random(&ring, k, &mut stream)));
                let sent =
                    Vec::from_iter(messages.iter().map(|message| code.encode(message).unwrap()));
                let words = Channel::new(n - k - 1)
                    .corrupt_joint(&code, &sent, &mut stream)
                    .unwrap();
                let list = Decoder::new(&code, Radius::Nearest)
                    .unwrap()
                    .decode_joint(&words)
                    .unwrap();
                assert_eq!(list.nearest().unwrap().messages(), messages, "{code}");
            }
        }
    }
}
