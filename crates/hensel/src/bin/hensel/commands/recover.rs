//! `hensel recover`.

mod verdict;

use std::io::{self, IsTerminal};

use anyhow::Result;
use clap::Args;
use hensel::format::{Document, Subject};
use hensel::share::Recovery;
use hensel::{Limits, Natural, Preset, Radius};

use crate::arguments::{Global, OutputFormat};
use crate::batch::Job;
use crate::progress;
use crate::results::drop_results;
use crate::secrets::{self, SecretInput, ShareOutput};
use crate::status::Status;
use crate::stream::Block;
use crate::view::{Answer, View};
use verdict::Verdict;

#[derive(Args)]
#[command(
    after_help = "The exit status is 0 only if exactly one secret fits. The time depends on the shares.

Examples:
  printf '%s\\n' 1,6 2,11 3,18 4,99 5,38 > shares.csv
  hensel recover --ring 'GF(2^61-1)' -k 3 shares.csv
  hensel recover --ring 'GF(2^61-1)' -k 3 shares.csv --reissue 4 --format text
  echo 1234 | hensel share --ring secp256k1 -n 5 -k 2 | hensel recover"
)]
pub struct Arguments {
    /// The most liars. nearest takes the fewest that explain the shares; past the unique radius,
    /// liars who collude can forge that secret [default: the document's radius, or nearest]
    #[arg(
        long,
        value_name = "E|unique|max|nearest",
        allow_negative_numbers = true
    )]
    radius: Option<Radius>,
    /// Make the right shares of these parties. As text, only those are written, and no secret
    #[arg(long, value_name = "X,...", value_delimiter = ',')]
    reissue: Vec<Natural>,
    #[command(flatten)]
    input: SecretInput,
}

struct Recover<'a> {
    arguments: &'a Arguments,
    limits: Limits,
    output: ShareOutput,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let feed = arguments.input.feed(Subject::Shares, global)?;
    let job = Recover {
        arguments,
        limits: global.limits(),
        output: match arguments.reissue.is_empty() {
            true => ShareOutput::default(),
            false => arguments.input.share_output(global),
        },
    };
    job.output.run(feed, &job, secrets::OFFER, global)
}

impl Job for Recover<'_> {
    fn answer(&self, document: &mut Document, _: u64, view: View) -> Result<Answer> {
        let Arguments {
            radius,
            reissue,
            input,
        } = self.arguments;
        anyhow::ensure!(
            reissue.is_empty() || !view.is_bytes(),
            "--format bytes writes only the secret; with --reissue give text or json"
        );
        let radius = match radius {
            Some(radius) => *radius,
            None => document.radius()?.unwrap_or(Radius::Nearest),
        };
        let shares = document.shares()?;
        let recovery = Recovery::of(document.sharing_scheme()?)
            .radius(radius)
            .reissue(reissue);
        let recovery = recovery
            .limits(self.limits)
            .progress(progress::set_fraction);
        let found = recovery.recover(&shares)?;
        drop_results(document);
        document.set_recovered(&found)?;
        let verdict = Verdict {
            found: &found,
            shares: &shares,
            document,
            hides_x: input.preset() == Some(Preset::VAULT),
        };
        let is_text = view.format == OutputFormat::Text;
        let mut remarks = verdict.remarks(view.is_bytes());
        // The summary has these in it, and other output may go unread.
        if !is_text || !reissue.is_empty() {
            remarks.extend(verdict.left_out());
            if is_text || io::stderr().is_terminal() {
                remarks.extend(verdict.wrong_shares());
            }
        }
        let mut answer = match found.candidates() {
            [only] if is_text && !reissue.is_empty() => {
                document.set_shares(only.shares())?;
                self.output.answer(document, view)?
            }
            _ if !reissue.is_empty() && is_text => Answer::of_blocks(false, Vec::new()),
            [only] if view.is_bytes() => {
                let bytes = std::mem::take(&mut *document.bytes_of(only.secrets())?);
                Answer::of_blocks(true, vec![Block::of(bytes)])
            }
            all => view.answer(all.len() == 1, || verdict.summary(view))?,
        };
        let place = match document.line().filter(|_| !document.is_plain()) {
            Some(line) => format!("line {line}: "),
            None => String::new(),
        };
        answer
            .notes
            .extend(remarks.iter().map(|remark| format!("{place}{remark}")));
        Ok(answer)
    }
}
