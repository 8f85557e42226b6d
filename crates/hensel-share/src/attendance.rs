//! Which of the shares that were handed in take part in a recovery.

use crate::share::Share;
use crate::sift::{LeftOut, sift};
use hensel_code::Error;
use hensel_ring::Natural;

/// The largest x that a message may show. A larger one may be a value in the wrong column.
const MAX_SHOWN_X: u64 = 1 << 16;

pub(crate) struct Attendance<'a> {
    /// One share for each party, ascending, each with its index in the caller's list.
    pub(crate) present: Vec<(usize, &'a Share)>,
    /// The parties that have two different shares, ascending.
    pub(crate) conflicts: Vec<Natural>,
    pub(crate) left_out: Vec<LeftOut>,
}

impl<'a> Attendance<'a> {
    /// Leaves out shares of an unusual length, and parties with two different shares.
    pub(crate) fn of(shares: &'a [Share], threshold: usize) -> Result<Self, Error> {
        let (mut sorted, left_out) = of_usual_length(shares, threshold)?;
        sorted.sort_by(|(_, a), (_, b)| a.party().cmp(b.party()));
        let (mut present, mut conflicts) = (Vec::with_capacity(sorted.len()), Vec::new());
        let mut example = None;
        for copies in sorted.chunk_by(|(_, a), (_, b)| a.party() == b.party()) {
            let (index, first) = copies[0];
            match copies[1..]
                .iter()
                .find(|(_, copy)| copy.values() != first.values())
            {
                None => present.push((index, first)),
                Some(&(other, copy)) => {
                    conflicts.push(first.x());
                    example.get_or_insert_with(|| [first.name(index), copy.name(other)]);
                }
            }
        }
        if present.len() < threshold {
            let count = present.len();
            let mut message = format!("too few shares: there are {count}, but k is {threshold}");
            if let Some([first, second]) = example {
                message += &format!(
                    "; a party with two different shares, such as {first} and {second}, does not count"
                );
            }
            return Err(Error::InvalidInput(message));
        }
        Ok(Self {
            present,
            conflicts,
            left_out,
        })
    }
}

type Numbered<'a> = Vec<(usize, &'a Share)>;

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
