//! The keys of a code as a document and the flags give them, and the values of each.

use hensel_code::keys::{CodeKey, Keys, Read, power_of_x, spelled_points};
use hensel_code::{Limits, Points, Preset};
use hensel_ring::{Element, GaloisRing, Natural, RingSize, Vector};

use crate::json::scan::{Object, Scanner, unquote};
use crate::json::values;
use crate::options::ReadOptions;
use crate::printed;
use crate::quoting::{Privacy, excerpt};
use crate::subject::Subject;
use crate::value::layout::Layout;

/// The JSON value of each key, indexed by [`CodeKey`].
type Values<'a> = [Option<&'a str>; CodeKey::ALL.len()];

#[derive(Clone)]
pub(crate) struct Given<'a> {
    document: Values<'a>,
    flags: Values<'a>,
    pub options: &'a ReadOptions,
}

impl<'a> Given<'a> {
    pub fn of_flags(options: &'a ReadOptions) -> Self {
        Self {
            document: Values::default(),
            flags: options.flags.each_ref().map(Option::as_deref),
            options,
        }
    }

    /// The flags with the keys of an object. `json` is valid JSON.
    pub fn new(json: &'a str, options: &'a ReadOptions) -> Result<Self, String> {
        let members = Scanner::new(json).members().map_err(|_| {
            let reason = "but it must be an object with ring, n and k";
            options.subject.privacy().bad_value("code", json, reason)
        })?;
        let mut given = Self::of_flags(options);
        let object = Object {
            text: json,
            members: &members,
        };
        for ((name, _), span) in object.iter().zip(&members) {
            let key = crate::key::named(&unquote(name))?;
            if given.document[key as usize]
                .replace(&json[span.value.clone()])
                .is_some()
            {
                return Err(format!("`{}` is given twice", key.name()));
            }
        }
        given.document = given
            .document
            .map(|json| json.filter(|&json| json != "null"));
        Ok(given)
    }

    pub fn has(&self, key: CodeKey) -> bool {
        self.document[key as usize]
            .or(self.flags[key as usize])
            .is_some()
    }

    /// The keys without those that could overrule a preset from the other side: the document's if
    /// the preset is a flag, and the flags if it is in the document. `None` if there are none.
    pub fn on_side_of_preset(&self) -> Option<Self> {
        let mut own = self.clone();
        let preset = CodeKey::Preset as usize;
        let other = match (self.document[preset], self.flags[preset]) {
            (Some(_), None) => &mut own.flags,
            (None, Some(_)) => &mut own.document,
            _ => return None,
        };
        let sizes = [CodeKey::Ring, CodeKey::N, CodeKey::K, CodeKey::Parity];
        let is_rival = |key: &CodeKey| !sizes.contains(key) && !CodeKey::OF_SHARES.contains(key);
        let rivals = CodeKey::ALL.iter().filter(|(key, _)| is_rival(key));
        let removed = rivals
            .filter_map(|&(key, _)| other[key as usize].take())
            .count();
        (removed > 0).then_some(own)
    }

    /// The value of a key, which the document and the flag must agree on if both give it.
    fn get<T: PartialEq>(
        &self,
        key: CodeKey,
        read: impl Fn(&str, &str) -> Result<T, String>,
    ) -> Result<Option<T>, String> {
        let given = self.document[key as usize];
        let flag = self.flags[key as usize];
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

    /// Reads a JSON array of elements, or a string that holds a printed list.
    fn read_vector(&self, name: &str, json: &str, ring: &GaloisRing) -> Result<Vector, String> {
        let layout = Layout::new(ring, Privacy::Open);
        let memory = self.options.memory();
        let packed = if json.starts_with('"') {
            printed::list(name, &unquote(json), &layout, memory)?
        } else {
            let value = Scanner::new(json).token().map_err(|fault| fault.cause)?;
            values::vector(name, value, &layout, memory)?
        };
        Vector::from_le_bytes(ring, &packed.whole(name)?).map_err(cause)
    }
}

impl Keys for Given<'_> {
    type Error = String;

    fn refusal(error: impl std::fmt::Display) -> String {
        cause(error)
    }

    fn limits(&self) -> Limits {
        self.options.limits
    }

