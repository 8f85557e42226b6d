//! The keys that may stand in place of `word`, and how they are read from JSON and printed.
//!
//! They are called *evidence* here: `candidates` with their `weights`, or soft values as `llr`,
//! `scores`, or `hard` with `reliability`. A document that has a word passes them on unread.

use bytes::Bytes;

use crate::binary::payload::{Cost, EvidenceKind, Weights};
use crate::code::setting::Setting;
use crate::json::nested::{append_reals, for_each_item};
use crate::json::print::Printer;
use crate::json::scan::{Object, Scanner, Value};
use crate::json::values;
use crate::subject::Subject;
use crate::value::packed::{Packed, Packer};

/// One of the keys.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Candidates,
    Weights,
    Llr,
    Scores,
    Hard,
    Reliability,
}

impl Part {
    pub const ALL: [Self; 6] = [
        Self::Candidates,
        Self::Weights,
        Self::Llr,
        Self::Scores,
        Self::Hard,
        Self::Reliability,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Candidates => "candidates",
            Self::Weights => "weights",
            Self::Llr => "llr",
            Self::Scores => "scores",
            Self::Hard => "hard",
            Self::Reliability => "reliability",
        }
    }
}

impl EvidenceKind {
    /// The keys that a document of this kind reads. All but `weights` must be there.
    pub fn parts(self) -> &'static [Part] {
        match self {
            Self::Candidates => &[Part::Candidates, Part::Weights],
            Self::Llr => &[Part::Llr],
            Self::Scores => &[Part::Scores],
            Self::Reliability => &[Part::Hard, Part::Reliability],
        }
    }

    /// The keys without which a document of this kind cannot be decoded.
    pub fn required(self) -> impl Iterator<Item = Part> {
        (self.parts().iter().copied()).filter(|&part| part != Part::Weights)
    }

    /// What an object that is read for `subject` has in place of a word, if anything.
    pub fn of(object: Object, subject: Subject) -> Result<Option<Self>, String> {
        if subject != Subject::Word || object.has_any(&["word", "words"]) {
            return Ok(None);
        }
        let all = [Self::Candidates, Self::Llr, Self::Scores, Self::Reliability];
        let mut present = all.into_iter().filter_map(|kind| {
            let mut names = kind.required().map(Part::name);
            Some((kind, names.find(|name| object.has_any(&[name]))?))
        });
        match (present.next(), present.next()) {
            (Some((_, first)), Some((_, second))) => Err(format!(
                "the document has both `{first}` and `{second}` in place of `word`; keep one"
            )),
            (first, _) => Ok(first.map(|(kind, _)| kind)),
        }
    }

    /// The same for a reader that wants only the radii, which depend on candidates alone.
    pub fn for_parameters(object: Object) -> Option<Self> {
        let kind = Self::of(object, Subject::Word).ok()?;
        kind.filter(|&kind| kind == Self::Candidates)
    }
}

/// The values of the keys of one [`EvidenceKind`] that have been read.
#[derive(Clone)]
pub(crate) struct Evidence {
    pub kind: EvidenceKind,
    /// The number of candidates in each block, and the symbols of all candidates.
    pub candidates: Option<(Vec<usize>, Bytes)>,
    pub weights: Option<Weights>,
    pub hard: Option<Packed>,
    /// `llr`, `reliability`, or one row of `scores` after another.
    pub reals: Option<Vec<f64>>,
}

impl Evidence {
    pub fn empty(kind: EvidenceKind) -> Box<Self> {
        Box::new(Self {
            kind,
            candidates: None,
            weights: None,
            hard: None,
            reals: None,
        })
    }

    pub fn has(&self, part: Part) -> bool {
        match part {
            Part::Candidates => self.candidates.is_some(),
            Part::Weights => self.weights.is_some(),
            Part::Hard => self.hard.is_some(),
            Part::Llr | Part::Scores | Part::Reliability => self.reals.is_some(),
        }
    }

