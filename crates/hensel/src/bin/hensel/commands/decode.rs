//! `hensel decode`.

use std::sync::Arc;

use anyhow::Result;
use clap::Args;
use hensel_code::{List, Radius, Word};
use hensel_format::{Document, Subject};

use crate::arguments::Global;
use crate::batch::{self, Job, Numbered};
use crate::decoders::{Choice, Decoder, Decoders};
use crate::input::CodeInput;
use crate::progress;
use crate::results::drop_results;
use crate::status::Status;
use crate::summary::{Summary, counted, erased_blocks, unit};
use crate::view::{Answer, View};

/// Words are decoded together only while their worst cases add up to no more than this.
const QUICK_SECONDS: f64 = 0.05;

#[derive(Args)]
#[command(after_help = "Examples:
  echo '[7, 8, 2, 2, 6, 1, 2, 9, 6, 10]' |
    hensel decode --ring 'GF(13)' -k 3 --points 0,1,2,3,4,5,6,7,8,9
  hensel encode --ring 'GR(2^64,8)' -n 255 -k 64 --random |
    hensel corrupt --errors 115 | hensel decode")]
pub struct Arguments {
    #[command(flatten)]
    choice: Choice,
    /// Leave the word and the message out of the output
    #[arg(long)]
    brief: bool,
    #[command(flatten)]
    input: CodeInput,
}

struct Decode {
    /// The flag, which wins over a document's radius.
    radius: Option<Radius>,
    brief: bool,
    decoders: Decoders,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let decoders = Decoders::new(arguments.choice.algorithm, global.limits());
    let job = Decode {
        radius: arguments.choice.radius,
        brief: arguments.brief,
        decoders,
    };
    batch::run(
        arguments.input.documents(Subject::Word, global)?,
        &job,
        global,
    )
}

impl Decode {
    fn radius(&self, document: &Document) -> Result<Radius> {
        Ok(match self.radius {
            Some(radius) => radius,
            None => document.radius()?.unwrap_or(Radius::Default),
        })
    }

    fn decoder(&self, document: &Document) -> Result<Arc<Decoder>> {
        self.decoders.get(document.code()?, self.radius(document)?)
    }

    /// Whether one decoder serves both documents.
    fn are_alike(&self, first: &Document, second: &Document) -> bool {
        first.code().ok() == second.code().ok()
            && self.radius(first).ok() == self.radius(second).ok()
    }

    /// The words of the leading documents, if there are several that one decoder is sure to do quickly.
    fn quick_words(&self, documents: &[Numbered]) -> Option<(Arc<Decoder>, Vec<Word>)> {
        let [(_, first), _, ..] = documents else {
            return None;
        };
        let decoder = self.decoder(first).ok()?;
        let mut words: Vec<Word> = Vec::new();
        let mut each = 0.0;
        let mut seconds = 0.0;
        for (_, document) in documents {
            let Some(Ok(word)) = self.are_alike(first, document).then(|| document.word()) else {
                break;
            };
            if words.last().map(Word::erasures) != Some(word.erasures()) {
                each = decoder.estimated_seconds(&word).unwrap_or(0.0);
            }
            seconds += each;
            if seconds > QUICK_SECONDS {
                break;
            }
            words.push(word);
        }
        (words.len() > 1).then_some((decoder, words))
    }

    fn record(
        &self,
        document: &mut Document,
        word: &Word,
        list: List,
        view: View,
    ) -> Result<Answer> {
        let answer = view.answer(!list.entries().is_empty(), || {
            summarize(document, word, &list, view)
        })?;
        drop_results(document);
        document.set_list(list)?;
        if self.brief {
            document.remove("word");
            document.remove("message");
        }
        Ok(answer)
    }
}

impl Job for Decode {
    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        let word = document.word()?;
        // Only the first document may be alone, and so have the progress bar to itself.
        let list = match index {
            0 => self
                .decoders
                .build(
                    document.code()?,
                    self.radius(document)?,
                    Some(progress::set_fraction),
                )?
                .decode(&word)?,
            _ => self.decoder(document)?.decode(&word)?,
        };
        self.record(document, &word, list, view)
    }

    fn answer_some(&self, documents: &mut [Numbered], view: View) -> Vec<Result<Answer>> {
        let Some((decoder, words)) = self.quick_words(documents) else {
            let (index, document) = &mut documents[0];
            return vec![self.answer(document, *index, view)];
        };
        let lists = decoder.decode_batch(&words);
        let decoded = documents.iter_mut().zip(&words).zip(lists);
        decoded
            .map(|(((_, document), word), list)| self.record(document, word, list?, view))
            .collect()
    }
}

fn summarize(document: &Document, word: &Word, list: &List, view: View) -> Result<String> {
    /// Entries shown. The JSON output has the rest.
    const SHOWN: usize = 20;
    let code = document.code()?;
    let mut summary = Summary::of(document, view.hex);
    let erased = erased_blocks(code, word).len();
    let erasures = if erased == 0 {
        String::new()
    } else {
        format!(" ({erased} more erased)")
    };
    let among = format!(
        "{} of {}{erasures}",
        list.radius(),
        counted(code.blocks() - erased, unit(code))
    );
    let reach = code.reach(word)?;
    summary.line(
        "radius",
        format_args!("{among}; unique decoding reaches {}", reach.unique()),
    );
    match list.entries().len() {
        0 if list.radius() < reach.max() => {
            summary.line(
                "list",
                format_args!(
                    "empty: no message is that close; --radius goes up to {}",
                    reach.max()
                ),
            );
        }
        0 => summary.line("list", "empty: no message is that close"),
        size => summary.line("list", counted(size, "message")),
    }
    let sent = document.message().ok();
    for (index, entry) in list.entries().iter().enumerate().take(SHOWN) {
        let remark = if sent.as_ref() == Some(entry.message()) {
            "; this is the document's message"
        } else {
            ""
        };
        summary.plain("");
        summary.line(
            &format!("list[{index}]"),
            format_args!("{}{remark}", counted(entry.errors().len(), "error")),
        );
        summary.vector("message", entry.message(), &[]);
        summary.positions("errors", entry.errors());
    }
    if list.entries().len() > SHOWN {
        summary.plain(format_args!(
            "\n... and {} more; --format json gives all",
            list.entries().len() - SHOWN
        ));
    }
    if sent.is_some_and(|sent| list.entries().iter().all(|entry| *entry.message() != sent)) {
        summary.plain("\nThe document's message is not in the list.");
    }
    Ok(summary.finish())
}
