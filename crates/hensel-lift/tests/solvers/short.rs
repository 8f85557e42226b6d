//! The tables of short binary codes, against the parity checks and planted errors.

use hensel_arith::Isa;
use hensel_code::plan::{Estimate, Plan, Settings};
use hensel_code::{
    Channel, Code, Entry, Error, GaloisRing, Points, Radius, RandomStream, Reach, Vector,
};
use hensel_lift::Lift;
use hensel_lift::field::{Candidate, Cost, FieldDecoder, Instance};
use hensel_ring::internal::with_isa;
use hensel_testing::{below, for_seeds, length, shuffle};

/// Marks the words that the tables leave to the list decoder.
struct Undecided;

impl FieldDecoder for Undecided {
    fn cost(&self, _: &Reach, _: usize) -> Cost {
        Cost {
            estimate: Estimate::default(),
            entries: 1,
        }
    }

    fn candidates(&self, _: &Instance) -> Result<Vec<Candidate>, Error> {
        Err(Error::Cancelled)
    }
}

fn plan(code: &Code) -> Plan {
    Plan::new(Settings::new(code), Box::new(Lift::new(code, Undecided))).unwrap()
}

fn fields() -> Vec<GaloisRing> {
    let fields =
        [1, 2, 4, 7, 8, 8, 8, 9, 10, 11, 13, 16].map(|m| GaloisRing::new(2, 1, m).unwrap());
    let on_each = |field| {
        Isa::available()
            .into_iter()
            .map(move |isa| with_isa(field, isa))
    };
    fields.iter().flat_map(on_each).collect()
}

/// Cyclic, or on shuffled points with zero among them, and often with multipliers or a basis.
fn random_code(field: &GaloisRing, stream: &mut RandomStream) -> Code {
    let size = 1 << field.degree();
    let n = 1 + length(stream, (size - 1).min(600));
    let parity = length(stream, (n - 1).min(256));
    let mut builder = Code::builder(field, n, n - parity);
    if n < size && below(3, stream) == 0 {
        builder = builder.first_root(stream.below(300));
    } else {
        let powers = Code::new(field, n - 1, 1).unwrap();
        let mut points: Vec<_> = powers.points().iter().chain([field.zero()]).collect();
        shuffle(&mut points, stream);
        let units = (0..n).map(|_| powers.points().get(below(n - 1, stream)).unwrap());
        builder = builder
            .multipliers(Vector::from_elements(field, &units.collect::<Vec<_>>()).unwrap())
            .points(Points::Explicit(
                Vector::from_elements(field, &points).unwrap(),
            ))
            .systematic(below(3, stream) > 0);
    }
    builder = builder.reversed(below(4, stream) == 0);
    let basis = Vector::random(field, field.degree(), stream);
    builder
        .clone()
        .basis(basis)
        .build()
        .or_else(|_| builder.build())
        .unwrap()
}

#[test]
fn errors_up_to_the_radius_are_found_and_one_more_is_never_misread() {
    let fields = fields();
    for_seeds(400, |stream| {
        let code = random_code(&fields[below(fields.len(), stream)], stream);
        let (plan, message) = (
            plan(&code),
            Vector::random(code.ring(), code.dimension(), stream),
        );
        let sent = code.encode(&message).unwrap();
        assert!(code.syndromes(&sent).unwrap().is_zero());
        let width = code.ring().element_bytes();
        let mut block = vec![0xff; code.length() * width];
        let start = code.message_positions().start * width;
        block[start..][..code.dimension() * width].copy_from_slice(&message.to_bytes());
        code.encode_in_place(&mut block).unwrap();
        assert_eq!(block, sent.symbols().to_bytes());

        let erasures = below(2, stream) * below(code.parity() + 1, stream);
        let radius = (code.parity() - erasures) / 2;
        for errors in [0, below(radius + 1, stream), radius, radius + 1] {
            let channel = Channel::new(errors).erasures(erasures);
            let word = channel.corrupt(&code, &sent, stream).unwrap();
            let list = plan.decode(&word, Radius::Unique).unwrap();
            let mut block = word.symbols().to_bytes();
            let (erased, mut positions) = (word.erasures(), vec![7]);
            let corrected =
                plan.correct_with_positions(&mut block, erased, Radius::Unique, &mut positions);
            assert_eq!(positions, list.first().map_or(&[][..], Entry::errors));
            if errors <= radius {
                let wrong = code.differences(&sent, &word).unwrap();
                assert_eq!(list.entries(), [Entry::new(message.clone(), wrong)]);
            }
            let Some(entry) = list.first() else {
                assert_eq!(corrected, Err(Error::undecodable(radius, 0)));
                assert_eq!(block, word.symbols().to_bytes());
                continue;
            };
            let codeword = entry.codeword(&code).unwrap();
            assert_eq!(code.differences(&codeword, &word).unwrap(), entry.errors());
            assert!(entry.errors().len() <= radius);
            assert_eq!(corrected, Ok(entry.errors().len()));
            assert_eq!(block, codeword.symbols().to_bytes());
        }
    });
}

