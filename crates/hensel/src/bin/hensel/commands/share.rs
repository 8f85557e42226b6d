//! `hensel share`.

use anyhow::{Result, ensure};
use clap::Args;
use hensel::format::{Document, Subject};
use hensel::{Limits, Sharing};

use crate::arguments::Global;
use crate::batch::Job;
use crate::results::drop_results;
use crate::secrets::{self, SecretInput, ShareOutput};
use crate::status::Status;
use crate::view::{Answer, Offer, View};

#[derive(Args)]
#[command(
    after_help = "The secrets come from a file or from standard input, and the randomness from the
operating system. --format text writes one share a row, as recover reads them. With the
preset gfshare, -o starts the name of each share's file; with mp-spdz it is their directory.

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
    output: ShareOutput,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    ensure!(
        arguments.seed.is_none(),
        "share takes no --seed: whoever knew it could tell the secret from one share"
    );
    let feed = arguments.input.feed(Subject::Secrets, global)?;
    let job = Share {
        limits: global.limits(),
        output: arguments.input.share_output(global),
    };
    let offer = Offer {
        format: None,
        ..secrets::OFFER
    };
    job.output.run(feed, &job, offer, global)
}

impl Job for Share {
    fn answer(&self, document: &mut Document, _: u64, view: View) -> Result<Answer> {
        let sharing = Sharing::of(document.sharing_scheme()?, document.parties()?)?;
        let mut secrets = document.secrets()?;
        let shares = sharing.limits(self.limits).share(&secrets);
        secrets.wipe();
        document.set_shares(&shares?)?;
        drop_results(document);
        let mut answer = self.output.answer(document, view)?;
        if document.threshold()? == 1 {
            answer
                .notes
                .push("warning: with k = 1 every share is the secret itself".into());
        }
        Ok(answer)
    }
}
