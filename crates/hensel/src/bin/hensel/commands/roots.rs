//! `hensel roots`.

use anyhow::Result;
use clap::Args;
use hensel::format::Document;
use hensel::format::internal::elements_as_json;
use hensel::poly::Polynomial;
use hensel::{Limits, Vector};

use crate::arguments::Global;
use crate::batch::{self, Job};
use crate::input::RingInput;
use crate::results::put;
use crate::status::Status;
use crate::summary::{self, Summary, counted};
use crate::view::{Answer, Offer, View};

#[derive(Args)]
#[command(after_help = "Examples:
  echo 'x^2 - 1' | hensel roots --ring Z/2^32
  echo 'y^2 + (x + 1)*y + (x)' | hensel roots --ring 'GR(4,2)'
  echo '{\"ring\": \"GR(4,2)\", \"polynomial\": [1, 1, 1]}' | hensel roots")]
pub struct Arguments {
    #[command(flatten)]
    input: RingInput,
}

struct Roots {
    limits: Limits,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    batch::run(
        arguments.input.polynomials(global)?,
        &Roots {
            limits: global.limits(),
        },
        Offer::USUAL,
        global,
    )
}

impl Job for Roots {
    fn answer(&self, document: &mut Document, _: u64, view: View) -> Result<Answer> {
        let polynomial = Polynomial::new(document.polynomial()?);
        let roots = polynomial.roots_within(self.limits.work(), self.limits.memory())?;
        let cosets = roots.cosets();
        let ring = document.ring().clone();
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
                        format_args!("{center} + {}^{precision} R", ring.wide_prime()),
                    ),
                }
            }
            Ok(summary.finish())
        })
    }
}
