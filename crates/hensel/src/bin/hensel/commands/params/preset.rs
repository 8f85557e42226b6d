//! `hensel params --preset NAME`: what a preset means.

use anyhow::{Context, Result, ensure};
use hensel::code::{Points, ShareLayout};
use hensel::format::{Document, ReadOptions, Writer};
use hensel::ring::RingSize;
use hensel::{Code, GaloisRing, Preset, Vector};
use serde_json::{Value, json};

use crate::arguments::{Global, OutputFormat};
use crate::status::Status;
use crate::summary::{self, Summary};
use crate::view::{Offer, View};

/// The sizes of a code that stands in for all those of a preset. Every preset has room for it.
const SAMPLE_LENGTH: usize = 3;
/// Listed points go on in a pattern, which this many of them show.
const SHOWN_POINTS: usize = 6;
/// No preset's family of rings goes past this degree.
const MAX_FAMILY_DEGREE: usize = 64;

/// Describes a preset that lacks its sizes, or its ring too. `options` has the keys that are given.
pub fn run(
    preset: Preset,
    has_ring: bool,
    options: &ReadOptions,
    global: &Global,
) -> Result<Status> {
    let (view, destination) = View::open(global, Offer::USUAL)?;
    ensure!(
        view.format != OutputFormat::Binary,
        "a preset without its sizes is no code, so write json or text"
    );
    let is_family = preset.needs_ring() && !has_ring;
    let rings = match is_family {
        true => family(preset),
        false => vec![options.ring()?],
    };
    let ring = rings.last().context("the preset has no ring")?;
    let sample = |length: usize| -> Result<Code> {
        let mut options = options.clone().code_key("ring", &ring.to_string())?;
        for (key, size) in [("n", length), ("k", 1), ("parity", length - 1)] {
            options = options.code_key(key, &size.to_string())?;
        }
        options.code(None)?.context("the sizes are given")
    };
    let code = sample(SHOWN_POINTS).or_else(|_| sample(SAMPLE_LENGTH))?;
    let output = if view.format == OutputFormat::Text {
        let mut summary = Summary::blank(view.hex);
        summary.line("preset", format_args!("{preset}: {}", preset.description()));
        for (index, ring) in rings.iter().enumerate() {
            let label = if index == 0 { "ring" } else { "" };
            summary.line(label, format_args!("{ring:#}, modulus {}", modulus(ring)));
        }
        if is_family {
            summary.line("", "--ring chooses the size");
        }
        describe(&mut summary, preset, &code, false);
        summary.line("sizes", "give two of -n, -k and --parity to see the radii");
        summary.finish()
    } else {
        let mut document = json!({"preset": preset.name(), "description": preset.description()});
        let mut keys = keys(&code, view)?;
        let fields = keys.as_object_mut().context("a code is an object")?;
        for sized in ["n", "k", "multipliers"] {
            fields.shift_remove(sized);
        }
        if fields.get("points").is_some_and(Value::is_array) {
            document["first_points"] = fields.shift_remove("points").into();
        }
        if is_family {
            fields.shift_remove("ring");
            fields.shift_remove("modulus");
            let ring = |ring: &GaloisRing| {
                let bits = ring.wide_modulus().into_iter().map(|bit| bit.to_u64());
                json!({"ring": ring.to_string(), "modulus": Vec::from_iter(bits)})
            };
            document["rings"] = rings.iter().map(ring).collect();
        }
        document["code"] = keys;
        format!("{document}\n")
    };
    destination.put(output.as_bytes())?;
    Ok(Status::Done)
}

/// The fields of a family. Its other rings have the same moduli.
fn family(preset: Preset) -> Vec<GaloisRing> {
    let field = |degree| preset.ring(Some(RingSize::new(2, 1, degree).ok()?)).ok();
    let fields = Vec::from_iter((1..=MAX_FAMILY_DEGREE).filter_map(field));
    match fields.len() {
        // It takes any ring, so one example stands for all.
        MAX_FAMILY_DEGREE => Vec::from_iter(GaloisRing::wide("GF(2^127-1)")),
        _ => fields,
    }
}

/// The keys of a code, as a document spells them out.
fn keys(code: &Code, view: View) -> Result<Value> {
    let mut writer = Writer::new(Vec::new(), view.stored_format());
    writer.write(&Document::new(code))?;
    Ok(serde_json::from_slice::<Value>(&writer.finish()?)?["code"].take())
}

/// The modulus of a ring, as `--modulus` takes it.
pub fn modulus(ring: &GaloisRing) -> String {
    let term = |(power, coefficient): (usize, hensel::ring::Natural)| {
        let factor = match coefficient.to_u64() {
            Some(0) => return None,
            Some(1) if power > 0 => String::new(),
            _ if power > 0 => format!("{coefficient}*"),
            _ => coefficient.to_string(),
        };
        Some(match power {
            0 => factor,
            1 => factor + "x",
            _ => format!("{factor}x^{power}"),
        })
    };
    let terms = ring.wide_modulus().into_iter().enumerate().rev();
    Vec::from_iter(terms.filter_map(term)).join(" + ")
}

/// Adds what a preset chooses beside its ring. Unless `is_sized`, the code is a sample.
pub fn describe(summary: &mut Summary, preset: Preset, code: &Code, is_sized: bool) {
    let numbers =
        |vector: &Vector, count: usize| summary::elements(vector, count.min(vector.len()), false);
    let gamma = code
        .gamma()
        .map(|gamma| Vector::from_elements(code.ring(), std::slice::from_ref(gamma)));
    if let (Some(root), Some(Ok(gamma))) = (code.first_root(), gamma) {
        summary.line("gamma", numbers(&gamma, 1).concat());
        summary.line(
            "roots",
            format_args!("a word vanishes at n - k powers of gamma, from gamma^{root} on"),
        );
    } else if *code.point_kind() == Points::Parties {
        summary.line(
            "points",
            "party x has the point whose coefficients are the digits of x",
        );
    } else {
        let is_cut = !is_sized || code.length() > SHOWN_POINTS;
        let points = numbers(code.points(), SHOWN_POINTS).join(" ");
        summary.line("points", points + if is_cut { " ..." } else { "" });
        if preset == Preset::ISA_L_VANDERMONDE {
            summary.line("", "for k = 1; points and multipliers depend on the sizes");
        } else if code.multipliers().is_some() {
            summary.line("", "with multipliers that make the parity a Cauchy matrix");
        }
    }
    if let Some(basis) = code.basis() {
        summary.vector("basis", basis, &[]);
    }
    if code.is_reversed() {
        summary.line("order", "the lowest coefficient comes first");
        summary.line("message", "the last k symbols of its codeword");
    } else if code.is_systematic() {
        summary.line("message", "the first k symbols of its codeword");
    }
    match preset.share_layout() {
        Some(ShareLayout::TrailingByte) => {
            summary.line("share", "hex or base64, whose last byte is x")
        }
        Some(ShareLayout::IndexAndHex) => {
            summary.line("share", "x, a hyphen, and the values in hex")
        }
        Some(ShareLayout::Ssss) => summary.line("share", "x, a hyphen, and x^k + f(x) in hex"),
        Some(ShareLayout::SecretsJs) => summary.line("share", "8, x and the values, in hex"),
        Some(ShareLayout::Gfshare) => summary.line("share", "a file of bytes, named NAME.x"),
        Some(ShareLayout::MpSpdz) => summary.line("share", "Transactions-Pi.data, for x = i + 1"),
        _ => {}
    }
}
