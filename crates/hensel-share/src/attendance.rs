//! Which of the shares that were handed in take part in a recovery.

use crate::share::Share;
use crate::sift::{LeftOut, sift};
use hensel_code::Error;
use std::collections::HashSet;

/// The largest x that a message may show. A larger one may be a value in the wrong column.
const MAX_SHOWN_X: u64 = 1 << 16;

/// Shares, each with its index in the caller's list.
pub(crate) type Numbered<'a> = Vec<(usize, &'a Share)>;

pub(crate) struct Attendance<'a> {
    /// The share of each party that has only one, ascending.
    pub(crate) present: Numbered<'a>,
    /// The different shares of each other party, ascending.
    pub(crate) conflicts: Vec<Numbered<'a>>,
    pub(crate) left_out: Vec<LeftOut>,
}

impl<'a> Attendance<'a> {
    /// Leaves out shares of an unusual length, and sets apart the parties with two different shares.
    pub(crate) fn of(shares: &'a [Share], threshold: usize) -> Result<Self, Error> {
        let (sorted, left_out) = of_usual_length(shares, threshold)?;
        let attendance = Self::sorted(sorted, left_out);
        // With only k parties in all, every choice among the different shares would fit.
        let parties = attendance.present.len() + attendance.conflicts.len();
        match attendance.present.len() >= threshold || parties > threshold {
            true => Ok(attendance),
            false => Err(attendance.too_few(threshold)),
        }
    }

    /// Groups shares of equal length by their party.
    pub(crate) fn sorted(mut shares: Numbered<'a>, left_out: Vec<LeftOut>) -> Self {
        shares.sort_by(|(_, a), (_, b)| a.party().cmp(b.party()));
        let (mut present, mut conflicts) = (Vec::with_capacity(shares.len()), Vec::new());
        for copies in shares.chunk_by(|(_, a), (_, b)| a.party() == b.party()) {
            if (copies[1..].iter()).all(|(_, copy)| copy.values() == copies[0].1.values()) {
                present.push(copies[0]);
                continue;
            }
            let mut seen = HashSet::new();
            let different =
                (copies.iter().copied()).filter(|(_, copy)| seen.insert(copy.span().bytes()));
            conflicts.push(different.collect());
        }
        Self {
            present,
            conflicts,
            left_out,
        }
    }

    /// Every share that was not left out, once.
    pub(crate) fn all(&self) -> impl Iterator<Item = (usize, &'a Share)> {
        (self.present.iter().chain(self.conflicts.iter().flatten())).copied()
    }

    /// The different shares of each party, ascending.
    pub(crate) fn by_party(&self) -> Vec<Numbered<'a>> {
        let mut parties = self.conflicts.clone();
        parties.extend(self.present.iter().map(|&share| vec![share]));
        parties.sort_by(|a, b| a[0].1.party().cmp(b[0].1.party()));
        parties
    }

    /// The refusal for fewer than k parties with one share.
    pub(crate) fn too_few(&self, threshold: usize) -> Error {
        let count = self.present.len();
        let mut message = format!("too few shares: there are {count}, but k is {threshold}");
        if let Some(copies) = self.conflicts.first() {
            let [first, second] = [0, 1].map(|copy| copies[copy].1.name(copies[copy].0));
            message += &format!(
                "; a party with two different shares, such as {first} and {second}, does not count, \
                 unless more than k parties show which is right"
            );
        }
        Error::InvalidInput(message)
    }
}

fn of_usual_length(shares: &[Share], k: usize) -> Result<(Numbered<'_>, Vec<LeftOut>), Error> {
    let len = |share: &Share| share.values().len();
    let mut kept = Vec::from_iter(shares.iter().enumerate());
    if (shares.iter()).all(|share| len(share) == len(&shares[0]) && len(share) > 0) {
        return Ok((kept, Vec::new()));
    }
    let lengths = shares.iter().map(|share| Some((share.party(), len(share))));
    let sifted = sift(&Vec::from_iter(lengths), k);
    let describe = |&index: &usize| {
        let share = &shares[index];
        let name = match (share.label(), share.x().to_u64()) {
            (None, Some(x)) if x <= MAX_SHOWN_X => format!("the share of party {x}"),
            _ => share.name(index),
        };
        let cause = match len(share) {
            0 => format!("{name} has no element"),
            own => format!("{name} has length {own}, but others have {}", sifted.length),
        };
        LeftOut::new(name, cause)
    };
    let left_out = Vec::from_iter(sifted.rejected.iter().map(describe));
    if let Some(objection) = sifted.objection {
        let cause = left_out[0].cause();
        return Err(Error::InvalidInput(format!("{cause}; {objection}")));
    }
    kept.retain(|(_, share)| len(share) == sifted.length);
    Ok((kept, left_out))
}