/// Clean, damaged and hopeless words share registers, in groups that are full or nearly empty.
#[test]
fn a_batch_gives_what_its_words_give_alone() {
    let fields = fields();
    for_seeds(100, |stream| {
        let code = random_code(&fields[below(fields.len(), stream)], stream);
        let (plan, unique) = (plan(&code), code.parity() / 2);
        let radius = Radius::Errors(unique - below(2, stream) * below(unique + 1, stream));
        let message = Vector::random(code.ring(), code.dimension(), stream);
        let sent = code.encode(&message).unwrap();
        let (count, most) = (below(150, stream), below(unique + 3, stream));
        let words = Vec::from_iter((0..count).map(|_| {
            let errors = [0, most, below(most + 1, stream), most][below(4, stream)];
            let channel = Channel::new(errors.min(code.length()));
            channel.corrupt(&code, &sent, stream).unwrap()
        }));
        let lists = Vec::from_iter(words.iter().map(|word| plan.decode(word, radius)));
        assert_eq!(plan.decode_batch_within(&words, radius), lists, "{code}");

        let mut blocks = Vec::from_iter(words.iter().flat_map(|word| word.symbols().to_bytes()));
        // A byte that may be outside the field, and a byte that may be left over.
        blocks.iter_mut().take(1).for_each(|byte| *byte = 0xff);
        blocks.push(0);
        let mut alone = blocks.clone();
        let each = alone.chunks_mut(sent.symbols().to_bytes().len());
        let results = Vec::from_iter(each.map(|block| plan.correct(block, &[], radius)));
        assert_eq!(plan.correct_batch(&mut blocks, radius), results, "{code}");
        assert_eq!(blocks, alone, "{code}");
    });
}

#[test]
fn a_list_is_settled_only_where_no_second_codeword_fits() {
    let code = Code::new(&"GF(2^8)".parse().unwrap(), 40, 20).unwrap();
    let mut stream = RandomStream::new("short", 1, 0);
    let sent = code
        .encode(&Vector::random(code.ring(), 20, &mut stream))
        .unwrap();
    for (errors, radius, is_settled) in [(8, 12, true), (9, 12, false), (11, 11, false)] {
        let word = Channel::new(errors)
            .corrupt(&code, &sent, &mut stream)
            .unwrap();
        assert_eq!(plan(&code).decode(&word, radius.into()).is_ok(), is_settled);
    }
}

#[test]
fn the_tables_stop_at_their_limits_and_encoding_goes_on() {
    let field: GaloisRing = "GF(2^12)".parse().unwrap();
    let mut stream = RandomStream::new("short", 2, 0);
    for (n, parity, is_short) in [
        (300, 256, true),
        (300, 257, false),
        (2048, 128, true),
        (2049, 128, false),
    ] {
        let code = Code::builder(&field, n, n - parity)
            .first_root(1)
            .build()
            .unwrap();
        let message = Vector::random(&field, n - parity, &mut stream);
        let word = code.encode(&message).unwrap();
        assert!(code.syndromes(&word).unwrap().is_zero());
        assert!(word.symbols().iter().take(n - parity).eq(&message));
        assert_eq!(code.short_tables().is_some(), is_short);
    }
}

#[test]
fn messages_are_interpolated_on_both_sides_of_each_limit() {
    let mut stream = RandomStream::new("short", 3, 0);
    for field in fields() {
        let ks = [1, 15, 16, 95, 96, 250, 514, 1024, 1025];
        for k in ks.into_iter().filter(|k| k + 4 < 1 << field.degree()) {
            let code = Code::new(&field, k + 4, k).unwrap();
            let message = Vector::random(&field, k, &mut stream);
            let sent = code.encode(&message).unwrap();
            let word = Channel::new(2).corrupt(&code, &sent, &mut stream).unwrap();
            let list = plan(&code).decode(&word, Radius::Unique).unwrap();
            assert_eq!(list.nearest().unwrap().message(), &message, "{field} {k}");
        }
    }
}

#[test]
fn a_byte_outside_the_field_is_refused_unless_it_is_erased() {
    let code = Code::builder(&"GF(2^4)".parse().unwrap(), 9, 3)
        .first_root(1)
        .build()
        .unwrap();
    let mut block = [1, 16, 3, 0, 0, 0, 0, 0, 0];
    assert!(matches!(
        code.encode_in_place(&mut block),
        Err(Error::Ring(_))
    ));
    block[1] = 2;
    code.encode_in_place(&mut block).unwrap();
    let mut damaged = block;
    damaged[4] = 200;
    let plan = plan(&code);
    assert!(matches!(
        plan.correct(&mut damaged, &[], Radius::Unique),
        Err(Error::Ring(_))
    ));
    assert!(plan.correct(&mut damaged, &[9], Radius::Unique).is_err());
    assert_eq!(plan.correct(&mut damaged, &[7, 4], Radius::Unique), Ok(0));
    assert_eq!(damaged, block);
}
