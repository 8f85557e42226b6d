//! A simulation of 10 + 4 shards with dead disks, runs and single bad bytes, which counts the wrong
//! repairs.

use crate::cases::{locator_plan, stream};
use hensel_code::plan::Plan;
use hensel_code::{Code, Preset, Radius, RandomStream, Vector};
use hensel_locator::Joint;
use hensel_testing::{below, shuffle};
use std::ops::Range;

const LEN: usize = 1500;

struct Disks {
    plan: Plan,
    stored: Vec<Vec<u8>>,
    shards: Vec<Vec<u8>>,
    /// The shards in a random order.
    order: Vec<usize>,
    stream: RandomStream,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Outcome {
    Right,
    Refused,
    /// With the chance that was reported.
    Wrong(f64),
}

impl Disks {
    fn new(seed: u64) -> Self {
        let code = Code::preset(Preset::ZFEC, 14, 10).unwrap();
        let mut stream = stream(seed);
        let mut stored = vec![vec![0; LEN]; 14];
        stored.fill_with(|| Vector::random(code.ring(), LEN, &mut stream).to_bytes());
        let (data, parity) = stored.split_at_mut(10);
        code.encode_shards(data, parity).unwrap();
        Self {
            plan: locator_plan(&code),
            shards: stored.clone(),
            stored,
            order: Vec::from_iter(0..14),
            stream,
        }
    }

    /// Restores the shards, and draws a new order.
    fn reset(&mut self) {
        self.shards.clone_from(&self.stored);
        shuffle(&mut self.order, &mut self.stream);
    }

    /// Overwrites some bytes of the shards at these places of the order with noise.
    fn overwrite(&mut self, places: Range<usize>, bytes: Range<usize>) {
        for &shard in &self.order[places] {
            self.shards[shard][bytes.clone()].fill_with(|| below(256, &mut self.stream) as u8);
        }
    }

    /// Makes one byte of the shards at these places wrong.
    fn flip(&mut self, places: Range<usize>, byte: usize) {
        for &shard in &self.order[places] {
            let error = 1 + below(255, &mut self.stream) as u8;
            self.shards[shard][byte] = self.stored[shard][byte] ^ error;
        }
    }

    /// Spoils `count` different columns, each in one of the shards at these places.
    fn rot(&mut self, places: Range<usize>, count: usize) {
        let mut columns = Vec::from_iter(0..LEN);
        shuffle(&mut columns, &mut self.stream);
        for &column in &columns[..count] {
            let place = places.start + below(places.len(), &mut self.stream);
            self.flip(place..place + 1, column);
        }
    }

    /// Adds `weight` errors to a column that have the syndromes of errors at the first `5 − weight`
    /// places: together they are a codeword of the least weight.
    fn mimic(&mut self, weight: usize, column: usize) {
        let zeros = &self.order[5..];
        let mut word = vec![vec![0]; 14];
        word[self.order[0]][0] = 1 + below(255, &mut self.stream) as u8;
        let mut slices = Vec::from_iter(word.iter_mut().map(Vec::as_mut_slice));
        let joint = Joint::new(&self.plan);
        joint
            .repair(&mut slices, &self.order[1..5], Radius::Nearest)
            .unwrap();
        assert!(zeros.iter().all(|&shard| word[shard] == [0]));
        for &shard in &self.order[5 - weight..5] {
            self.shards[shard][column] = self.stored[shard][column] ^ word[shard][0];
        }
    }

    fn repair(&mut self) -> Outcome {
        let before = self.shards.clone();
        let views = Vec::from_iter(before.iter().map(Vec::as_slice));
        let damage = Joint::new(&self.plan)
            .check(&views, &[], Radius::Nearest)
            .unwrap();
        let mut slices = Vec::from_iter(self.shards.iter_mut().map(Vec::as_mut_slice));
        if damage.repair(&mut slices).is_err() {
            assert_eq!(self.shards, before);
            assert!(!damage.unsettled().is_empty());
            return Outcome::Refused;
        }
        let changed =
            |(a, b): (&Vec<u8>, &Vec<u8>)| a.iter().zip(b).filter(|(a, b)| a != b).count();
        let changes = Vec::from_iter(before.iter().zip(&self.shards).map(changed));
        assert_eq!(damage.wrong_symbols(), changes);
        match self.shards == self.stored {
            true => Outcome::Right,
            false => Outcome::Wrong(damage.chance()),
        }
    }