    fn missing(&self, key: CodeKey) -> String {
        let name = key.name();
        let flag = key.flag();
        let subject = self.options.subject;
        if subject == Subject::Polynomial {
            format!("the polynomial needs a `{name}`: give it in the document or as {flag}")
        } else if CodeKey::ALL.iter().all(|&(key, _)| !self.has(key)) {
            format!(
                "there is no `code`: give one in the document, or give {}",
                flags_for(subject)
            )
        } else if key == CodeKey::K && subject.privacy() == Privacy::Open {
            "the code needs `k` or `parity`: give one inside the document's `code`, or as -k or \
             --parity"
                .into()
        } else {
            format!("the code needs `{name}`: give it inside the document's `code` or as {flag}")
        }
    }

    fn count(&self, key: CodeKey) -> Read<usize, Self> {
        self.get(key, values::count)
    }

    fn spelled(&self, key: CodeKey) -> Read<String, Self> {
        self.get(key, |_, json| Ok(unquote(json).trim().to_ascii_lowercase()))
    }

    fn switch(&self, key: CodeKey) -> Read<bool, Self> {
        self.get(key, |name, json| {
            let parsed = unquote(json).trim().to_ascii_lowercase().parse();
            parsed.map_err(|_| Privacy::Open.bad_value(name, json, "but it must be true or false"))
        })
    }

    fn preset(&self) -> Read<Preset, Self> {
        self.get(CodeKey::Preset, |_, json| {
            unquote(json).parse().map_err(cause)
        })
    }

    fn ring_size(&self) -> Read<RingSize, Self> {
        let read = |_: &str, json: &str| RingSize::parse_wide(unquote(json).trim()).map_err(cause);
        match self.get(CodeKey::Ring, read)? {
            Some(size) if size.is_wide() && !self.options.is_wide => Err(format!(
                "the characteristic of {size} is past the limit of 2^128, or of 2^64 for an odd \
                 prime; ReadOptions::wide lifts that limit"
            )),
            size => Ok(size),
        }
    }

    fn modulus(&self, size: &RingSize) -> Read<Vec<Natural>, Self> {
        let layout = Layout::of_modulus(size);
        self.get(CodeKey::Modulus, |name, json| {
            let element = one_element(name, json, &layout)?;
            let coefficient =
                |index| Natural::from_limbs(layout.get_wide(&element, index).as_slice());
            let coefficients: Result<Vec<_>, _> = (0..layout.degree).map(coefficient).collect();
            let coefficients = coefficients.map_err(cause)?;
            match coefficients
                .iter()
                .rposition(|value| value.bits() > 0)
                .unwrap_or(0)
            {
                degree if degree == size.degree() => Ok(coefficients),
                degree => Err(format!(
                    "{name} has degree {degree}, but {size} needs degree {}",
                    size.degree()
                )),
            }
        })
    }

    fn element(&self, key: CodeKey, ring: &GaloisRing) -> Read<Element, Self> {
        let layout = Layout::new(ring, Privacy::Open);
        self.get(key, |name, json| match power_of_x(&unquote(json), ring) {
            Some(power) => Ok(power),
            None => Element::from_le_bytes(ring, &one_element(name, json, &layout)?).map_err(cause),
        })
    }

    fn vector(&self, key: CodeKey, ring: &GaloisRing) -> Read<Vector, Self> {
        self.get(key, |name, json| self.read_vector(name, json, ring))
    }

    fn points(&self, ring: &GaloisRing, length: Option<usize>) -> Read<Points, Self> {
        self.get(CodeKey::Points, |name, json| {
            let text = unquote(json);
            match spelled_points(&text, ring, length).map_err(cause)? {
                Some(points) => Ok(points),
                None if text.trim().chars().all(char::is_alphabetic) => Err(format!(
                    "{name} is `{}`; give parties, subgroup, a range or a list of n elements",
                    excerpt(text.trim())
                )),
                None => self.read_vector(name, json, ring).map(Points::Explicit),
            }
        })
    }
}

/// The flags that a plain input of `subject` needs.
pub(crate) fn flags_for(subject: Subject) -> &'static str {
    match subject {
        Subject::Polynomial => "--ring",
        Subject::Shares => "--ring and -k, or --preset",
        _ => "--ring, -n and -k, or --preset",
    }
}

/// Reads an element as JSON, or a string that holds a list of coefficients or a polynomial.
fn one_element(name: &str, json: &str, layout: &Layout) -> Result<Vec<u8>, String> {
    let mut element = vec![0; layout.size];
    if json.starts_with('"') {
        printed::element(name, &unquote(json), layout, &mut element)?;
    } else {
        values::element(&mut Scanner::new(json), layout, &mut element)
            .map_err(|cause| format!("{name}{cause}"))?;
    }
    Ok(element)
}

pub(super) fn cause(error: impl std::fmt::Display) -> String {
    error.to_string()
}
