//! The keys of `code`, from a document and from flags, made into a ring and a code.

use std::fmt::Display;

use hensel_code::{Code, Limits, Points};
use hensel_ring::{GaloisRing, RingSize, Vector};

use crate::json::scan::{Scanner, unquote};
use crate::json::values;
use crate::layout::{Layout, MAX_LENGTH};
use crate::options::{ReadOptions, Subject};
use crate::plain::list;
use crate::setting::Setting;
use crate::text::excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CodeKey {
    Ring,
    N,
    K,
    Fold,
    Modulus,
    Gamma,
    Points,
    Multipliers,
}

impl CodeKey {
    pub const ALL: [Self; 8] = [
        Self::Ring,
        Self::N,
        Self::K,
        Self::Fold,
        Self::Modulus,
        Self::Gamma,
        Self::Points,
        Self::Multipliers,
    ];

    fn name(self) -> &'static str {
        [
            "ring",
            "n",
            "k",
            "fold",
            "modulus",
            "gamma",
            "points",
            "multipliers",
        ][self as usize]
    }

    fn flag(self) -> String {
        format!(
            "{}{}",
            if self.name().len() == 1 { "-" } else { "--" },
            self.name()
        )
    }

    pub fn named(name: &str) -> Result<Self, String> {
        if let Some(key) = Self::ALL
            .into_iter()
            .find(|key| name.eq_ignore_ascii_case(key.name()))
        {
            return Ok(key);
        }
        let shown = excerpt(name);
        let nearest = match shown.to_ascii_lowercase().as_str() {
            "length" => Self::N,
            "dimension" => Self::K,
            "m" => Self::Fold,
            "field" => Self::Ring,
            lower => {
                let likeness =
                    |key: &Self| strsim::normalized_damerau_levenshtein(lower, key.name());
                Self::ALL
                    .into_iter()
                    .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
                    .unwrap_or(Self::Ring)
            }
        };
        Err(format!(
            "unknown key `{shown}` in `code`; the nearest known key is `{}`",
            nearest.name()
        ))
    }
}

/// The JSON value of each key that a document gives, beside the flags.
pub(crate) struct CodeKeys<'a> {
    given: [Option<&'a str>; CodeKey::ALL.len()],
    options: &'a ReadOptions,
}

/// The value of `points`, in a form that can be compared.
#[derive(PartialEq)]
enum PointsKey {
    Powers,
    Subgroup,
    Parties,
    Explicit(Vector),
}

impl<'a> CodeKeys<'a> {
    /// `json` is valid JSON.
    pub fn new(json: &'a str, options: &'a ReadOptions) -> Result<Self, String> {
        let members = Scanner::new(json).members().map_err(|_| {
            format!(
                "code is {}, but it must be an object with ring, n and k",
                excerpt(json)
            )
        })?;
        let mut given = [None; CodeKey::ALL.len()];
        for span in members {
            let key = CodeKey::named(&unquote(&json[span.key]))?;
            if given[key as usize].replace(&json[span.value]).is_some() {
                return Err(format!("`{}` is given twice", key.name()));
            }
        }
        Ok(Self {
            given: given.map(|json| json.filter(|&json| json != "null")),
            options,
        })
    }

    /// The value of a key, which the document and the flag must agree on if both give it.
    fn get<T: PartialEq>(
        &self,
        key: CodeKey,
        read: impl Fn(&str, &str) -> Result<T, String>,
    ) -> Result<Option<T>, String> {
        let (given, flag) = (
            self.given[key as usize],
            self.options.flags[key as usize].as_deref(),
        );
        let from_flag = flag.map(|json| read(&key.flag(), json)).transpose()?;
        let from_document = given.map(|json| read(key.name(), json)).transpose()?;
        match (given, flag) {
            (Some(given), Some(flag)) if from_flag != from_document => Err(format!(
                "{} {} contradicts the document, whose {} is {}",
                key.flag(),
                excerpt(&unquote(flag)),
                key.name(),
                excerpt(&unquote(given))
            )),
            _ => Ok(from_document.or(from_flag)),
        }
    }

    fn missing(&self, key: CodeKey) -> String {
        let (name, flag) = (key.name(), key.flag());
        if self.options.subject == Subject::Polynomial {
            format!("the polynomial needs a `{name}`: give it in the document or as {flag}")
        } else if self.given.iter().all(Option::is_none)
            && self.options.flags.iter().all(Option::is_none)
        {
            "there is no `code`: give one in the document, or give --ring, -n and -k".into()
        } else {
            format!("the code needs `{name}`: give it inside the document's `code` or as {flag}")
        }
    }

    pub fn length(&self) -> Result<Option<usize>, String> {
        match self.get(CodeKey::N, values::count)? {
            Some(n) if n > MAX_LENGTH => {
                Err(format!("n = {n} is past the limit of 2^24 = {MAX_LENGTH}"))
            }
            n => Ok(n),
        }
    }

    pub fn ring_size(&self) -> Result<RingSize, String> {
        let read = |_: &str, json: &str| unquote(json).trim().parse::<RingSize>().map_err(cause);
        self.get(CodeKey::Ring, read)?
            .ok_or_else(|| self.missing(CodeKey::Ring))
    }