    pub fn clear(&mut self, part: Part) {
        match part {
            Part::Candidates => self.candidates = None,
            Part::Weights => self.weights = None,
            Part::Hard => self.hard = None,
            Part::Llr | Part::Scores | Part::Reliability => self.reals = None,
        }
    }

    /// Reads the value of one key.
    pub fn read(
        &mut self,
        part: Part,
        value: Value,
        setting: &Setting,
        memory: u64,
    ) -> Result<(), String> {
        let named = |cause| format!("{}{cause}", part.name());
        match part {
            Part::Candidates => self.candidates = Some(candidates(value, setting, memory)?),
            Part::Weights if value.json == "null" => {}
            Part::Weights => self.weights = Some(weights(value).map_err(named)?),
            Part::Hard => {
                let hard = values::vector("hard", value, &setting.layout, memory)?;
                setting.check_word_length(hard.bytes.len() / setting.layout.size)?;
                self.hard = Some(hard);
            }
            Part::Llr | Part::Scores | Part::Reliability => {
                let mut reals = Vec::new();
                let has_rows = part == Part::Llr && values::first_row_length(value).is_some();
                match has_rows || part == Part::Scores {
                    true => append_rows(value, row_length(self.kind, setting)?, &mut reals),
                    false => append_reals(value, &mut reals),
                }
                .map_err(named)?;
                check_reals(self.kind, &reals, setting)?;
                self.reals = Some(reals);
            }
        }
        Ok(())
    }

    /// Appends the keys, each after a comma.
    pub fn print(&self, printer: &mut Printer, setting: &Setting) {
        let Ok(code) = setting.code() else { return };
        if let Some((counts, symbols)) = &self.candidates {
            let mut candidates = symbols.chunks_exact(code.fold() * setting.layout.size);
            printer.text(",\"candidates\":");
            printer.array(counts, |printer, &count| {
                let own = candidates.by_ref().take(count);
                printer.array(own, |printer, candidate| match code.fold() {
                    1 => printer.element(candidate),
                    _ => printer.vector("", candidate, &[]),
                });
            });
        }
        if let Some(Weights { counts, values }) = &self.weights {
            let mut weights = values.iter().copied();
            printer.text(",\"weights\":");
            printer.array(counts, |printer, &count| {
                printer.array(weights.by_ref().take(count), Printer::decimal);
            });
        }
        if let Some(hard) = &self.hard {
            printer.vector(",\"hard\":", &hard.bytes, &hard.erasures);
        }
        let Some(reals) = &self.reals else { return };
        let row = |printer: &mut Printer, row: &[f64]| {
            printer.array(row.iter().copied(), Printer::real);
        };
        for text in [",\"", real_key(self.kind), "\":"] {
            printer.text(text);
        }
        match self.kind {
            EvidenceKind::Scores => printer.array(reals.chunks(reals.len() / code.length()), row),
            _ => row(printer, reals),
        }
    }
}

impl Cost {
    /// Appends `cost`, and `proved` for a soft search, each after a comma.
    pub fn print(self, printer: &mut Printer) {
        printer.text(",\"cost\":");
        match self {
            Self::Candidates(cost) => printer.decimal(cost),
            Self::Soft { cost, proved } => {
                printer.real(cost);
                printer.text(",\"proved\":");
                printer.text(if proved { "true" } else { "false" });
            }
        }
    }
}

fn candidates(value: Value, setting: &Setting, memory: u64) -> Result<(Vec<usize>, Bytes), String> {
    let (code, layout) = (setting.code()?, &setting.layout);
    if let Some(lists) = value.items {
        (code.check_candidate_lists(lists)).map_err(|error| error.to_string())?;
    }
    let (mut counts, mut symbols) = (Vec::new(), Packer::new(layout));
    let mut symbol = |symbol: Value| {
        if symbol.json == "null" {
            return Err(" is null; for an erasure, leave the whole list empty".into());
        }
        layout.check_memory(": the key", symbols.count() + 1, memory)?;
        values::element(&mut Scanner::new(symbol.json), layout, symbols.slot())
    };
    let mut candidate = |candidate: Value| match code.fold() {
        1 => symbol(candidate),
        fold => match for_each_item(candidate, "the symbols of a block", &mut symbol)? {
            count if count == fold => Ok(()),
            count => Err(format!(" has {count} symbols, but the fold is {fold}")),
        },
    };
    let list = |list: Value| {
        counts.push(match list.json {
            "null" => 0,
            _ => for_each_item(list, "candidates, even if there is one", &mut candidate)?,
        });
        Ok(())
    };
    for_each_item(value, "lists", list).map_err(|cause| format!("candidates{cause}"))?;
    Ok((counts, symbols.finish().bytes))
}

