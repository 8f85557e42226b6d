//! Sums of products through transforms: the short side once, and the long side piece by piece.

use super::encoding::{Encoding, Factor, Word, run_length};
use super::operands::{Output, Sides, clip};
use super::plan::{Plan, Shape, Strategy};
use super::planes::Planes;
use super::spectrum::{Kept, Layout, Share};
use bytemuck::Pod;
use hensel_arith::Span;
use hensel_kernel::{MIN_TRANSFORM, Part, Transform};
use hensel_runtime::{is_worth_sharing, share};

/// Short pieces are multiplied in one round, until their products reach this size in bytes.
const ROUND_BYTES: usize = 1 << 20;
/// Larger spectra are not kept for a later product.
const MAX_KEPT_BYTES: usize = 64 << 20;

/// Where one piece comes from, and where its product goes.
struct Cut {
    /// The terms of the long side.
    from: usize,
    taken: usize,
    /// The first term of the cyclic product that is wanted, its place in the window, and how many.
    first: usize,
    window: usize,
    len: usize,
}

impl Cut {
    /// Overlap-save cuts the window into pieces, and overlap-add cuts the long factor.
    fn new(shape: &Shape, plan: &Plan, index: usize) -> Self {
        let offset = shape.offset;
        let step = plan.step;
        let at = index * plan.step;
        let (from, taken, window, len) = match plan.strategy {
            Strategy::OverlapSave => {
                let from = (offset + at + 1).saturating_sub(shape.lengths[0]);
                (from, offset + at + step - from, at, step)
            }
            _ => (at, step, at.saturating_sub(offset), usize::MAX),
        };
        let first = offset + window - from;
        Self {
            from,
            taken,
            first,
            window,
            len: len.min(plan.size.saturating_sub(first)),
        }
    }
}

/// One piece of the long side.
struct Piece<'a, E: Encoding> {
    cut: Cut,
    factors: Vec<Factor<'a, E>>,
}

/// The product of one piece for one output.
struct Sum {
    output: usize,
    piece: usize,
}

/// Adds what the `plan.pieces` pieces give to the outputs.
pub(super) fn add_pieces<E: Encoding>(
    encoding: &E,
    outputs: &mut [Output<'_>],
    sides: &Sides<'_>,
    shape: &Shape,
    plan: &Plan,
    mut kept: Option<&mut Kept>,
) {
    let moduli = encoding.transforms().len();
    let wide = encoding.product_planes();
    let planes = encoding.planes() * (shape.entries[0] + plan.pieces * shape.entries[1])
        + wide * plan.pieces * outputs.len();
    // For one plane of one modulus, with its part in all that is not a transform.
    let nanos = plan.nanos / (moduli * planes) as f64;
    let known = kept
        .as_mut()
        .and_then(|kept| kept.take::<Word<E>>(plan.size, moduli));
    let halved = match &known {
        Some((parts, _)) => *parts > 1,
        None => moduli == 1 && plan.size > MIN_TRANSFORM && is_worth_sharing(plan.nanos / 2.0),
    };
    let parts: &[Part] = match halved {
        true => &[Part::Low, Part::High],
        false => &[Part::Whole],
    };
    let new_share = |index: usize| Share {
        encoding,
        modulus: index / parts.len(),
        part: parts[index % parts.len()],
        size: plan.size / parts.len(),
        nanos: nanos / parts.len() as f64,
    };
    let fixed = if known.is_some() {
        Vec::new()
    } else {
        factors(encoding, &sides.short, nanos)
    };
    let mut known = known.into_iter().flat_map(|(_, spectra)| spectra);
    let mut shares =
        Vec::from_iter((0..moduli * parts.len()).map(|i| (new_share(i), known.next())));
    let fixed_bytes =
        moduli * encoding.planes() * sides.short.len() * plan.size * size_of::<Word<E>>();
    let kept = kept.filter(|_| fixed_bytes <= MAX_KEPT_BYTES);
    let is_kept = kept.is_some();

    // With several moduli, two pieces together need less memory than keeping the short side.
    let product_bytes = moduli * wide * outputs.len() * plan.size * size_of::<Word<E>>();
    let round = (ROUND_BYTES / product_bytes).max(1 + usize::from(plan.pieces == 2 && moduli > 1));
    for start in (0..plan.pieces).step_by(round) {
        let end = plan.pieces.min(start + round);
        let cuts = (start..end).map(|index| Cut::new(shape, plan, index));
        let pieces = share(nanos * (end - start) as f64, cuts, |cut| Piece {
            factors: factors(encoding, &clip(&sides.long, cut.from, cut.taken), nanos),
            cut,
        });
        // The products are those of each output in turn, with each piece that adds to it.
        let mut sums = Vec::with_capacity(outputs.len() * pieces.len());
        for (index, output) in outputs.iter().enumerate() {
            let reaching = (0..pieces.len()).filter(|&piece| pieces[piece].reaches(output, sides));
            sums.extend(reaching.map(|piece| Sum {
                output: index,
                piece,
            }));
        }
        let mut products = Planes::new(sums.len() * moduli * wide, plan.size);
        let mut terms = vec![Vec::new(); pieces.len()];
        sums.iter()
            .for_each(|sum| terms[sum.piece].push(outputs[sum.output].terms));

        let mut targets = targets(&mut products, &sums, [moduli, parts.len(), pieces.len()]);
        let jobs = shares.iter_mut().zip(targets.chunks_mut(pieces.len()));
        let round_nanos = plan.nanos * pieces.len() as f64 / plan.pieces as f64;
        share(round_nanos, jobs, |((share, held), targets)| {
            let short = held.take().unwrap_or_else(|| share.forward(&fixed, true));
            for ((piece, terms), targets) in pieces.iter().zip(&terms).zip(targets) {
                if !terms.is_empty() {
                    let long = share.forward(&piece.factors, false);
                    let spectra = if sides.swapped {
                        [&long, &short]
                    } else {
                        [&short, &long]
                    };
                    share.multiply(spectra, terms, std::mem::take(targets));
                }
            }
            *held = (is_kept || end < plan.pieces).then_some(short);
        });
        collect(encoding, outputs, (&sums, &pieces), products, halved, nanos);
    }
    if let Some(kept) = kept {
        let layout = Layout {
            size: plan.size,
            moduli,
            parts: parts.len(),
        };
        kept.put(
            layout,
            shares.into_iter().filter_map(|(_, held)| held).collect(),
        );
    }
}

/// For each share and then each piece, its parts of the planes of the products.
fn targets<'a, W: Pod>(
    products: &'a mut Planes<W>,
    sums: &[Sum],
    [moduli, parts, pieces]: [usize; 3],
) -> Vec<Vec<&'a mut [W]>> {
    let blank = |_| Vec::with_capacity(products.count() / (moduli * pieces));
    let mut targets = Vec::from_iter((0..moduli * parts * pieces).map(blank));
    let wide = products.count() / (moduli * sums.len()).max(1);
    let mut planes = products.all();
    for (sum, modulus) in sums
        .iter()
        .flat_map(|sum| (0..moduli).map(move |modulus| (sum, modulus)))
    {
        for plane in planes.by_ref().take(wide) {
            for (part, share) in plane.chunks_mut(plane.len() / parts).zip(modulus * parts..) {
                targets[share * pieces + sum.piece].push(part);
            }
        }
    }
    targets
}

