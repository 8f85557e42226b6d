//! `hensel demo`. Every figure that it shows comes from a decoder that has just run.

mod example;
mod two_orders;

use anyhow::Result;
use console::style;
use hensel::format::Writer;

use crate::arguments::{Global, OutputFormat};
use crate::status::Status;
use crate::summary::{Summary, code_name, counted};
use crate::view::{Offer, View};
use example::Example;
use two_orders::TwoOrders;

/// The characters that fit beside a label on a screen of 80 columns.
const LINE_WIDTH: usize = 68;

pub fn run(global: &Global) -> Result<Status> {
    let (view, destination) = View::open(global, Offer::USUAL)?;
    let ring = Example::over_a_ring()?;
    let folded = Example::folded()?;
    let liars = Example::liars()?;
    if view.format == OutputFormat::Text {
        let mut summary = Summary::blank(false);
        show_orders(&mut summary, &TwoOrders::new()?);
        summary.plain("");
        show_ring(&mut summary, &ring);
        summary.plain("");
        show_folded(&mut summary, &folded);
        summary.plain("");
        show_liars(&mut summary, &liars);
        destination.put(summary.finish().as_bytes())?;
    } else {
        let mut writer = Writer::new(Vec::new(), view.stored_format());
        writer.write(&ring.document(true)?)?;
        writer.write(&folded.document(false)?)?;
        writer.write(&liars.document(false)?)?;
        destination.put(&writer.finish()?)?;
    }
    Ok(Status::Done)
}

fn show_orders(summary: &mut Summary, orders: &TwoOrders) {
    let (n, k) = (orders.code.length(), orders.code.dimension());
    let title = format!(
        "A damaged block of a QR code: {k} letters and {} bytes of parity",
        n - k
    );
    summary.plain(style(title).underlined());
    let letters = String::from_utf8_lossy(&orders.block[..k]);
    summary.line(
        "received",
        format_args!("\"{letters}\", and parity that is damaged too"),
    );
    for (name, list) in &orders.attempts {
        let outcome = match list.len() {
            0 => style("nothing".into()).red(),
            size => style(format!("exactly {}:", counted(size, "message"))).green(),
        };
        summary.line(
            name,
            format_args!("radius {} finds {outcome}", list.radius()),
        );
        for entry in list.iter() {
            let letters = entry.message().to_bytes();
            let letters = String::from_utf8_lossy(&letters);
            let wrong = entry.errors().len();
            summary.line(
                "",
                format_args!("\"{letters}\", if {wrong} of the {n} bytes are wrong"),
            );
        }
    }
}

fn show_ring(summary: &mut Summary, example: &Example) {
    let title = format!("Reed-Solomon over the ring {}", code_name(&example.code));
    summary.plain(style(title).underlined());
    show_damage(summary, example, "received", "symbols (x) are wrong");
    show_attempts(summary, example, "message");
}

fn show_folded(summary: &mut Summary, example: &Example) {
    let title = format!("Folded Reed-Solomon over {}", code_name(&example.code));
    summary.plain(style(title).underlined());
    show_damage(summary, example, "received", "blocks (x) are destroyed");
    show_attempts(summary, example, "message");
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
    show_damage(summary, example, "parties", "parties (x) lie");
    show_attempts(summary, example, "secrets");
}

/// Draws one character for each block, and counts the bad ones.
fn show_damage(summary: &mut Summary, example: &Example, label: &str, damage: &str) {
    let mark = |block| match example.bad.contains(&block) {
        true => style('x').red().to_string(),
        false => ".".into(),
    };
    let blocks = example.code.blocks();
    let map = String::from_iter((0..blocks).map(mark));
    let count = format!("{} of the {blocks} {damage}", example.bad.len());
    if blocks + count.len() <= LINE_WIDTH {
        summary.line(label, format_args!("{map}  {count}"));
    } else {
        summary.line(label, map);
        summary.line("", count);
    }
}

fn show_attempts(summary: &mut Summary, example: &Example, sent: &str) {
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
