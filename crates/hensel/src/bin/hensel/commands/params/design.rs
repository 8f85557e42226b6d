//! `hensel params --rate R --gap ε`: choosing a folded code.

use anyhow::{Context, Result, bail, ensure};
use hensel::code::Reach;
use hensel::ring::RingSize;
use hensel::verify::{Folding, Fraction, least_degree};
use serde_json::json;

use super::figure;
use crate::arguments::{Global, OutputFormat};
use crate::input::CodeInput;
use crate::plot_file::Plot;
use crate::status::Status;
use crate::summary::Summary;
use crate::view::{Offer, View};

/// A code of the chosen fold, at least as long as was asked and of at most the rate.
struct Proposal {
    ring: RingSize,
    asked: usize,
    reach: Reach,
}

impl Proposal {
    fn new(length: &str, ring: Option<&str>, rate: &Fraction, fold: usize) -> Result<Self> {
        let asked = length
            .trim()
            .parse()
            .ok()
            .filter(|asked| (1..=1 << 24).contains(asked));
        let asked: usize = asked.with_context(|| {
            format!("-n is {length}, but it must be a count from 1 to the limit of 2^24")
        })?;
        let base = RingSize::parse_wide(ring.unwrap_or("Z/2^64"))?;
        let blocks = asked.div_ceil(fold);
        let n = blocks.saturating_mul(fold);
        ensure!(
            n <= 1 << 24,
            "this gap needs a fold of {fold}, which takes n past the limit of 2^24"
        );
        // A prime past 64 bits has more points than any code needs.
        let prime = base.wide_prime().to_u64();
        let ring = base.with_degree(prime.map_or(Ok(1), |prime| least_degree(prime, n))?)?;
        let fits = |k: usize| {
            format!("{k}/{n}")
                .parse::<Fraction>()
                .is_ok_and(|share| share <= *rate)
        };
        let near = (rate.to_f64() * n as f64) as usize;
        let k = (near.saturating_sub(1)..=near + 1).rfind(|&k| k > 0 && fits(k));
        let k = k.with_context(|| {
            format!("at rate {rate}, a code of length {n} has no room for a message; raise -n")
        })?;
        Ok(Self {
            ring,
            asked,
            reach: Reach::new(blocks, fold, k)?,
        })
    }

    fn length(&self) -> usize {
        self.reach.blocks() * self.reach.fold()
    }
}

pub fn run(
    rate: &Fraction,
    gap: &Fraction,
    input: &CodeInput,
    plot: &Plot,
    global: &Global,
) -> Result<Status> {
    if let Some(argument) = input.beyond_ring_and_length() {
        bail!(
            "--rate and --gap choose the code, so they go with -n and --ring only, not with {argument}"
        );
    }
    let (view, destination) = View::open(global, Offer::USUAL)?;
    ensure!(
        view.format != OutputFormat::Binary,
        "--rate and --gap give no vectors, so write json or text"
    );
    let folding = Folding::least(rate, gap)?;
    let (fold, window) = (folding.fold(), folding.window());
    let proposal = input
        .n
        .as_deref()
        .map(|length| Proposal::new(length, input.base.ring.as_deref(), rate, fold))
        .transpose()?;

    plot.draw(|| match &proposal {
        Some(proposal) => figure::radii(
            format!("n = {}, fold {fold}", proposal.length()),
            &proposal.reach,
            Some(window),
        ),
        None => figure::limit(fold, window, rate.to_f64()),
    })?;
    let output = match view.format {
        OutputFormat::Text => summarize(&folding, proposal.as_ref()),
        _ => {
            let mut document = json!({
                "rate": rate.to_string(),
                "gap": gap.to_string(),
                "fold": fold,
                "window": window,
                "relative_radius": folding.radius().to_string(),
                "list_bound": folding.list_bound(),
                "johnson_suffices": folding.johnson_suffices(),
            });
            if let Some(proposal) = &proposal {
                document["degree"] = proposal.ring.degree().into();
                document["code"] = json!({"ring": proposal.ring.to_string(), "n": proposal.length(), "k": proposal.reach.dimension(), "fold": fold});
                document["radius"] = proposal.reach.radius_at_window(window).into();
            }
            format!("{document}\n")
        }
    };
    plot.finish()?;
    destination.put(output.as_bytes())?;
    Ok(Status::Done)
}

fn summarize(folding: &Folding, proposal: Option<&Proposal>) -> String {
    let mut summary = Summary::blank(false);
    summary.line("fold", folding.fold());
    summary.line("window", folding.window());
    summary.line(
        "radius",
        format_args!(
            "{} of the blocks ({:.1}%)",
            folding.radius(),
            100.0 * folding.radius().to_f64()
        ),
    );
    summary.line("list", format_args!("at most {}", folding.list_bound()));
    if let Some(proposal) = proposal {
        let (reach, n) = (&proposal.reach, proposal.length());
        summary.line(
            "degree",
            format_args!("{}, the least with {n} points", proposal.ring.degree()),
        );
        summary.line(
            "code",
            format_args!(
                "--ring '{}' -n {n} -k {} --fold {}",
                proposal.ring,
                reach.dimension(),
                reach.fold()
            ),
        );
        if let Some(radius) = reach.radius_at_window(folding.window()) {
            summary.line(
                "decode",
                format_args!("--radius {radius}, of {} blocks", reach.blocks()),
            );
        }
        if n != proposal.asked {
            summary.plain(format_args!(
                "\nn was rounded up from {} to a multiple of the fold.",
                proposal.asked
            ));
        }
    }
    if folding.johnson_suffices() {
        summary.plain("\nThis is within the Johnson radius, so an unfolded code reaches it too.");
    }
    summary.finish()
}
