//! The code or ring that a document is set in, built once and shared by a batch.

use std::sync::OnceLock;

use bytes::Bytes;
use hensel_code::{Code, Points, ShareLayout};
use hensel_ring::internal::le_bytes;
use hensel_ring::{GaloisRing, RingSize};
use hensel_runtime::cached;
use hensel_share::internal::{hides_ring, json_members};

use crate::json::print::Printer;
use crate::quoting::Privacy;
use crate::value::fault::word_length_mismatch;
use crate::value::layout::Layout;
use crate::value::packed::Packed;

#[derive(Debug)]
pub(crate) struct Setting {
    pub ring: GaloisRing,
    pub kind: Kind,
    pub layout: Layout,
    /// The first version of the binary format that can state it.
    pub version: u32,
    /// The printed form, in decimal and in hexadecimal.
    json: [OnceLock<Vec<u8>>; 2],
}

#[derive(Debug)]
pub(crate) enum Kind {
    /// Only the ring, for a polynomial.
    Ring,
    Code(Code),
    Sharing(Scheme),
}

/// How secrets are shared.
#[derive(Clone, Debug)]
pub(crate) struct Scheme {
    pub n: Option<usize>,
    pub rules: hensel_share::Scheme,
    /// How the preset writes a share, if it has a way of its own.
    pub layout: Option<ShareLayout>,
    /// What `byte_order` says, if it is given.
    pub is_big_endian: Option<bool>,
}

impl Scheme {
    /// Whether it takes more keys than the ring, n and k.
    fn has_options(&self) -> bool {
        self.is_big_endian.is_some() || !json_members(&self.rules).is_empty()
    }

    /// The keys that state it beside the ring, each after a comma.
    fn json_members(&self) -> String {
        let n = self.n.map_or(String::new(), |n| format!(",\"n\":{n}"));
        let order = match self.is_big_endian {
            Some(true) => r#","byte_order":"big""#,
            Some(false) => r#","byte_order":"little""#,
            None => "",
        };
        format!(
            "{n},\"k\":{}{}{order}",
            self.rules.threshold(),
            json_members(&self.rules)
        )
    }
}

impl Setting {
    pub fn new(ring: &GaloisRing, kind: Kind) -> Self {
        let (privacy, version) = match &kind {
            Kind::Ring => (Privacy::Open, 1),
            Kind::Code(code) if code.is_reversed() => (Privacy::Open, 3),
            Kind::Code(code) => (
                Privacy::Open,
                1 + u32::from(code.is_systematic() || code.basis().is_some()),
            ),
            Kind::Sharing(scheme) if scheme.has_options() => (Privacy::Secret, 3),
            Kind::Sharing(_) => (Privacy::Secret, 2),
        };
        let mut layout = Layout::new(ring, privacy);
        if let Kind::Sharing(Scheme {
            is_big_endian: Some(is_big),
            ..
        }) = kind
        {
            layout = layout.in_order(is_big);
        }
        Self {
            ring: ring.clone(),
            kind,
            layout,
            version: version.max(1 + u32::from(ring.is_wide())),
            json: Default::default(),
        }
    }

    /// A JSON object with just the keys that state this setting, and every default spelled out.
    pub fn json(&self, hex: bool) -> &[u8] {
        cached(&self.json[usize::from(hex)], || self.print(hex)).as_slice()
    }

    /// Whether `key` is one of those in [`Self::json`].
    #[inline]
    pub fn states(&self, key: &str) -> bool {
        let keys: &[&str] = match self.kind {
            Kind::Ring => &["ring", "modulus"],
            _ => &["code"],
        };
        keys.iter().any(|name| key.eq_ignore_ascii_case(name))
    }

