//! Short words are decoded side by side in a batch. Each must get the list that it gets alone.

use crate::code;
use crate::tiny_codes::random_code;
use hensel_ring::internal::{Isa, arithmetic, sample_rings, with_isa};
use hensel_rs::*;

/// Words with every kind of error, up to two more than the radius. Runs of them share erasures.
fn words(code: &Code, radius: usize, count: usize, stream: &mut RandomStream) -> Vec<Word> {
    let (ring, spare) = (code.ring(), code.length() - code.dimension());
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
    let (lists, mut counts) = (pool.install(|| decoder.decode_batch(words)), [0; 2]);
    assert_eq!(lists.len(), words.len());
    for (list, word) in lists.iter().zip(words) {
        assert_eq!(*list, decoder.decode(word), "{decoder:?} {word:?}");
        list.iter().for_each(|list| counts[list.len().min(1)] += 1);
    }
    counts
}

#[test]
fn a_batch_equals_its_words_on_every_kind_of_ring() {
    let (stream, mut seen) = (&mut RandomStream::new("batch", 0, 0), [0; 2]);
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
    let (code, stream) = (
        code("GR(2^64,4)", 13, 5, Points::Parties),
        &mut RandomStream::new("misfits", 0, 0),
    );
    let mut words = words(&code, 3, 80, stream);
    words[20..35].fill(Vector::zeros(code.ring(), 12).into());
    words[50] = Vector::zeros(&"GR(2^32,8)".parse().unwrap(), 13).into();
    let [empty, found] = check(&Decoder::new(&code, 3).unwrap(), &words);
    assert_eq!(empty + found, 80 - 16);
}
