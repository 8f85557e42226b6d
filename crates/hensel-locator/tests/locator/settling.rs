//! The two rules for a caller that acts on the answer.

use crate::cases::{codewords, columns, locator_plan, messages, ring, stream};
use hensel_code::{Code, Radius, RandomStream, Vector};
use hensel_locator::{Joint, Settled};

const WORDS: usize = 32;

/// The columns of some codewords, and a copy to spoil.
struct Columns {
    code: Code,
    sent: Vec<Vector>,
    received: Vec<Vector>,
    stream: RandomStream,
}

impl Columns {
    fn new(name: &str, n: usize, k: usize) -> Self {
        let (code, mut stream) = (Code::new(&ring(name), n, k).unwrap(), stream(1));
        let sent = columns(&codewords(&code, &messages(&code, WORDS, &mut stream)));
        Self {
            received: sent.clone(),
            code,
            sent,
            stream,
        }
    }

    fn lie(&mut self, position: usize) {
        self.received[position] = Vector::random(self.code.ring(), WORDS, &mut self.stream);
    }

    fn typo(&mut self, position: usize, word: usize) {
        let mut error = Vector::zeros(self.code.ring(), WORDS);
        error.set(word, &self.code.ring().one()).unwrap();
        self.received[position] = self.received[position].add(&error).unwrap();
    }

    /// The answer, whose trusted columns must be right once they are corrected.
    fn settle(&self, radius: Radius) -> Settled {
        let plan = locator_plan(&self.code);
        let settled = Joint::new(&plan)
            .settle(&Vec::from_iter(&self.received), radius)
            .unwrap();
        if settled.error_sets().len() == 1 {
            assert!(settled.trusted(0).len() >= self.code.dimension());
            for &position in &settled.trusted(0) {
                let column = &self.received[position];
                let corrected = settled.corrected(position, column);
                assert_eq!(corrected.as_ref().unwrap_or(column), &self.sent[position]);
            }
        }
        settled
    }
}

#[test]
fn typos_in_different_words_are_decoded_separately() {
    for name in ["GF(2^8)", "GR(2^64,3)", "GF(929)"] {
        let mut keys = Columns::new(name, 5, 3);
        [(0, 4), (2, 30), (3, 9)]
            .into_iter()
            .for_each(|(key, word)| keys.typo(key, word));
        let settled = keys.settle(Radius::Nearest);
        assert!(settled.is_separate());
        assert_eq!(
            (settled.radius(), settled.error_sets()),
            (1, &[vec![0, 2, 3].into()][..])
        );
        let reach = keys.code.reach_on(5).unwrap();
        assert_eq!(settled.chance(), reach.chance(keys.code.ring(), 1, 1));
        assert!(keys.settle(1.into()).error_sets().is_empty());

        keys.typo(4, 9);
        let settled = keys.settle(Radius::Nearest);
        assert_eq!(
            (settled.error_sets().len(), settled.next_radius()),
            (0, Some(2))
        );
    }
}

#[test]
fn two_liars_are_no_evidence_about_one_symbol_of_a_third() {
    let mut shares = Columns::new("GF(2^8)", 14, 10);
    shares.lie(1);
    shares.lie(6);
    shares.typo(11, 20);
    let settled = shares.settle(Radius::Nearest);
    assert_eq!(settled.error_sets(), [vec![1, 6, 11].into()]);
    assert!(!settled.is_separate() && (0.04..0.05).contains(&settled.chance()));

    shares.lie(11);
    assert!(shares.settle(Radius::Nearest).chance() < 1e-50);
}

#[test]
fn positions_without_support_are_not_corrected_past_the_radius_that_is_left() {
    let mut shares = Columns::new("GF(2^8)", 14, 8);
    (0..3).for_each(|position| shares.lie(position));
    shares.typo(7, 5);
    shares.typo(9, 5);
    shares.typo(9, 6);
    let settled = shares.settle(Radius::Nearest);
    assert_eq!(
        (settled.error_sets().len(), settled.next_radius()),
        (0, Some(5))
    );
    assert_eq!(
        shares.settle(5.into()).error_sets(),
        [vec![0, 1, 2, 7, 9].into()]
    );
}
