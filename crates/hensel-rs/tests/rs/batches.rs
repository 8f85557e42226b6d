//! Short words are decoded side by side in a batch. Each must get the list that it gets alone.

use crate::code;
use crate::tiny_codes::random_code;
use hensel_arith::Isa;
use hensel_ring::internal::{Wraps, arithmetic, with_isa};
use hensel_rs::*;
use hensel_testing::{brute_force, sample_rings};

/// Words with every kind of error, up to two more than the radius. Runs of them share erasures.
fn words(code: &Code, radius: usize, count: usize, stream: &mut RandomStream) -> Vec<Word> {
    let ring = code.ring();
    let spare = code.length() - code.dimension();
    let mut draw = |index: usize| {
        let erased = vec![code.length() / 2; spare.min(2 * index / count)];
        let sent = code
            .encode(&Vector::random(ring, code.dimension(), stream))
            .unwrap();
        let sent = Word::with_erasures(sent.symbols().clone(), &erased).unwrap();
        let valuation = match stream.below(4) {
            0 => Valuation::Layered,
            1 => Valuation::Exactly(ring.precision() - 1),
            _ => Valuation::Uniform,
        };
        let errors = (stream.below(radius as u64 + 3) as usize).min(code.length() - erased.len());
        let channel = Channel::new(errors).valuation(valuation);
        channel.corrupt(code, &sent, stream).unwrap()
    };
    (0..count).map(&mut draw).collect()
}

/// Returns the numbers of empty lists and of others.
fn check(decoder: &Decoder, words: &[Word]) -> [usize; 2] {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    let lists = pool.install(|| decoder.decode_batch(words));
    let mut counts = [0; 2];
    assert_eq!(lists.len(), words.len());
    for (list, word) in lists.iter().zip(words) {
        assert_eq!(*list, decoder.decode(word), "{decoder:?} {word:?}");
        list.iter().for_each(|list| counts[list.len().min(1)] += 1);
    }
    counts
}

#[test]
fn a_batch_equals_its_words_on_every_kind_of_ring() {
    let stream = &mut RandomStream::new("batch", 0, 0);
    let mut seen = [0; 2];
    for ring in sample_rings().filter(|ring| arithmetic(ring).costs().call < 600.0) {
        for _ in 0..4 {
            let code = random_code(&ring, stream);
            let reach = Reach::new(code.length(), 1, code.dimension()).unwrap();
            let radius = (stream.below(reach.unique() as u64 + 2) as usize).min(reach.max());
            let decoder = Decoder::new(&code, radius).unwrap();
            let counts = check(&decoder, &words(&code, radius, 40, stream));
            seen = [seen[0] + counts[0], seen[1] + counts[1]];
        }
    }
    assert!(seen.iter().all(|&count| count > 300), "{seen:?}");
}

#[test]
fn batches_of_shares_on_both_sides_of_each_limit() {
    let stream = &mut RandomStream::new("shares", 0, 0);
    for (ring, n, k, count) in [
        ("GR(2^128,4)", 13, 5, 22),
        ("GR(2^128,4)", 13, 5, 24),
        ("GR(2^128,4)", 13, 5, 600),
        ("GR(2^128,8)", 40, 14, 60),
        ("GR(2^8,7)", 64, 9, 60),
        ("GR(2^8,7)", 65, 9, 30),
        ("GF(2^8)", 64, 1, 200),
        ("GF(67)", 64, 63, 60),
        ("GR(2^8,8)", 129, 20, 120),
        ("GF(257)", 256, 6, 120),
        ("GF(2^8)", 255, 2, 60),
        ("GF(2^9)", 257, 6, 30),
    ] {
        for isa in Isa::available() {
            let ring = with_isa(&ring.parse().unwrap(), isa);
            let code = Code::builder(&ring, n, k)
                .points(Points::Parties)
                .build()
                .unwrap();
            let decoder = Decoder::new(&code, Radius::Unique).unwrap();
            let [empty, found] = check(&decoder, &words(&code, (n - k) / 2, count, stream));
            assert!(empty + found == count && found > 0, "{ring}");
        }
    }
}

