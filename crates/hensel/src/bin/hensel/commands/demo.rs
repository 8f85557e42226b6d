//! `hensel demo`. Every figure that it shows comes from a decoder that has just run.

use anyhow::Result;
use console::style;
use hensel_code::{Channel, Code, List, Reach, Valuation, Word};
use hensel_format::{Document, Writer};
use hensel_frs::Decoder;
use hensel_ring::{Element, RandomStream, Vector};
use serde_json::json;

use super::simulate::adversary;
use crate::arguments::{Global, OutputFormat};
use crate::destination::{Audience, Destination};
use crate::results::put;
use crate::status::Status;
use crate::summary::{Summary, code_name, counted};
use crate::view::View;

/// A message, what became of its codeword, and what decoders make of that.
struct Example {
    code: Code,
    message: Vector,
    codeword: Word,
    word: Word,
    bad: Vec<usize>,
    attempts: Vec<(&'static str, List)>,
}

impl Example {
    fn new(code: Code, errors: usize, decoys: usize) -> Result<Self> {
        let stream = &mut RandomStream::new("demo", 1, 0);
        let message = Vector::random(code.ring(), code.dimension(), stream);
        let codeword = code.encode(&message)?;
        let word = Channel::new(errors).corrupt(&code, &codeword, stream)?;
        let word = adversary::plant(&code, &codeword, word, decoys, Valuation::Uniform, stream)?;
        let reach = Reach::new(code.blocks(), code.fold(), code.dimension())?;
        let radii = match code.fold() {
            1 => vec![("unique", reach.unique()), ("list", errors)],
            _ => vec![
                ("unique", reach.unique()),
                ("Johnson", reach.johnson()),
                ("folded", errors),
            ],
        };
        let attempt =
            |(name, radius): (_, usize)| Ok((name, Decoder::new(&code, radius)?.decode(&word)?));
        let attempts = radii.into_iter().map(attempt).collect::<Result<_>>()?;
        Ok(Self {
            bad: code.differences(&codeword, &word)?,
            code,
            message,
            codeword,
            word,
            attempts,
        })
    }

    fn is_recovered(&self, list: &List) -> bool {
        list.entries()
            .iter()
            .any(|entry| *entry.message() == self.message)
    }

    fn show_attempts(&self, summary: &mut Summary) {
        for (name, list) in &self.attempts {
            let outcome = match (list.entries().len(), self.is_recovered(list)) {
                (0, _) => style("nothing".into()).red(),
                (size, false) => style(format!(
                    "{}, but not the one sent",
                    counted(size, "message")
                ))
                .red(),
                (1, true) => style("exactly the message sent".into()).green(),
                (size, true) => style(format!("{size} messages, the one sent among them")).green(),
            };
            summary.line(
                name,
                format_args!("radius {} finds {outcome}", list.radius()),
            );
        }
    }

    /// The example as a document. Only a short one carries its vectors, ready for `hensel verify`.
    fn document(&self, with_vectors: bool) -> Result<Document> {
        let mut document = Document::new(&self.code);
        if let Some((_, list)) = self.attempts.last().filter(|_| with_vectors) {
            document.set_message(&self.message)?;
            document.set_word(&self.word)?;
            document.set_list(list.clone())?;
        }
        let attempts = self.attempts.iter().map(|(name, list)| {
            json!({"decoder": name, "radius": list.radius(), "list_size": list.entries().len(), "recovered": self.is_recovered(list)})
        });
        put(&mut document, "errors", &self.bad.len())?;
        put(&mut document, "attempts", &attempts.collect::<Vec<_>>())?;
        Ok(document)
    }
}

pub fn run(global: &Global) -> Result<Status> {
    let destination = Destination::open(global.output.as_deref(), Audience::Usual)?;
    let view = View::new(global, &destination, false)?;
    let plain = Example::new(Code::new(&"GR(2^8,4)".parse()?, 15, 3)?, 9, 1)?;
    let folded = Example::new(
        Code::builder(&"GR(2^64,12)".parse()?, 4032, 1008)
            .fold(64)
            .build()?,
        40,
        0,
    )?;
    if view.format == OutputFormat::Text {
        destination.put(story(&plain, &folded).as_bytes())?;
    } else {
        let mut writer = Writer::new(Vec::new(), view.stored_format());
        writer.write(&plain.document(true)?)?;
        writer.write(&folded.document(false)?)?;
        destination.put(&writer.finish()?)?;
    }
    Ok(Status::Done)
}

fn story(plain: &Example, folded: &Example) -> String {
    let hex = |element: Element| {
        element
            .coefficients()
            .iter()
            .rev()
            .map(|byte| format!("{byte:02x}"))
            .collect::<String>()
    };
    let row = |vector: &Vector| vector.iter().map(hex).collect::<Vec<_>>().join(" ");
    let mut summary = Summary::blank(false);

    summary.plain(
        style(format!(
            "Reed-Solomon over {} (symbols in hex)",
            code_name(&plain.code)
        ))
        .underlined(),
    );
    summary.line("message", row(&plain.message));
    for (label, word, bad) in [
        ("sent", &plain.codeword, &[][..]),
        ("received", &plain.word, &plain.bad),
    ] {
        let symbols = word.symbols().iter().map(hex).enumerate();
        let symbols: Vec<_> = symbols
            .map(|(at, text)| {
                if bad.contains(&at) {
                    style(text + "*").red()
                } else {
                    style(text + " ")
                }
                .to_string()
            })
            .collect();
        for (index, line) in symbols.chunks(5).enumerate() {
            summary.line(
                if index == 0 { label } else { "" },
                line.join(" ").trim_end(),
            );
        }
    }
    summary.line(
        "",
        format_args!(
            "{} of the {} symbols (*) are wrong",
            plain.bad.len(),
            plain.code.length()
        ),
    );
    plain.show_attempts(&mut summary);
    for entry in plain
        .attempts
        .last()
        .iter()
        .flat_map(|(_, list)| list.entries())
    {
        let remark = if *entry.message() == plain.message {
            "the one sent"
        } else {
            "a planted decoy"
        };
        summary.line(
            "",
            format_args!(
                "{}  {}, {remark}",
                row(entry.message()),
                counted(entry.errors().len(), "error")
            ),
        );
    }

    summary.plain("");
    summary.plain(
        style(format!(
            "Folded Reed-Solomon over {}",
            code_name(&folded.code)
        ))
        .underlined(),
    );
    let blocks = (0..folded.code.blocks()).map(|block| {
        if folded.bad.contains(&block) {
            style('x').red()
        } else {
            style('.')
        }
        .to_string()
    });
    summary.line("received", blocks.collect::<String>());
    summary.line(
        "",
        format_args!(
            "{} of the {} blocks (x) are destroyed",
            folded.bad.len(),
            folded.code.blocks()
        ),
    );
    folded.show_attempts(&mut summary);
    summary.finish()
}
