//! Errors that are chosen to bring other codewords, the decoys, as close as the one that was sent.
//!
//! Two codewords can share c = ⌈k/m⌉ − 1 blocks. Each decoy is the sent codeword plus g·Z, where the
//! polynomial Z vanishes on c right blocks and g is a constant. To agree with the word on t blocks, a
//! decoy then needs only t − c of the wrong blocks for itself. Z is a unit at every other point, so
//! the errors in those blocks have the valuation of g.

use crate::Error;
use crate::code::Code;
use crate::positions::Positions;
use crate::word::Word;
use hensel_arith::Buf;
use hensel_ring::RandomStream;
use hensel_ring::internal::Wraps;

/// How often the constants of a decoy are drawn again to differ from those of the earlier ones.
const MAX_DRAWS: usize = 64;

/// The blocks that the decoys share with the sent codeword, and those that they take for themselves.
pub(crate) struct Decoys {
    shared: Positions,
    wrong: Vec<usize>,
    /// How many of the wrong blocks each decoy takes.
    each: usize,
}

impl Decoys {
    pub(crate) fn new(
        code: &Code,
        right: Positions,
        wrong: Positions,
        stream: &mut RandomStream,
    ) -> Self {
        let (mut right, mut wrong) = (right.into_vec(), wrong.into_vec());
        shuffle(&mut right, stream);
        shuffle(&mut wrong, stream);
        let own = right.split_off(right.len().min(most_shared(code)));
        Self {
            shared: right.into(),
            wrong,
            each: own.len().max(1),
        }
    }

    /// Overwrites wrong blocks of each of `received` with those of up to `count` decoys of the same
    /// word of `sent`, and returns how many decoys it made. `constant` draws the g of a decoy from
    /// its number.
    pub(crate) fn write(
        &self,
        code: &Code,
        sent: &[Word],
        received: &mut [Buf],
        count: usize,
        mut constant: impl FnMut(usize) -> Buf,
    ) -> usize {
        let (ops, domain, fold) = (code.ops(), code.domain(), code.fold());
        let vanishing = domain.vanishing(&self.shared.symbols(fold));
        let values = domain.evaluate(vanishing.span(), code.length());
        let mut taken: Vec<Vec<Buf>> = Vec::new();
        for (decoy, blocks) in self.wrong.chunks(self.each).take(count).enumerate() {
            let draw = |_| Vec::from_iter(sent.iter().map(|_| constant(decoy)));
            let Some(constants) = (0..MAX_DRAWS).map(draw).find(|new| !taken.contains(new)) else {
                break;
            };
            for ((received, sent), constant) in received.iter_mut().zip(sent).zip(&constants) {
                let offset = code.symbols_of(ops.mul(constant, &values));
                let codeword = ops.add(sent.symbols().buf(), &offset);
                for start in blocks.iter().map(|block| block * fold) {
                    received.set(start, codeword.slice(start..start + fold));
                }
            }
            taken.push(constants);
        }
        taken.len()
    }
}

/// Refuses to plant `count` ≥ 2 codewords unless all can be exactly `errors` blocks from the word,
/// which has `blocks` surviving ones.
pub(crate) fn check_room(
    code: &Code,
    sent: &[Word],
    count: usize,
    errors: usize,
    blocks: usize,
) -> Result<(), Error> {
    for word in sent {
        if !code.syndromes(word)?.is_zero() {
            return Err(Error::InvalidInput(
                "planting needs a codeword, but this word has errors already".into(),
            ));
        }
    }
    let decoys = count - 1;
    let fits = |errors: usize| {
        let each = (blocks - errors).saturating_sub(most_shared(code)).max(1);
        each.saturating_mul(decoys) <= errors
    };
    let advice = match crate::reach::least(errors, blocks + 1, fits) {
        least if least == errors => return Ok(()),
        least if least <= blocks => format!("at least {least} errors"),
        _ => format!("at least {decoys} blocks"),
    };
    Err(Error::InvalidInput(format!(
        "{errors} errors in {blocks} blocks are too few to plant {count} codewords, which takes {advice}"
    )))
}

/// The most blocks on which two codewords agree.
fn most_shared(code: &Code) -> usize {
    code.blocks() - code.distance()
}

fn shuffle(items: &mut [usize], stream: &mut RandomStream) {
    for last in (1..items.len()).rev() {
        items.swap(last, stream.below(last as u64 + 1) as usize);
    }
}
