//! `hensel demo`. Every figure that it shows comes from a decoder that has just run.

mod example;

use anyhow::Result;
use console::style;
use hensel::Vector;
use hensel::format::Writer;

use crate::arguments::{Global, OutputFormat};
use crate::status::Status;
use crate::summary::{Summary, code_name, counted};
use crate::view::{Offer, View};
use example::Example;

const SYMBOLS_IN_A_LINE: usize = 5;

pub fn run(global: &Global) -> Result<Status> {
    let (view, destination) = View::open(global, Offer::USUAL)?;
    let plain = Example::plain()?;
    let folded = Example::folded()?;
    let liars = Example::liars()?;
    if view.format == OutputFormat::Text {
        let mut summary = Summary::blank(false);
        show_plain(&mut summary, &plain);
        summary.plain("");
        show_folded(&mut summary, &folded);
        summary.plain("");
        show_liars(&mut summary, &liars);
        destination.put(summary.finish().as_bytes())?;
    } else {
        let mut writer = Writer::new(Vec::new(), view.stored_format());
        writer.write(&plain.document(true)?)?;
        writer.write(&folded.document(false)?)?;
        writer.write(&liars.document(false)?)?;
        destination.put(&writer.finish()?)?;
    }
    Ok(Status::Done)
}

/// Each element's coefficients as bytes, highest first.
fn in_hex(vector: &Vector) -> Vec<String> {
    let hex = |element: hensel::Element| {
        let bytes = element.to_bytes().into_iter().rev();
        bytes.map(|byte| format!("{byte:02x}")).collect()
    };
    vector.iter().map(hex).collect()
}

fn show_plain(summary: &mut Summary, example: &Example) {
    let title = format!(
        "Reed-Solomon over {} (symbols in hex)",
        code_name(&example.code)
    );
    summary.plain(style(title).underlined());
    let message = &example.trial.messages()[0];
    summary.line("message", in_hex(message).join(" "));
    let mark = |(at, text): (usize, String)| match example.bad.contains(&at) {
        true => style(text + "*").red().to_string(),
        false => text + " ",
    };
    let symbols = in_hex(example.trial.words()[0].symbols());
    let symbols = Vec::from_iter(symbols.into_iter().enumerate().map(mark));
    for (index, line) in symbols.chunks(SYMBOLS_IN_A_LINE).enumerate() {
        summary.line(
            if index == 0 { "received" } else { "" },
            line.join(" ").trim_end(),
        );
    }
    show_attempts(summary, example, "symbols (*) are wrong", "message");
    for entry in example.list() {
        let own = &entry.messages()[0];
        let remark = if own == message {
            "the one sent"
        } else {
            "a decoy"
        };
        let errors = counted(entry.errors().len(), "error");
        summary.line(
            "",
            format_args!("{}  {errors}, {remark}", in_hex(own).join(" ")),
        );
    }
}

fn show_folded(summary: &mut Summary, example: &Example) {
    let title = format!("Folded Reed-Solomon over {}", code_name(&example.code));
    summary.plain(style(title).underlined());
    summary.line("received", block_map(example));
    show_attempts(summary, example, "blocks (x) are destroyed", "message");
}

fn show_liars(summary: &mut Summary, example: &Example) {
    let code = &example.code;
    let secrets = counted(example.trial.words().len(), "secret");
    let title = format!(
        "Shares of {secrets} over {}, threshold {}",
        code.ring(),
        code.dimension()
    );
    summary.plain(style(title).underlined());
    summary.line("parties", block_map(example));
    show_attempts(summary, example, "parties (x) lie", "secrets");
}

fn block_map(example: &Example) -> String {
    let mark = |block| match example.bad.contains(&block) {
        true => style('x').red().to_string(),
        false => ".".into(),
    };
    (0..example.code.blocks()).map(mark).collect()
}

fn show_attempts(summary: &mut Summary, example: &Example, damage: &str, sent: &str) {
    let blocks = example.code.blocks();
    summary.line(
        "",
        format_args!("{} of the {blocks} {damage}", example.bad.len()),
    );
    for (name, list) in &example.attempts {
        let outcome = match (list.len(), example.is_recovered(list)) {
            (0, _) => style("nothing".into()).red(),
            (size, false) => style(format!("a list of {size}, without the {sent} sent")).red(),
            (1, true) => style(format!("exactly the {sent} sent")).green(),
            (size, true) => style(format!("a list of {size}, with the {sent} sent")).green(),
        };
        summary.line(
            name,
            format_args!("radius {} finds {outcome}", list.radius()),
        );
    }
}
