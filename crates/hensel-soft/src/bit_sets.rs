//! Information sets on bits: ordered-statistics decoding, with the matching step of Valembois and
//! Fossorier's box-and-match algorithm.
//!
//! The least reliable (n − k)·ℓ independent bits are solved for, so any errors among them are free.
//! What is left is to guess the few errors among the reliable bits. A right guess leaves the most
//! reliable of the solved bits almost unchanged, where a wrong one flips half of them. So guesses are
//! made in order of cost and hashed by their effect on those bits. Two that cancel there are tried
//! together, and T guesses cover about T²/2 sets of errors.

use crate::bit_checks::{BitChecks, Echelon, LastMembers};
use crate::costs::ranked;
use crate::judge::Judge;
use hensel_code::plan::Positions;
use hensel_runtime::checkpoint;

/// The most parity bits. The elimination is cubic in them, and gains less as they grow.
const MAX_RANK: usize = 4096;
/// The most bits that a guess may flip, from the least reliable on.
const MAX_SUSPECTS: usize = 1 << 14;
/// Each round starts afresh with a larger hash table. These are the logarithms of the sizes.
const FIRST_ROUND: u32 = 11;
const ROUND_STEP: usize = 3;
const LAST_ROUND: u32 = 23;
/// Guesses are sorted into this many levels of cost, of which one cheap flip takes `FLIP_LEVELS`.
const LEVELS: usize = 256;
const FLIP_LEVELS: f64 = 16.0;
/// Solving for a pair of guesses counts as this many guesses.
const SOLVING_GUESSES: usize = 32;

/// Makes about `guesses` guesses, for a word of `llr`. Returns false if the code is too large.
pub(crate) fn search(judge: &mut Judge<'_>, guesses: u64) -> bool {
    if judge.plan.code.parity() * judge.plan.code.ring().degree() > MAX_RANK {
        return false;
    }
    let checks = judge.plan.bit_checks();
    let (mut echelon, mut order) = (Echelon::new(checks), ranked(&judge.costs.relative));
    let mut others = Vec::new();
    while echelon.members.len() < checks.rank() {
        let at = order.next().expect("the checks are independent");
        others.extend((!echelon.insert(at)).then_some(at));
    }
    let syndromes = checks.pack(judge.syndromes(&Positions::default()).span());
    let mut solver = Solver {
        checks,
        echelon,
        syndromes,
    };
    solver.offer(judge, Vec::new());
    if judge.is_done() {
        return true;
    }
    others.extend(order.take(MAX_SUSPECTS));
    others.truncate(MAX_SUSPECTS);
    let effects = solver.echelon.last_members();
    let last = guesses.max(1).ilog2().clamp(FIRST_ROUND, LAST_ROUND);
    let rounds = (FIRST_ROUND..last.saturating_sub(1)).step_by(ROUND_STEP);
    for size in rounds.chain([last]) {
        if !judge.is_done() {
            Round::new(judge, &solver, &others, size).run(judge, &mut solver, &effects);
        }
    }
    true
}

/// Turns a guess about the reliable bits into a codeword.
struct Solver<'a> {
    checks: &'a BitChecks,
    echelon: Echelon<'a>,
    syndromes: Vec<u64>,
}

impl Solver<'_> {
    fn offer(&mut self, judge: &mut Judge<'_>, flips: Vec<usize>) {
        let mut target = self.syndromes.clone();
        for &at in &flips {
            let column = self.checks.column(at);
            target.iter_mut().zip(&*column).for_each(|(a, b)| *a ^= b);
        }
        let solved = self.echelon.solve(&target);
        let solved = solved.expect("the members span every column");
        judge.offer(judge.flipped(flips.into_iter().chain(solved)));
    }
}

/// A set of suspects: an earlier guess, and one more suspect. Guess 0 is the empty set.
#[derive(Clone, Copy, Default)]
struct Guess {
    /// Which of the 64 most reliable solved bits it flips.
    effect: u64,
    earlier: u32,
    /// The next guess in the same slot of the hash table, or 0.
    next: u32,
    suspect: u16,
    level: u16,
}

