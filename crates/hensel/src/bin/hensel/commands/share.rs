//! `hensel share`.

use anyhow::{Result, ensure};
use clap::Args;
use hensel::format::{Document, Subject};
use hensel::{Limits, Sharing};

use crate::arguments::{Global, OutputFormat};
use crate::batch::{self, Job};
use crate::results::drop_results;
use crate::secrets::{self, SecretInput};
use crate::status::Status;
use crate::view::{Answer, Offer, View};

#[derive(Args)]
#[command(
    after_help = "The secrets come from a file or from standard input, and the randomness from the
operating system. --format text writes one share a row, as recover reads them.

Examples:
  echo 1234 | hensel share --ring 'GF(2^61-1)' -n 9 -k 3 --format text -o shares.txt
  head -c 32 /dev/urandom | hensel share --preset vault -n 5 -k 3 --input bytes --format text"
)]
pub struct Arguments {
    #[command(flatten)]
    input: SecretInput,
    #[arg(long, hide = true)]
    seed: Option<String>,
}

struct Share {
    limits: Limits,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    ensure!(
        arguments.seed.is_none(),
        "share takes no --seed: whoever knew it could tell the secret from one share"
    );
    let feed = arguments.input.feed(Subject::Secrets, global)?;
    let job = Share {
        limits: global.limits(),
    };
    let offer = Offer {
        format: None,
        ..secrets::OFFER
    };
    batch::run(feed, &job, offer, global)
}

impl Job for Share {
    fn answer(&self, document: &mut Document, _: u64, view: View) -> Result<Answer> {
        let sharing = Sharing::new(document.ring(), document.parties()?, document.threshold()?)?;
        let mut secrets = document.secrets()?;
        let shares = sharing.limits(self.limits).share(&secrets);
        secrets.wipe();
        document.set_shares(&shares?)?;
        drop_results(document);
        let mut answer = Answer::of_blocks(true, Vec::new());
        answer.is_share_rows = view.format == OutputFormat::Text;
        if document.threshold()? == 1 {
            answer
                .notes
                .push("warning: with k = 1 every share is the secret itself".into());
        }
        Ok(answer)
    }
}