/// `nanos` is the time for one plane, here and below.
fn factors<'a, E: Encoding>(encoding: &E, side: &[Span<'a>], nanos: f64) -> Vec<Factor<'a, E>> {
    let nanos = match encoding.as_words(side[0]) {
        Some(_) => 0.0,
        None => nanos * encoding.planes() as f64 / 2.0,
    };
    share(nanos * side.len() as f64, side, |&entry| {
        Factor::new(encoding, entry, nanos)
    })
}

impl<E: Encoding> Piece<'_, E> {
    /// Whether it adds anything to an output.
    fn reaches(&self, output: &Output<'_>, sides: &Sides<'_>) -> bool {
        let mut terms = output.terms.iter().map(|&term| sides.indices(term));
        self.cut.len > 0
            && self.cut.window < output.dst.len()
            && terms.any(|[i, j]| !sides.short[i].is_empty() && self.factors[j].len() > 0)
    }
}

/// Adds the products to the outputs.
fn collect<E: Encoding>(
    encoding: &E,
    outputs: &mut [Output<'_>],
    (sums, pieces): (&[Sum], &[Piece<'_, E>]),
    mut products: Planes<Word<E>>,
    halved: bool,
    nanos: f64,
) {
    let count = encoding.transforms().len() * encoding.product_planes();
    let nanos = nanos * count as f64 / 3.0;
    let run = run_length(count);
    let mut planes = Vec::from_iter(products.all());
    let mut planes = &mut planes[..];
    let mut runs = sums.chunk_by(|a, b| a.output == b.output).peekable();
    let jobs = outputs
        .iter_mut()
        .enumerate()
        .filter_map(|(index, output)| {
            let sums = runs.next_if(|sums| sums[0].output == index)?;
            Some((output, sums, planes.split_off_mut(..sums.len() * count)?))
        });
    share(nanos * sums.len() as f64, jobs, |(output, sums, planes)| {
        if halved {
            share(nanos * sums.len() as f64, &mut *planes, |plane| {
                encoding.transforms()[0].unite(plane)
            });
        }
        for (sum, planes) in sums.iter().zip(planes.chunks(count)) {
            let cut = &pieces[sum.piece].cut;
            let end = (cut.window + cut.len).min(output.dst.len());
            let dst = output.dst.slice_mut(cut.window..end);
            share(nanos, dst.chunks(run).enumerate(), |(i, dst)| {
                encoding.join(dst, planes, cut.first + i * run)
            });
        }
    });
}