/// One pass over the cheapest guesses.
struct Round {
    /// The bits that a guess may flip, the least reliable first.
    suspects: Vec<usize>,
    /// The cost of one level.
    step: f64,
    /// The number of guesses.
    size: usize,
    /// An effect shifted right by this is its slot in the hash table.
    shift: u32,
    /// The other bits of an effect that tell a right guess from a wrong one.
    witnesses: u64,
}

impl Round {
    fn new(judge: &Judge<'_>, solver: &Solver<'_>, others: &[usize], size: u32) -> Self {
        let (costs, members) = (&judge.costs.relative, &solver.echelon.members);
        // An unknown bit is as often wrong as right, so it says nothing about a guess.
        let known = members.iter().rev().take(64).filter(|&&at| costs[at] > 0.0);
        let known = known.count().max(1) as u32;
        let key_bits = size.min(known);
        // The bits of the key must match exactly, so errors among them have to be guessed too.
        let mut suspects = [&members[members.len() - key_bits as usize..], others].concat();
        suspects.sort_by_key(|&at| costs[at].to_bits());
        let cheap = suspects[suspects.len().min(32) - 1];
        Self {
            step: costs[cheap].max(f64::MIN_POSITIVE) / FLIP_LEVELS,
            suspects,
            size: 1 << size,
            shift: 64 - key_bits,
            witnesses: !0 << (64 - known) & !0 >> key_bits,
        }
    }

    fn run(&self, judge: &mut Judge<'_>, solver: &mut Solver<'_>, effects: &LastMembers) {
        let (costs, checks) = (&judge.costs.relative, solver.checks);
        let suspect = |index: usize| {
            let at = self.suspects[index];
            let level = ((costs[at] / self.step).round() as usize).clamp(1, LEVELS);
            (effects.of(&checks.column(at)), level)
        };
        let target = effects.of(&solver.syndromes);
        let most_flipped = self.witnesses.count_ones() / 4 + 2;
        let mut known = vec![suspect(0)];
        let mut slots = vec![0u32; 1 << (64 - self.shift)];
        let mut guesses = Vec::with_capacity(self.size + 1);
        guesses.push(Guess::default());
        // A guess waits at its level as its earlier guess and its last suspect.
        let mut waiting = vec![Vec::new(); LEVELS];
        waiting[known[0].1.min(LEVELS - 1)].push((0u32, 0u16));
        let (mut level, mut served, mut work) = (0, 0, 0);
        while level < LEVELS && guesses.len() <= self.size && work < 4 * self.size {
            let Some(&(earlier, last)) = waiting[level].get(served) else {
                checkpoint();
                (level, served) = (level + 1, 0);
                continue;
            };
            served += 1;
            let (base, index) = (guesses[earlier as usize], guesses.len() as u32);
            let effect = base.effect ^ known[usize::from(last)].0;
            let slot = &mut slots[(effect >> self.shift) as usize];
            guesses.push(Guess {
                effect,
                earlier,
                next: std::mem::replace(slot, index),
                suspect: last,
                level: level as u16,
            });

            // Every chain ends in the empty guess, so that a guess is also tried alone.
            let mut other = slots[((effect ^ target) >> self.shift) as usize];
            loop {
                let left = effect ^ target ^ guesses[other as usize].effect;
                if left >> self.shift == 0 && (left & self.witnesses).count_ones() <= most_flipped {
                    solver.offer(judge, self.flips(&guesses, [index, other]));
                    if judge.is_done() {
                        return;
                    }
                    work += SOLVING_GUESSES;
                }
                if other == 0 {
                    break;
                }
                (other, work) = (guesses[other as usize].next, work + 1);
            }

            // The next suspect either replaces the last one, or joins it.
            let next = usize::from(last) + 1;
            if next < self.suspects.len() {
                if next == known.len() {
                    known.push(suspect(next));
                }
                for (earlier, from) in [(index, level), (earlier, usize::from(base.level))] {
                    waiting[(from + known[next].1).min(LEVELS - 1)].push((earlier, next as u16));
                }
            }
        }
    }

    /// The bits that two guesses flip. A bit that both flip is listed twice.
    fn flips(&self, guesses: &[Guess], pair: [u32; 2]) -> Vec<usize> {
        let mut flips = Vec::new();
        for mut index in pair {
            while index != 0 {
                let guess = guesses[index as usize];
                flips.push(self.suspects[usize::from(guess.suspect)]);
                index = guess.earlier;
            }
        }
        flips
    }
}
