//! Errors that are chosen to bring other codewords close.

use hensel_code::{Code, Error, Valuation, Word};
use hensel_poly::Polynomial;
use hensel_ring::{Element, GaloisRing, RandomStream, Vector};

/// How often a decoy is drawn again to differ from the others. A tiny ring may have too few.
const MAX_DRAWS: usize = 64;

/// Rewrites the bad blocks of `received` so that up to `decoys` other tuples of codewords agree with
/// it as often as `sent` does. The bad blocks stay the same ones, and stay bad in every symbol.
///
/// Two codewords can share c = ⌈k/m⌉ − 1 blocks. Each decoy is the codeword plus g·Z, where Z vanishes
/// on c good blocks, so it needs only t − c bad blocks of its own to reach agreement t. Z is a unit at
/// every other point, so the errors have the valuation of the constant g, of which each word has its own.
pub(super) fn plant(
    code: &Code,
    sent: &[Word],
    received: &[Word],
    decoys: usize,
    valuation: Valuation,
    stream: &mut RandomStream,
) -> Result<Vec<Word>, Error> {
    let ring = code.ring();
    let fold = code.fold();
    let positions = |blocks: &[usize]| {
        Vec::from_iter(
            blocks
                .iter()
                .flat_map(|block| block * fold..(block + 1) * fold),
        )
    };
    let erasures = received[0].erasures();
    let mut bad = code.differences(&sent[0], &received[0])?;
    let is_good = |block: &usize| {
        bad.binary_search(block).is_err() && erasures.binary_search(&(block * fold)).is_err()
    };
    let mut good = Vec::from_iter((0..code.blocks()).filter(is_good));
    shuffle(&mut good, stream);
    shuffle(&mut bad, stream);
    let (shared, own) = good.split_at(good.len().min((code.dimension() - 1) / fold));
    let roots = Vec::from_iter(
        positions(shared)
            .into_iter()
            .filter_map(|at| code.points().get(at)),
    );
    let direction = vanishing(ring, &roots);

    let mut symbols = Vec::from_iter(received.iter().map(|word| word.symbols().clone()));
    let mut taken: Vec<Vec<Element>> = Vec::new();
    for (decoy, blocks) in bad.chunks(own.len().max(1)).take(decoys).enumerate() {
        let mut draw =
            || Vec::from_iter(sent.iter().map(|_| factor(ring, valuation, decoy, stream)));
        let Some(factors) = (0..MAX_DRAWS)
            .map(|_| draw())
            .find(|draw| !taken.contains(draw))
        else {
            break;
        };
        for ((symbols, sent), factor) in symbols.iter_mut().zip(sent).zip(&factors) {
            let offset = code.message(&direction.coefficients().scale(factor)?)?;
            let decoy = sent.symbols().add(code.encode(&offset)?.symbols())?;
            for at in positions(blocks) {
                decoy
                    .get(at)
                    .map(|symbol| symbols.set(at, &symbol))
                    .transpose()?;
            }
        }
        taken.push(factors);
    }
    let erase = |symbols| Word::with_erasures(symbols, erasures);
    symbols.into_iter().map(erase).collect()
}

/// The product of X − root.
fn vanishing(ring: &GaloisRing, roots: &[Element]) -> Polynomial {
    let of = |coefficients: &[Element]| {
        Polynomial::new(
            Vector::from_elements(ring, coefficients).expect("the roots are in the ring"),
        )
    };
    match roots {
        [] => of(&[ring.one()]),
        [root] => of(&[root.neg(), ring.one()]),
        _ => {
            let (left, right) = roots.split_at(roots.len() / 2);
            let product = vanishing(ring, left).mul(&vanishing(ring, right));
            product.expect("the factors are over one ring")
        }
    }
}

/// A random non-zero element with the valuation asked for. Layered decoys start at valuation 1.
fn factor(
    ring: &GaloisRing,
    valuation: Valuation,
    decoy: usize,
    stream: &mut RandomStream,
) -> Element {
    let power = match valuation {
        Valuation::Exactly(power) => Some(power),
        Valuation::Layered => Some(((decoy + 1) % ring.precision() as usize) as u32),
        _ => None,
    };
    loop {
        let draw = Vector::random(ring, 1, stream).get(0);
        let draw = draw.expect("one element was drawn");
        match power {
            None if !draw.is_zero() => return draw,
            Some(power) if draw.is_unit() => {
                // In a field p is no element, and the power is 0.
                let prime = ring.wide_element(&[ring.wide_prime()]);
                return draw * prime.unwrap_or_else(|_| ring.zero()).pow(power.into());
            }
            _ => {}
        }
    }
}

fn shuffle(items: &mut [usize], stream: &mut RandomStream) {
    for last in (1..items.len()).rev() {
        items.swap(last, stream.below(last as u64 + 1) as usize);
    }
}