fn weights(value: Value) -> Result<Weights, String> {
    let (mut counts, mut values) = (Vec::new(), Vec::new());
    let mut weight = |item: Value| {
        let weight = values::count("", item.json).ok();
        let weight = weight.and_then(|weight| u32::try_from(weight).ok());
        values.push(weight.ok_or_else(|| {
            let reason = format_args!(
                "but a weight is an integer from 1 to {}; scale the weights and round them",
                u32::MAX
            );
            crate::quoting::Privacy::Open.bad_value("", item.json, reason)
        })?);
        Ok(())
    };
    for_each_item(value, "lists", |list| {
        counts.push(match list.json {
            "null" => 0,
            _ => for_each_item(list, "weights", &mut weight)?,
        });
        Ok(())
    })?;
    Ok(Weights { counts, values })
}

fn append_rows(rows: Value, length: usize, out: &mut Vec<f64>) -> Result<usize, String> {
    for_each_item(rows, "rows", |row| match append_reals(row, out)? {
        count if count == length => Ok(()),
        count => Err(format!(
            " has {count} numbers, but a symbol of this field needs {length}"
        )),
    })
}

/// The key that holds the real numbers of soft values.
fn real_key(kind: EvidenceKind) -> &'static str {
    kind.parts().last().map_or("", |part| part.name())
}

/// The count of real numbers for one symbol.
fn row_length(kind: EvidenceKind, setting: &Setting) -> Result<usize, String> {
    let (ring, layout) = (&setting.ring, &setting.layout);
    match kind {
        EvidenceKind::Candidates => Ok(0),
        EvidenceKind::Reliability => Ok(1),
        EvidenceKind::Llr if layout.max == 1 => Ok(ring.degree()),
        EvidenceKind::Llr => Err(format!(
            "llr holds bits, so it needs a field GF(2^m), but the ring is {ring}; give `scores`, \
             or `hard` with `reliability`"
        )),
        EvidenceKind::Scores => (layout.max.checked_add(1))
            .and_then(|base| base.checked_pow(ring.degree() as u32))
            .and_then(|order| u32::try_from(order).ok())
            .map(|order| order as usize)
            .ok_or_else(|| {
                format!(
                    "scores needs a number for every element, and {ring} has too many; give \
                     `hard` with `reliability`"
                )
            }),
    }
}

/// Checks the count and the range of the real numbers of soft values.
pub(super) fn check_reals(
    kind: EvidenceKind,
    reals: &[f64],
    setting: &Setting,
) -> Result<(), String> {
    let (key, count) = (real_key(kind), reals.len());
    let (n, each) = (setting.code()?.length(), row_length(kind, setting)?);
    if count != n.saturating_mul(each) || each == 0 {
        return Err(match kind {
            EvidenceKind::Llr => format!(
                "llr has {count} numbers, but {n} symbols of {each} bits need {}",
                n * each
            ),
            EvidenceKind::Scores => format!("scores has {} rows, but n is {n}", count / each),
            _ => format!("{key} has {count} numbers, but n is {n}"),
        });
    }
    let (least, range) = match kind {
        EvidenceKind::Reliability => (0.0, "finite and not negative"),
        _ => (f64::MIN, "finite"),
    };
    let is_bad = |real| !(least..=f64::MAX).contains(real);
    reals.iter().position(is_bad).map_or(Ok(()), |at| {
        Err(format!(
            "{key}[{at}] is {}, but it must be {range}",
            reals[at]
        ))
    })
}
