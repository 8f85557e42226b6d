//! `hensel roots`.

use anyhow::{Result, ensure};
use clap::Args;
use hensel_format::Document;
use hensel_format::internal::elements_as_json;
use hensel_poly::Polynomial;
use hensel_ring::Vector;

use crate::arguments::Global;
use crate::batch::{self, Job};
use crate::input::RingInput;
use crate::results::put;
use crate::status::Status;
use crate::summary::{self, Summary, counted};
use crate::view::{Answer, View};

#[derive(Args)]
#[command(after_help = "Examples:
  echo 'x^2 - 1' | hensel roots --ring Z/2^32
  echo '{\"ring\": \"GR(4,2)\", \"polynomial\": [1, 1, 1]}' | hensel roots")]
pub struct Arguments {
    #[command(flatten)]
    input: RingInput,
}

struct Roots {
    max_work: f64,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    batch::run(
        arguments.input.polynomials(global)?,
        &Roots {
            max_work: global.max_work,
        },
        global,
    )
}

impl Job for Roots {
    fn answer(&self, document: &mut Document, _: u64, view: View) -> Result<Answer> {
        let polynomial = Polynomial::new(document.polynomial()?);
        let seconds = hensel_poly::internal::roots_seconds(&polynomial);
        ensure!(
            seconds <= self.max_work,
            "finding the roots needs about {seconds:.1} s of work, above the limit of {} s (max-work)",
            self.max_work
        );
        let roots = polynomial.roots();
        let (cosets, ring) = (roots.cosets(), document.ring().clone());
        let centers = Vector::from_elements(
            &ring,
            &cosets
                .iter()
                .map(|coset| coset.center().clone())
                .collect::<Vec<_>>(),
        )?;
        let entries = elements_as_json(&centers, cosets.len(), view.hex)
            .into_iter()
            .zip(cosets);
        let entries = entries.map(|(center, coset)| {
            format!(
                "{{\"center\":{center},\"precision\":{}}}",
                coset.precision()
            )
        });
        document.insert(
            "roots",
            &format!("[{}]", entries.collect::<Vec<_>>().join(",")),
        )?;
        put(document, "count", &roots.count())?;

        view.answer(!cosets.is_empty(), || {
            let mut summary = Summary::of(document, view.hex);
            match cosets.len() {
                0 => summary.line("roots", "none"),
                count => summary.line(
                    "roots",
                    format_args!("{}, in {}", roots.count(), counted(count, "coset")),
                ),
            }
            for (center, coset) in summary::elements(&centers, cosets.len(), view.hex)
                .into_iter()
                .zip(cosets)
            {
                match coset.precision() {
                    0 => summary.line("", "every element"),
                    exact if exact == ring.precision() => summary.line("", center),
                    precision => summary.line(
                        "",
                        format_args!("{center} + {}^{precision} R", ring.prime()),
                    ),
                }
            }
            Ok(summary.finish())
        })
    }
}
