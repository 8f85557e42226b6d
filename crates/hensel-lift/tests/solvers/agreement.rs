//! Every solver finds the planted errors, and past its limit they all give the same answer.

use hensel_code::plan::{Positions, Received, Syndromes};
use hensel_code::{Channel, Code, Points, Vector};
use hensel_kernel::{Batch, ByteOrder, Corrections, Outcome};
use hensel_lift::field::located_blocks;
use hensel_lift::key_equation::{LocatorSpace, Tables, lanes, one_word};
use hensel_ring::internal::Wraps;
use hensel_testing::{below, for_seeds};
use std::cell::Cell;

/// Fields with their longest codes. In the small ones, zero is a point.
const FIELDS: [(&str, usize); 7] = [
    ("GF(2^3)", 8),
    ("GF(2^8)", 90),
    ("GF(2^13)", 60),
    ("GF(2^64)", 30),
    ("GF(13)", 13),
    ("GF(3^3)", 27),
    ("GF(2^61-1)", 40),
];

const COPIES: usize = 33;

/// A batch of one word over and over, and the errors that were found in each copy.
struct Copies<'a>(&'a [u8], Vec<Option<Positions>>);

impl Batch for Copies<'_> {
    fn count(&self) -> usize {
        COPIES
    }

    fn block(&self, _: usize) -> &[u8] {
        self.0
    }

    fn settle(&mut self, _: usize, outcome: Outcome, found: &mut Corrections) {
        (self.1).push((outcome == Outcome::Found).then(|| found.positions().collect()));
    }
}

/// The answer of each solver that takes this code: the errors, if there are at most `most`.
fn answers(code: &Code, word: &Received, most: usize) -> Vec<(&'static str, Option<Positions>)> {
    let (field, values, alive) = (code.ops(), word.symbols(), word.alive());
    let syndromes = Syndromes::new(code, values, alive);
    let roots = |locator| located_blocks(code, locator, alive).filter(|set| set.len() <= most);

    let [shortest, _] = one_word::basis(field, &syndromes);
    let space = LocatorSpace::new(field, std::slice::from_ref(&syndromes.0), most);
    let generator = space.iter().flat_map(|space| space.generators(most)).next();
    // The word has the middle lane, between two codewords.
    let mut rows = field.zeros(3 * alive.len());
    let symbols = values.gather(alive.iter().copied());
    rows.span_mut().scatter((1..).step_by(3), symbols.span());
    let in_lanes = lanes::locate(code, rows.span(), alive, most)[1];

    let mut answers = vec![
        ("one word", one_word::locate(code, &syndromes, alive, most)),
        ("basis", roots(&shortest)),
        ("rows", generator.and_then(|first| roots(&first.polynomial))),
        ("lanes", in_lanes.map(|mask| mask.positions())),
    ];
    if let Some(tables) = Tables::of(code) {
        let mut found = Corrections::default();
        let errors = tables.locate(values, alive, most, &mut found);
        if errors.is_none() {
            assert_eq!(tables.syndromes(&found, alive), syndromes);
        }
        answers.push(("tables", errors));
        if alive.len() == code.length() {
            // The word has a lane among enough copies to be decoded side by side.
            let mut copies = Copies(values.bytes(), Vec::new());
            let kernel = code.short_tables().unwrap();
            kernel.locate_batch(&mut copies, ByteOrder::Little, most);
            assert_eq!(copies.1.len(), COPIES);
            answers.extend(copies.1.into_iter().map(|errors| ("batch", errors)));
        }
    }
    answers
}

#[test]
fn all_solvers_agree() {
    let (failures, by_tables) = (Cell::new(0), Cell::new(0));
    for_seeds(400, |stream| {
        let (name, longest) = FIELDS[below(FIELDS.len(), stream)];
        let field = name.parse().unwrap();
        let n = longest - below(longest / 2, stream);
        let points = hensel_ring::internal::arithmetic(&field).from_digits(0..n as u128);
        let builder = Code::builder(&field, n, 1 + below(n - 2, stream));
        let points = Points::Explicit(Vector::wrap(&field, points));
        let code = builder.points(points).build().unwrap();
        let erasures = below(2, stream) * below(code.parity(), stream);
        let most = below((code.parity() - erasures) / 2 + 1, stream);
        let message = Vector::random(&field, code.dimension(), stream);
        let sent = code.encode(&message).unwrap();
        for errors in [below(most + 1, stream), most, most + 1, n - erasures] {
            let channel = Channel::new(errors).erasures(erasures);
            let word = channel.corrupt(&code, &sent, stream).unwrap();
            let answers = answers(&code, &Received::new(&code, &word).unwrap(), most);
            let wanted = match errors <= most {
                true => Some(code.differences(&sent, &word).unwrap().into()),
                false => answers[0].1.clone(),
            };
            failures.set(failures.get() + usize::from(wanted.is_none()));
            for (solver, answer) in answers {
                assert_eq!(answer, wanted, "{solver}, {code}, {word}");
                by_tables.set(by_tables.get() + usize::from(solver == "tables"));
            }
        }
    });
    assert!(failures.get() > 100 && by_tables.get() > 100);
}