    pub fn ring(&self) -> Result<GaloisRing, String> {
        let size = self.ring_size()?;
        let layout = Layout::of_modulus(&size);
        let read = |name: &str, json: &str| {
            let element = one_element(name, json, &layout)?;
            let coefficients: Vec<_> = (0..layout.degree)
                .map(|index| layout.get(&element, index))
                .collect();
            match coefficients
                .iter()
                .rposition(|&coefficient| coefficient != 0)
                .unwrap_or(0)
            {
                degree if degree == size.degree() => Ok(coefficients),
                degree => Err(format!(
                    "{name} has degree {degree}, but {size} needs degree {}",
                    size.degree()
                )),
            }
        };
        match self.get(CodeKey::Modulus, read)? {
            Some(modulus) => GaloisRing::with_modulus(size.prime(), size.precision(), &modulus),
            None => GaloisRing::new(size.prime(), size.precision(), size.degree()),
        }
        .map_err(cause)
    }

    /// The setting over `ring`. The length of the word stands in for a missing n.
    pub fn setting(
        &self,
        ring: &GaloisRing,
        word_length: Option<usize>,
    ) -> Result<Setting, String> {
        if self.options.subject == Subject::Polynomial {
            return Ok(Setting::new(ring, None));
        }
        let layout = Layout::new(ring);
        let k = self
            .get(CodeKey::K, values::count)?
            .ok_or_else(|| self.missing(CodeKey::K))?;
        let n = self
            .length()?
            .or(word_length)
            .ok_or_else(|| self.missing(CodeKey::N))?;
        let mut builder = Code::builder(ring, n, k).limits(self.options.limits);
        if let Some(fold) = self.get(CodeKey::Fold, values::count)? {
            builder = builder.fold(fold);
        }
        if let Some(gamma) = self.get(CodeKey::Gamma, |name, json| {
            one_element(name, json, &layout)
        })? {
            let coefficients: Vec<_> = (0..layout.degree)
                .map(|index| layout.get(&gamma, index))
                .collect();
            builder = builder.gamma(ring.element(&coefficients).map_err(cause)?);
        }
        let vector = |name: &str, json: &str| self.vector(name, json, ring, &layout);
        let points = |name: &str, json: &str| match unquote(json).trim() {
            text if text.eq_ignore_ascii_case("powers") || text.eq_ignore_ascii_case("default") => {
                Ok(PointsKey::Powers)
            }
            text if text.eq_ignore_ascii_case("subgroup") => Ok(PointsKey::Subgroup),
            text if text.eq_ignore_ascii_case("parties") => Ok(PointsKey::Parties),
            text if text.chars().all(char::is_alphabetic) => Err(format!(
                "{name} is `{}`; give parties, subgroup or a list of n elements",
                excerpt(text)
            )),
            _ => vector(name, json).map(PointsKey::Explicit),
        };
        let points = self.get(CodeKey::Points, points)?;
        // Powers of gamma take no memory until they are used.
        if !self.options.will_encode
            && matches!(points, None | Some(PointsKey::Powers | PointsKey::Subgroup))
        {
            builder = builder.limits(Limits::default().max_memory(u64::MAX).max_work(f64::MAX));
        }
        builder = builder.points(match points {
            None | Some(PointsKey::Powers) => Points::Powers,
            Some(PointsKey::Subgroup) => Points::Subgroup,
            Some(PointsKey::Parties) => Points::Parties,
            Some(PointsKey::Explicit(points)) => Points::Explicit(points),
        });
        if let Some(multipliers) = self.get(CodeKey::Multipliers, vector)? {
            builder = builder.multipliers(multipliers);
        }
        Ok(Setting::new(ring, Some(builder.build().map_err(cause)?)))
    }

    /// Reads a JSON array of elements, or a string that holds a printed list.
    fn vector(
        &self,
        name: &str,
        json: &str,
        ring: &GaloisRing,
        layout: &Layout,
    ) -> Result<Vector, String> {
        let memory = self.options.memory();
        let packed = if json.starts_with('"') {
            list::read(name, &bracketed(&unquote(json)), layout, memory)
                .map_err(|fault| fault.cause)?
        } else {
            values::vector(name, json, values::item_count(json), layout, memory)?
        };
        Vector::from_le_bytes(ring, &packed.whole(name)?).map_err(cause)
    }
}

/// Reads an element as JSON, or a string that holds a list of coefficients or a polynomial.
fn one_element(name: &str, json: &str, layout: &Layout) -> Result<Vec<u8>, String> {
    let mut element = vec![0; layout.size];
    if json.starts_with('"') {
        let text = unquote(json);
        let is_coefficients = text.contains(',') && !text.contains('(');
        let text = if is_coefficients {
            bracketed(&text)
        } else {
            text.into_owned()
        };
        list::read_element(name, &text, layout, &mut element).map_err(|fault| fault.cause)?;
    } else {
        values::element(&mut Scanner::new(json), layout, &mut element)
            .map_err(|cause| format!("{name}{cause}"))?;
    }
    Ok(element)
}

/// A flag's list may leave out its brackets.
fn bracketed(text: &str) -> String {
    if list::starts_list(text) {
        text.to_owned()
    } else {
        format!("[{text}]")
    }
}

fn cause(error: impl Display) -> String {
    error.to_string()
}

pub(crate) fn word_length_mismatch(count: usize, n: usize) -> String {
    format!("the word has {count} symbols, but n = {n}")
}
