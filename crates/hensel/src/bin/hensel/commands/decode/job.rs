//! What decoding documents and decoding bytes have in common.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use anyhow::Result;
use hensel::format::Document;
use hensel::frame::Stats;
use hensel::{Algorithm, Code, Decoder, Limits, Radius, SoftDecoder, Word};
use hensel_runtime::Cache;

use crate::arguments::{Choice, OutputFormat};
use crate::budget::{Budget, Reservation};
use crate::progress;
use crate::soft_search::SoftSearch;
use crate::status::say;
use crate::stream::Part;
use crate::view::View;

/// The decoders that are kept, for a batch that changes between codes.
const KEPT_DECODERS: usize = 32;
const KEPT_SOFT_DECODERS: usize = 8;
/// A decoder's plans take up to this many times the bytes of a word.
const PLAN_WORDS: u64 = 256;

/// When a run in which no word decodes ends with a hint at the presets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hint {
    Never,
    /// For a word that came as a plain file, and so not from `hensel encode`.
    IfPlain,
    Always,
}

pub struct Decode {
    /// The flag, which wins over a document's radius.
    pub radius: Option<Radius>,
    pub is_brief: bool,
    /// Whether the input is a stream, whose words are counted.
    pub is_stream: bool,
    /// Whether the codeword is wanted, or the message only.
    pub part: Part,
    pub algorithm: Algorithm,
    pub search: SoftSearch,
    pub soft_decoders: Cache<Code, SoftDecoder>,
    pub limits: Limits,
    decoders: Cache<(Code, Radius), Decoder>,
    pub budget: Budget,
    /// The clean, corrected and lost words of a stream.
    pub counts: Mutex<Stats>,
    hint: Hint,
    has_found: AtomicBool,
    has_lost: AtomicBool,
    /// The largest radius that a search skipped only for its chance, or 0.
    next_radius: AtomicUsize,
    may_be_foreign: AtomicBool,
}

impl Decode {
    pub fn new(choice: &Choice, part: Part, is_brief: bool, hint: Hint, limits: Limits) -> Self {
        Self {
            radius: choice.radius,
            is_brief,
            is_stream: false,
            part,
            algorithm: choice.algorithm,
            search: SoftSearch::default(),
            soft_decoders: Cache::new(KEPT_SOFT_DECODERS),
            limits,
            decoders: Cache::weighed(KEPT_DECODERS, limits.memory() / PLAN_WORDS),
            budget: Budget::new(limits.memory()),
            counts: Mutex::default(),
            hint,
            has_found: AtomicBool::new(false),
            next_radius: AtomicUsize::new(0),
            has_lost: AtomicBool::new(false),
            may_be_foreign: AtomicBool::new(false),
        }
    }

    pub fn decoder(&self, code: &Code, radius: Radius) -> Result<Decoder> {
        if let Some(known) = self
            .decoders
            .find(|key, _| key.1 == radius && key.0 == *code)
        {
            return Ok(known);
        }
        let decoder = Decoder::builder(code)
            .radius(radius)
            .algorithm(self.algorithm)
            .limits(self.limits)
            .progress(progress::set_fraction)
            .build()?;
        let weight = Part::Word.bytes(code) as u64;
        let key = (code.clone(), radius);
        Ok(self.decoders.insert_weighing(key, decoder, weight))
    }

    /// Whether the estimate for a word bounds its time. Otherwise the word itself decides.
    pub fn is_predictable(&self, radius: Radius) -> bool {
        radius != Radius::Nearest && self.algorithm != Algorithm::Locator
    }

    /// Waits until the other threads leave the memory that these words need.
    pub fn reserve(&self, decoder: &Decoder, words: &[Word]) -> Reservation<'_> {
        let one = words.first().map(|word| decoder.estimated_memory(word));
        let copies = 2 * words.len() * Part::Word.bytes(decoder.code());
        let bytes = one.and_then(Result::ok).unwrap_or(0);
        self.reserve_bytes(bytes.saturating_add(copies as u64))
    }

    /// Waits until the other threads leave `bytes` of memory.
    pub fn reserve_bytes(&self, bytes: u64) -> Reservation<'_> {
        self.budget.reserve(bytes)
    }

    /// Adds the codewords to a document's list if they are wanted, within the limits.
    pub fn complete_list(&self, document: &mut Document, view: View) -> Result<()> {
        // A summary shows a few entries, and does not write the document.
        if view.format != OutputFormat::Text {
            document.admit_list(self.limits, self.part == Part::Word)?;
            if self.part == Part::Word {
                document.add_codewords()?;
            }
        }
        Ok(())
    }

    /// Records that some word had an entry, so that its code is the right one.
    #[inline]
    pub fn note_found(&self) {
        // Threads that only read the flag do not contend for it.
        if !self.has_found.load(Relaxed) {
            self.has_found.store(true, Relaxed);
        }
    }

    /// Records that a word had an empty list.
    pub fn note_empty(&self, code: &Code, is_plain: bool) {
        let ring = code.ring();
        let has_byte_symbols = ring.is_field() && ring.element_bytes() == 1 && ring.degree() > 1;
        let is_due = self.hint == Hint::Always || (self.hint == Hint::IfPlain && is_plain);
        self.may_be_foreign
            .fetch_or(is_due && has_byte_symbols, Relaxed);
        self.has_lost.store(true, Relaxed);
    }

    /// Records that a search for the nearest entries stopped before this radius for its chance.
    pub fn note_next_radius(&self, radius: usize) {
        self.next_radius.fetch_max(radius, Relaxed);
    }

    /// After the run, says what to try for the words that had an empty list.
    pub fn advise(&self, is_bytes: bool) {
        if let radius @ 1.. = self.next_radius.load(Relaxed) {
            say(&format!(
                "note: the search stopped where noise alone could give an entry; --radius {radius} lists the entries there"
            ));
        }
        if self.may_be_foreign.load(Relaxed) && !self.has_found.load(Relaxed) {
            // Bytes from other software are nearly always in another form than the default.
            say(
                "note: if other software made this word, its code is probably another one; try \
                 --preset qr, ccsds, data-matrix, matlab or backblaze (--help lists all presets)",
            );
        } else if is_bytes && self.has_lost.load(Relaxed) && self.radius != Some(Radius::Nearest) {
            say(
                "note: --radius nearest searches further, for as long as an answer can be told from noise",
            );
        }
    }
}