    /// What to tell someone whose secrets or shares are bytes, if software differs on their order in
    /// this field and none was given.
    pub fn byte_order_advice(&self) -> Option<&'static str> {
        const FIELDS: [(&str, u32); 2] = [("ed25519", 253), ("bls12-381", 255)];
        let scheme = self.scheme().ok()?;
        let is_named = |(name, bits)| {
            self.ring.wide_prime().bits() == bits
                && RingSize::parse_wide(name).is_ok_and(|size| size == self.ring.size())
        };
        (scheme.is_big_endian.is_none()
            && scheme.layout.is_none()
            && FIELDS.into_iter().any(is_named))
        .then_some(
            "the bytes of a scalar were taken as big-endian, but much software for this curve has \
             them little-endian; choose with --byte-order big or --byte-order little",
        )
    }

    /// Bytes in one word.
    pub fn word_size(&self) -> usize {
        match &self.kind {
            Kind::Code(code) => code.length().saturating_mul(self.layout.size),
            _ => 0,
        }
    }

    #[inline]
    pub fn code(&self) -> Result<&Code, String> {
        match &self.kind {
            Kind::Code(code) => Ok(code),
            Kind::Ring => Err("the document has no `code`".into()),
            Kind::Sharing(_) => Err("the document was read for its secrets or shares".into()),
        }
    }

    pub fn scheme(&self) -> Result<&Scheme, String> {
        match &self.kind {
            Kind::Sharing(scheme) => Ok(scheme),
            _ => Err("the document was not read for secrets or shares".into()),
        }
    }

    #[inline]
    pub fn check_word_length(&self, count: usize) -> Result<(), String> {
        match self.code()?.length() {
            n if n == count => Ok(()),
            n => Err(word_length_mismatch(count, n)),
        }
    }

    pub fn check_message_length(&self, key: &str, count: usize) -> Result<(), String> {
        let code = self.code()?;
        let k = code.dimension();
        if count > k {
            Err(format!(
                "{key} has {count} elements, but k = {k} is the most"
            ))
        } else if count < k && code.is_systematic() {
            Err(format!(
                "{key} has {count} elements, but a systematic code takes exactly k = {k}; for a \
                 shortened code give a smaller k"
            ))
        } else {
            Ok(())
        }
    }

    pub fn padded_message(&self, key: &str, message: Packed) -> Result<Bytes, String> {
        let size = self.code()?.dimension() * self.layout.size;
        let bytes = message.whole(key)?;
        if bytes.len() == size {
            return Ok(bytes);
        }
        self.check_message_length(key, bytes.len() / self.layout.size)?;
        let mut padded = Vec::from(bytes);
        padded.resize(size, 0);
        Ok(padded.into())
    }

    fn print(&self, hex: bool) -> Vec<u8> {
        let mut out = Vec::new();
        let mut printer = Printer::new(&mut out, &self.layout, hex);
        let sizes = match &self.kind {
            Kind::Ring => None,
            Kind::Code(code) => Some(format!(
                ",\"n\":{},\"k\":{},\"fold\":{}",
                code.length(),
                code.dimension(),
                code.fold()
            )),
            Kind::Sharing(scheme) => Some(scheme.json_members()),
        };
        if let (Ok(scheme), Some(members)) = (self.scheme(), &sizes)
            && hides_ring(&scheme.rules)
        {
            return format!("{{\"code\":{{{}}}}}", &members[1..]).into_bytes();
        }
        printer.text(if sizes.is_some() { "{\"code\":{" } else { "{" });
        printer.text(&format!("\"ring\":\"{}\"", self.ring));
        printer.text(sizes.as_deref().unwrap_or_default());
        printer.text(",\"modulus\":");
        printer.array(&self.ring.wide_modulus(), Printer::natural);
        if let Kind::Code(code) = &self.kind {
            print_shape(&mut printer, code);
        }
        printer.text(if sizes.is_some() { "}}" } else { "}" });
        out
    }
}

/// Prints the keys that give the points and the way to read messages.
fn print_shape(printer: &mut Printer, code: &Code) {
    let (is_reversed, code) = (code.is_reversed(), code.unreversed());
    if let Some(gamma) = code.gamma() {
        printer.text(",\"gamma\":");
        printer.element(&gamma.to_le_bytes());
    }
    // A first root implies the points and the multipliers.
    if code.first_root().is_none() {
        match code.point_kind() {
            Points::Powers => {}
            Points::Subgroup => printer.text(",\"points\":\"subgroup\""),
            Points::Parties => printer.text(",\"points\":\"parties\""),
            _ => printer.vector(",\"points\":", &le_bytes(code.points()), &[]),
        }
        if let Some(multipliers) = code.multipliers() {
            printer.vector(",\"multipliers\":", &le_bytes(multipliers), &[]);
        }
    }
    if code.is_systematic() {
        printer.text(",\"systematic\":true");
    }
    if let Some(first_root) = code.first_root() {
        printer.text(",\"first_root\":");
        printer.decimal(first_root);
    }
    if is_reversed {
        printer.text(",\"reversed\":true");
    }
    if let Some(basis) = code.basis() {
        printer.vector(",\"basis\":", &le_bytes(basis), &[]);
    }
}