#[test]
fn a_word_that_does_not_fit_is_refused_alone() {
    let code = code("GR(2^64,4)", 13, 5, Points::Parties);
    let stream = &mut RandomStream::new("misfits", 0, 0);
    let mut words = words(&code, 3, 80, stream);
    words[20..35].fill(Vector::zeros(code.ring(), 12).into());
    words[50] = Vector::zeros(&"GR(2^32,8)".parse().unwrap(), 13).into();
    let [empty, found] = check(&Decoder::new(&code, 3).unwrap(), &words);
    assert_eq!(empty + found, 80 - 16);
}

/// The same positions are wrong in word after word. Now and then fewer are, or one more, or a second
/// codeword is close.
#[test]
fn the_errors_of_earlier_words_do_not_show_in_a_list() {
    let stream = &mut RandomStream::new("repeats", 0, 0);
    let mut several = 0;
    for (ring, n, k, radius, count) in [
        ("GF(2305843009213693951)", 13, 3, 7, 900),
        ("GR(2^8,5)", 20, 2, 14, 900),
        ("GF(2^9)", 300, 60, 150, 40),
        ("GR(2^4,9)", 400, 150, 140, 40),
    ] {
        let code = code(ring, n, k, Points::Powers);
        let ring = code.ring();
        let codeword = |stream: &mut RandomStream| {
            code.encode(&Vector::random(ring, k, stream))
                .unwrap()
                .symbols()
                .clone()
        };
        let decisive = n - k - radius;
        let mut draw = |index: usize| {
            let mut symbols = codeword(stream);
            let (other, wrong) = match index % 16 {
                5 => (Vector::random(ring, n, stream), 1..decisive),
                9 => (codeword(stream), 0..radius),
                12 => (Vector::random(ring, n, stream), 0..decisive + 1),
                14 if index % 32 == 14 => (Vector::random(ring, n, stream), 0..radius + 1),
                _ => (Vector::random(ring, n, stream), 0..decisive),
            };
            wrong.for_each(|at| symbols.set(at, &other.get(at).unwrap()).unwrap());
            Word::with_erasures(symbols, &Vec::from_iter((index == 30).then_some(decisive)))
                .unwrap()
        };
        let words = Vec::from_iter((0..count).map(&mut draw));
        let lists = Decoder::new(&code, radius).unwrap().decode_batch(&words);
        for (word, list) in words.iter().zip(lists) {
            assert_eq!(
                list,
                Decoder::new(&code, radius).unwrap().decode(word),
                "{code:?}"
            );
            several += usize::from(list.is_ok_and(|list| list.len() > 1));
        }
    }
    assert!(several > 50, "{several}");
}

/// At 128 bits, points whose coefficients are 0 and 1 have their own way through Newton's scheme.
#[test]
fn party_points_of_every_degree_equal_brute_force() {
    let stream = &mut RandomStream::new("party points", 0, 0);
    for (ring, n, k) in [
        ("GR(2^128,4)", 13, 5),
        ("GR(2^65,3)", 8, 1),
        ("GR(2^100,8)", 12, 2),
        ("GR(2^128,16)", 7, 3),
        ("GR(2^128,17)", 7, 3),
        ("Z/2^128", 2, 2),
    ] {
        let ring: GaloisRing = ring.parse().unwrap();
        let top = 1 << ring.degree();
        let numbers = (0..n as u128).map(|i| if i % 2 == 0 { i / 2 } else { top - 1 - i / 2 });
        let points = Vector::wrap(&ring, arithmetic(&ring).from_digits(numbers));
        let code = Code::builder(&ring, n, k)
            .points(Points::Explicit(points))
            .build()
            .unwrap();
        let radius = (n - k) / 2;
        let words = words(&code, radius, 60, stream);
        for (word, list) in words.iter().zip(
            Decoder::new(&code, Radius::Unique)
                .unwrap()
                .decode_batch(&words),
        ) {
            let list = list.unwrap();
            assert_eq!(list, brute_force(&code, word, list.radius()), "{code:?}");
        }
    }
}