    /// The outcomes of `trials` trials, each with fresh damage.
    fn simulate(&mut self, trials: usize, damage: impl Fn(&mut Self)) -> Vec<Outcome> {
        let trial = |_| {
            self.reset();
            damage(self);
            self.repair()
        };
        (0..trials).map(trial).collect()
    }

    fn anywhere(&mut self) -> usize {
        below(LEN, &mut self.stream)
    }
}

#[test]
fn damage_that_the_code_can_settle_is_always_repaired() {
    type Mix = fn(&mut Disks);
    let mixes: [(&str, Mix); 9] = [
        ("three dead", |disks| disks.overwrite(0..3, 0..LEN)),
        ("rot everywhere", |disks| disks.rot(0..14, 60)),
        ("one dead, and rot", |disks| {
            disks.overwrite(0..1, 0..LEN);
            disks.rot(1..14, 40);
        }),
        ("two dead, and rot", |disks| {
            disks.overwrite(0..2, 0..LEN);
            disks.rot(2..14, 40);
        }),
        ("two dead, and one byte", |disks| {
            disks.overwrite(0..2, 0..LEN);
            disks.rot(2..14, 1);
        }),
        ("runs in three, and then in three others", |disks| {
            let border = 100 + disks.anywhere() / 2;
            disks.overwrite(0..3, border - 90..border);
            disks.overwrite(3..6, border..border + 300);
        }),
        ("one dead, and overlapping runs", |disks| {
            disks.overwrite(0..1, 0..LEN);
            for place in 0..3 {
                let start = 400 * place + disks.anywhere() / 10;
                disks.overwrite(1 + 2 * place..3 + 2 * place, start..start + 40);
            }
        }),
        (
            "three runs, and two bytes elsewhere that look like them",
            |disks| {
                disks.overwrite(0..3, 0..500);
                let column = 700 + disks.anywhere() / 2;
                disks.mimic(2, column);
            },
        ),
        (
            "two dead, and a byte with which they look like two others",
            |disks| {
                disks.overwrite(3..5, 0..LEN);
                let column = disks.anywhere();
                disks.mimic(3, column);
            },
        ),
    ];
    let mut disks = Disks::new(1);
    for (name, mix) in mixes {
        assert_eq!(disks.simulate(15, mix), [Outcome::Right; 15], "{name}");
    }
}

#[test]
fn four_bad_bytes_in_a_column_are_seldom_repaired_and_never_with_confidence() {
    let outcomes = Disks::new(2).simulate(300, |disks| {
        let column = disks.anywhere();
        disks.flip(0..4, column);
    });
    let is_safe = |outcome: &Outcome| match *outcome {
        Outcome::Wrong(chance) => chance > 1e-3,
        other => other == Outcome::Refused,
    };
    assert!(outcomes.iter().all(is_safe), "{outcomes:?}");
    // One such column in 730 is within two errors of another codeword.
    let refused = outcomes.iter().filter(|&&one| one == Outcome::Refused);
    assert!(refused.count() >= 297);
}

#[test]
fn a_column_that_three_dead_shards_leave_open_is_named() {
    let mut disks = Disks::new(3);
    for _ in 0..10 {
        disks.reset();
        disks.overwrite(0..3, 0..LEN);
        let column = disks.anywhere();
        disks.flip(3..4, column);
        let views = Vec::from_iter(disks.shards.iter().map(Vec::as_slice));
        let damage = Joint::new(&disks.plan)
            .check(&views, &[], Radius::Nearest)
            .unwrap();
        assert_eq!(
            damage.unsettled(),
            std::slice::from_ref(&(column..column + 1))
        );
    }
}

#[test]
fn a_fixed_radius_bounds_the_damaged_shards() {
    let mut disks = Disks::new(4);
    disks.overwrite(0..1, 0..9);
    disks.overwrite(1..3, 50..59);
    let views = Vec::from_iter(disks.shards.iter().map(Vec::as_slice));
    let check = |radius| Joint::new(&disks.plan).check(&views, &[], radius).unwrap();
    assert!(!check(Radius::Unique).unsettled().is_empty());
    assert_eq!(check(3.into()).damaged(), [0, 1, 2]);
}
