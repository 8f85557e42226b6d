//! What a recovery found, in words. Only the summary ever holds a secret.

use anyhow::Result;
use console::style;
use hensel::format::Document;
use hensel::format::internal::printable;
use hensel::share::{Candidate, LeftOut, Recovered, Share};
use hensel::{Natural, Radius};

use crate::summary::{MAX_ENTRIES, Summary, counted};
use crate::view::View;

/// The most shares that are named one by one.
const MAX_NAMED: usize = 12;
/// A larger x is not shown on standard error, since it may be a value in the wrong column.
const MAX_SHOWN_X: u64 = 1 << 16;

pub struct Verdict<'a> {
    pub found: &'a Recovered,
    /// The shares as they were read, with their labels.
    pub shares: &'a [Share],
    pub document: &'a Document,
    /// Whether the holders of the shares do not know their x, as with Vault's keys.
    pub hides_x: bool,
}

impl Verdict<'_> {
    fn threshold(&self) -> usize {
        self.document.threshold().unwrap_or_default()
    }

    fn unused(&self) -> impl Iterator<Item = &LeftOut> {
        self.document.left_out().iter().chain(self.found.left_out())
    }

    /// The warnings for standard error, in every format. `writes_bytes` says that the secret goes out raw.
    pub fn remarks(&self, writes_bytes: bool) -> Vec<String> {
        let (found, k) = (self.found, self.threshold());
        let mut remarks = Vec::from_iter(
            found
                .conflicts()
                .iter()
                .take(MAX_NAMED)
                .map(|x| self.conflict(x)),
        );
        let is_bytes = writes_bytes || self.document.has_byte_shares();
        let order = self.document.byte_order_advice().filter(|_| is_bytes);
        remarks.extend(order.map(|advice| format!("note: {advice}")));
        if !found.is_checked() {
            remarks.push(format!(
                "warning: with exactly k = {k} shares nothing can be checked; a wrong one gives a wrong secret"
            ));
        }
        let liars = counted(found.radius(), "liar");
        match found.candidates() {
            [] => remarks.push(format!(
                "the secret cannot be told: none fits the {} shares with at most {liars}; \
                 too many are wrong, or the ring or k is not the one that they were made with{}",
                found.shares(),
                self.further().map_or(String::new(), |advice| format!("; {advice}"))
            )),
            [only] => {
                remarks.extend(only.remark().map(|remark| format!("note: {remark}")));
                if found.is_checked() && found.chance() > Radius::NEAREST_CHANCE {
                    remarks.push(format!(
                        "warning: the evidence is weak, since wrong shares could fit as well by a chance of up \
                         to {:.1e}; test the secret, or add shares",
                        found.chance()
                    ));
                }
            }
            all => remarks.push(format!(
                "the secret cannot be told: {} answers fit the shares with at most {liars}; more shares may decide",
                all.len()
            )),
        }
        remarks
    }

    fn conflict(&self, x: &Natural) -> String {
        let copies = self.shares.iter().filter(|share| share.x() == *x);
        let labels = Vec::from_iter(copies.filter_map(Share::label).take(MAX_NAMED)).join(", ");
        let party = match x.to_u64().filter(|&x| x <= MAX_SHOWN_X) {
            Some(x) => format!("x = {x}"),
            None => "one x".into(),
        };
        let fate = match self.found.has_tried_conflicts() {
            true => "and too few others, so each of them was tried",
            false => "so all of them are left out",
        };
        format!("warning: there are different shares for {party}, {fate} ({labels})")
    }

    /// The advice to search further, if only the chance of a false answer stopped the search.
    fn further(&self) -> Option<String> {
        let radius = self.found.next_radius()?;
        Some(format!(
            "--radius {radius} searches further, but what it finds may be chance"
        ))
    }

    /// A note for each share that was left out.
    pub fn left_out(&self) -> Vec<String> {
        let note = |share: &LeftOut| format!("note: {}, so it was left out", share.cause());
        let mut notes = Vec::from_iter(self.unused().take(MAX_NAMED).map(note));
        let more = self.unused().count() - notes.len();
        notes.extend((more > 0).then(|| format!("note: {more} more were left out")));
        notes
    }

    /// Notes that name the wrong shares, and say if they are more than the unique radius.
    pub fn wrong_shares(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let [only] = self.found.candidates()
            && !only.liars().is_empty()
        {
            notes.push(format!("note: wrong shares: {}", listed(only.labels())));
        }
        notes.extend(
            self.caution()
                .map(|lines| format!("warning: {}", lines.join(" "))),
        );
        notes
    }

    /// The lines of a caution, if an answer needs more liars than the unique radius.
    fn caution(&self) -> Option<[String; 3]> {
        let unique = self.found.unique_radius();
        let nearest = self.found.candidates().first()?.liars().len();
        let excess = nearest.checked_sub(unique).filter(|&excess| excess > 0)?;
        (!self.found.is_separate()).then(|| {
            [
                format!(
                    "This takes {}, which is {excess} past the unique radius of {unique}.",
                    counted(nearest, "liar")
                ),
                "Liars who collude can forge a secret there, so trust it only if they could".into(),
                "not have worked together.".into(),
            ]
        })
    }

    /// The secret, the wrong shares by their own labels, how sure that is, and what to do next.
    pub fn summary(&self, view: View) -> Result<String> {
        let candidates = self.found.candidates();
        let mut summary = Summary::of(self.document, view.hex);
        summary.line(
            "shares",
            format_args!(
                "{}, of which {} determine a secret",
                self.found.shares(),
                self.threshold()
            ),
        );
        for (index, share) in self.unused().take(MAX_NAMED).enumerate() {
            summary.line(
                if index == 0 { "left out" } else { "" },
                printable(share.cause()),
            );
        }
        if candidates.len() != 1 {
            summary.line("secret", style("cannot be told").red().bold());
        }
        for (index, candidate) in candidates.iter().enumerate().take(MAX_ENTRIES) {
            let label = (candidates.len() > 1).then(|| format!("list[{index}]"));
            label.iter().for_each(|_| summary.plain(""));
            self.secret(&mut summary, label.as_deref(), candidate)?;
            self.liars(&mut summary, candidate);
        }
        summary.more_entries(candidates.len());
        let (label, lines) = match candidates {
            [only] => ("sure", self.certainty(only)),
            _ => ("next", self.next_steps()),
        };
        if candidates.len() > 1 {
            summary.plain("");
        }
        for (index, line) in lines.iter().enumerate() {
            summary.line(if index == 0 { label } else { "" }, line);
        }
        if let [only] = candidates
            && let Some(parties) = self.to_reissue(only)
        {
            summary.line(
                "next",
                format_args!("--reissue {parties} makes right shares in place of the bad ones"),
            );
        }
        if let Some(lines) = self.caution() {
            summary.plain(format_args!("\n{}", style(lines.join("\n")).yellow()));
        }
        Ok(summary.finish())
    }

    fn secret(
        &self,
        summary: &mut Summary,
        label: Option<&str>,
        candidate: &Candidate,
    ) -> Result<()> {
        let secrets = candidate.secrets();
        let ring = secrets.ring();
        let is_binary = ring.is_field() && ring.wide_prime() == 2;
        let bytes = self.document.bytes_of(secrets)?;
        if self.document.has_byte_shares() && is_binary {
            summary.byte_string(label.unwrap_or("secret"), &bytes);
            return Ok(());
        }
        let usual = if secrets.len() == 1 {
            "secret"
        } else {
            "secrets"
        };
        summary.vector(label.unwrap_or(usual), secrets, &[]);
        match self.document.has_byte_shares() {
            true => summary.byte_string("hex", &bytes),
            false => summary.bytes(secrets),
        }
        Ok(())
    }

    /// Shares that have names of their own go by those, and others by their x.
    fn liars(&self, summary: &mut Summary, candidate: &Candidate) {
        let is_place = |label: &str| {
            ["line ", "share number ", "shares["]
                .iter()
                .any(|start| label.starts_with(start))
        };
        let has_names = self.hides_x || !self.shares.iter().filter_map(Share::label).all(is_place);
        let liars = candidate.liars();
        match has_names {
            true if liars.is_empty() => summary.line("wrong", "none"),
            true => summary.line("wrong", printable(&listed(candidate.labels()))),
            false => summary.wrapped("liars", liars.len(), liars.iter().map(ToString::to_string)),
        }
    }

    fn certainty(&self, only: &Candidate) -> Vec<String> {
        let (found, k) = (self.found, self.threshold());
        if !found.is_checked() {
            return vec![format!(
                "no: any {k} shares give some secret, so add one more to check it"
            )];
        }
        let (wrong, each) = match found.is_separate() {
            true => (found.radius(), " on each part"),
            false => (only.liars().len(), ""),
        };
        let agreeing = found.shares() - wrong;
        let verdict = if found.chance() > Radius::NEAREST_CHANCE {
            "not very"
        } else {
            "yes"
        };
        vec![
            format!(
                "{verdict}: {agreeing} shares agree{each}, which is {} more than needed",
                agreeing.saturating_sub(k)
            ),
            format!(
                "mistakes would agree as well by a chance of at most {:.1e}",
                found.chance().clamp(f64::MIN_POSITIVE, 1.0)
            ),
        ]
    }

    fn next_steps(&self) -> Vec<String> {
        if !self.found.candidates().is_empty() {
            return vec!["try each of these secrets, or add another share to decide".into()];
        }
        let steps = [
            format!(
                "check that k is {}: too small a k makes right shares disagree",
                self.threshold()
            ),
            "check the preset or ring, and that all shares are of the same secret".into(),
            "compare each share with its original, or add more shares".into(),
        ];
        steps.into_iter().chain(self.further()).collect()
    }

    /// The value for `--reissue` that replaces the wrong shares. The x of a Vault key that was left
    /// out is unknown, but any x gives a key that works.
    fn to_reissue(&self, only: &Candidate) -> Option<String> {
        let is_free = |x: &Natural| self.shares.iter().all(|share| share.x() != *x);
        let free = (1..=u64::from(u8::MAX)).map(Natural::from).filter(is_free);
        let unknown = if self.hides_x {
            self.unused().count()
        } else {
            0
        };
        let parties = only.liars().iter().copied().chain(free.take(unknown));
        let parties = Vec::from_iter(parties.map(|x| x.to_string()));
        (1..=MAX_NAMED)
            .contains(&parties.len())
            .then(|| parties.join(","))
    }
}

fn listed(labels: &[String]) -> String {
    let shown = labels[..labels.len().min(MAX_NAMED)].join("; ");
    match labels.len().checked_sub(MAX_NAMED) {
        Some(more @ 1..) => format!("{shown}; and {more} more"),
        _ => shown,
    }
}
