//! `hensel roots`.

use anyhow::Result;
use clap::Args;
use hensel::Limits;
use hensel::format::Document;
use hensel::poly::Polynomial;

use crate::arguments::Global;
use crate::batch::{self, Job};
use crate::cosets;
use crate::input::RingInput;
use crate::results::put;
use crate::status::Status;
use crate::summary::Summary;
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
        let (found, count) = (roots.cosets(), roots.count());
        cosets::put(document, "roots", found, view.hex)?;
        put(document, "count", &count)?;
        view.answer(!found.is_empty(), || {
            let mut summary = Summary::of(document, view.hex);
            cosets::show(
                &mut summary,
                document,
                ("roots", &count),
                found,
                found.len(),
                view.hex,
            )?;
            Ok(summary.finish())
        })
    }
}
