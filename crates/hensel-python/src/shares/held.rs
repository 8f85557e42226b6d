//! Shares and secrets from whatever the user holds, and back in the same way.

use std::fmt::Display;
use std::fs::File;
use std::path::{Path, PathBuf};

use hensel::format::batch::Piece;
use hensel::format::{Document, Format, Reader as Documents, ShareFiles, Writer};
use hensel::share::internal::sift;
use hensel::share::{LeftOut, Share};
use hensel::{Natural, Preset, Vector};
use num_bigint::BigUint;
use pyo3::types::{PyByteArray, PyBytes, PyDict, PyInt, PyList, PyMapping, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, intern, prelude::*};
use zeroize::Zeroizing;

use super::scheme::Setup;
use crate::error::{Error, OrRefuse, refuse, wrong_type};
use crate::form::{self, Form};
use crate::numbers::{self, big};
use crate::package::foreign;
use crate::read::Reader;

/// No code is longer.
const MAX_PARTIES: usize = 1 << 24;

/// How the user holds values.
pub(super) enum Held {
    Values(Form),
    /// Bytes in the order that `byte_order` gave: big-endian or not.
    Ordered(bool),
    /// In text or files. The document knows their layout, and new files get the stem.
    Written(Box<Document>, PathBuf),
}

/// The shares of a call.
pub(super) struct Handed {
    pub shares: Vec<Share>,
    pub left_out: Vec<LeftOut>,
    pub notes: Vec<String>,
    pub held: Held,
}

impl Held {
    pub fn secrets<'py>(&self, py: Python<'py>, secrets: &Vector) -> PyResult<Bound<'py, PyAny>> {
        let ring = secrets.ring();
        let bytes = Zeroizing::new(match self {
            Self::Values(form) => return form.vector(py, secrets),
            Self::Written(document, _)
                if !document.has_byte_shares() || !numbers::is_binary(ring) =>
            {
                return form::list(py, secrets);
            }
            Self::Written(document, _) if document.ring() == ring => {
                std::mem::take(&mut *document.bytes_of(secrets).or_refuse()?)
            }
            Self::Written(..) | Self::Ordered(true) => secrets.to_be_bytes(),
            Self::Ordered(false) => secrets.to_le_bytes(),
        });
        Ok(PyBytes::new(py, &bytes).into_any())
    }

    /// A dict from x to values, a list of rows, or a dict from the names of files to their bytes.
    pub fn shares<'py>(&self, py: Python<'py>, shares: &[Share]) -> PyResult<Bound<'py, PyAny>> {
        let all = PyDict::new(py);
        let Self::Written(document, stem) = self else {
            for share in shares {
                all.set_item(number(py, &share.x())?, self.secrets(py, share.values())?)?;
            }
            return Ok(all.into_any());
        };
        let mut document = Document::clone(document);
        document.set_shares(shares).or_refuse()?;
        if document.has_share_files() {
            for (path, bytes) in document.share_files(stem).or_refuse()? {
                all.set_item(path.file_name(), PyBytes::new(py, &bytes))?;
            }
            return Ok(all.into_any());
        }
        let mut piece = Piece::new(Format::Json, Vec::new());
        piece.push_share_rows(&document).or_refuse()?;
        let mut writer = Writer::new(Vec::new(), Format::Json);
        writer.write_piece(&piece)?;
        let rows = Zeroizing::new(writer.finish()?);
        Vec::from_iter(str::from_utf8(&rows).or_refuse()?.lines()).into_bound_py_any(py)
    }
}

pub(super) fn number<'py>(py: Python<'py>, x: &Natural) -> PyResult<Bound<'py, PyAny>> {
    match x.to_u64() {
        Some(small) => small.into_bound_py_any(py),
        None => big(x).into_bound_py_any(py),
    }
}

/// The number of a party. An error calls it `name`, and does not show it.
pub(super) fn party(name: impl Display, x: &Bound<PyAny>) -> PyResult<Natural> {
    let wide = || Natural::from_le_bytes(&x.extract::<BigUint>().ok()?.to_bytes_le()).ok();
    match x.extract::<u64>().ok().map(Natural::from).or_else(wide) {
        Some(x) => Ok(x),
        None => refuse(format!("{name} must be an integer from 0 to 2^1024 - 1")),
    }
}

pub(super) fn parties(name: &str, value: &Bound<PyAny>) -> PyResult<Vec<Natural>> {
    if value.is_instance_of::<PyInt>() {
        return Ok(vec![party(name, value)?]);
    }
    let items = value
        .try_iter()
        .or_else(|_| wrong_type(name, value, "a list of parties"))?;
    if value.len().is_ok_and(|len| len > MAX_PARTIES) {
        return refuse(format!("{name} has more than 2^24 parties"));
    }
    let items = items.take(MAX_PARTIES).enumerate();
    items
        .map(|(index, x)| party(format_args!("{name}[{index}]"), &x?))
        .collect()
}

/// Whether shares are text or files, and not numbers.
pub(super) fn is_written(shares: &Bound<PyAny>) -> PyResult<bool> {
    let is_text = |item: &Bound<PyAny>| {
        Ok(item.is_instance_of::<PyString>()
            || !(item.is_instance_of::<PyInt>() || item.is_instance_of::<PyTuple>())
                && item.hasattr(intern!(item.py(), "__fspath__"))?)
    };
    if let Ok(dict) = shares.cast::<PyDict>() {
        return dict
            .iter()
            .next()
            .map_or(Ok(false), |(key, _)| is_text(&key));
    }
    match shares.is_instance_of::<PyList>() || shares.is_instance_of::<PyTuple>() {
        true => shares
            .get_item(0)
            .map_or(Ok(false), |first| is_text(&first)),
        false => is_text(shares),
    }
}

impl Setup {
    /// The secrets, or the values of one share. One element stands for a list of it.
    pub fn values(&self, place: &dyn Display, value: &Bound<PyAny>) -> PyResult<(Vector, Held)> {
        let (py, ring) = (value.py(), self.scheme.ring());
        if let Some(is_big) = self.is_big_endian
            && (value.is_instance_of::<PyBytes>() || value.is_instance_of::<PyByteArray>())
        {
            let bytes = Zeroizing::new(value.extract::<Vec<u8>>()?);
            let read = if is_big {
                Vector::from_be_bytes
            } else {
                Vector::from_le_bytes
            };
            return Ok((
                read(ring, &bytes).or_refuse_at(place)?,
                Held::Ordered(is_big),
            ));
        }
        let is_row = value.is_instance_of::<PyList>() || value.is_instance_of::<PyBytes>();
        let is_single = !is_row
            && (value.is_instance_of::<PyInt>()
                || foreign(intern!(py, "is_single"), (value,))?.is_truthy()?);
        let (vector, form) = match is_single {
            true => Reader(ring).vector(place, PyList::new(py, [value])?.as_any())?,
            false => Reader(ring).vector(place, value)?,
        };
        Ok((vector, Held::Values(form)))
    }

    pub fn shares(&self, shares: &Bound<PyAny>) -> PyResult<Handed> {
        if is_written(shares)? {
            return self.written(shares);
        }
        if let Ok(dict) = shares.cast::<PyDict>() {
            // A copy, because reading a value may run code that changes the dict.
            return self.pairs(shares.py(), Vec::from_iter(dict.iter()).into_iter().map(Ok));
        }
        let wanted = "a dict from x to values, a list of such pairs, or text";
        let items = match shares.cast::<PyMapping>() {
            Ok(mapping) => mapping.items()?.try_iter()?,
            Err(_) => (shares.try_iter()).or_else(|_| wrong_type("shares", shares, wanted))?,
        };
        let pair = |(index, item): (usize, PyResult<_>)| self.pair(index, item?);
        self.pairs(
            shares.py(),
            items.take(MAX_PARTIES + 1).enumerate().map(pair),
        )
    }

    /// The x and the values in an item of a list. A key of Vault in bytes ends in its x.
    fn pair<'py>(
        &self,
        index: usize,
        item: Bound<'py, PyAny>,
    ) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
        let py = item.py();
        if self.preset == Some(Preset::VAULT)
            && let Ok(key) = item.cast::<PyBytes>()
            && let Some((x, values)) = key.as_bytes().split_last()
        {
            return Ok((
                x.into_bound_py_any(py)?,
                PyBytes::new(py, values).into_any(),
            ));
        }
        match item.extract::<[Bound<PyAny>; 2]>() {
            Ok(pair) => Ok(pair.into()),
            Err(_) => refuse(format!(
                "item {index} of shares must be a pair of x and its values"
            )),
        }
    }

    /// The shares that are not `None`, held as the first is.
    fn pairs<'py>(
        &self,
        py: Python<'py>,
        pairs: impl Iterator<Item = PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>)>>,
    ) -> PyResult<Handed> {
        let mut shares = Vec::with_capacity(pairs.size_hint().0.min(1 << 10));
        let (mut unreadable, mut held, mut elements) = (Vec::new(), None, 0);
        for (index, pair) in pairs.enumerate() {
            let (x, values) = pair?;
            let x = party(format_args!("the x of item {index} of shares"), &x)?;
            let place = Place(index, &x);
            match Some(values)
                .filter(|values| !values.is_none())
                .map(|values| self.values(&place, &values))
            {
                None => {}
                Some(Ok((values, own))) => {
                    elements += values.len();
                    numbers::room(values.ring(), elements)?;
                    shares.push(Share::wide(x, values));
                    held.get_or_insert(own);
                }
                Some(Err(error)) if error.is_instance_of::<Error>(py) => {
                    unreadable.push(LeftOut::new(place.to_string(), error.value(py).to_string()));
                }
                Some(Err(error)) => return Err(error),
            }
            if index % 64 == 63 {
                py.check_signals()?;
            }
        }
        if let Some(first) = unreadable.first() {
            let xs = Vec::from_iter(shares.iter().map(Share::x));
            let lengths = xs
                .iter()
                .zip(&shares)
                .map(|(x, share)| Some((x, share.values().len())));
            let all = Vec::from_iter(lengths.chain([None]));
            if let Some(objection) = sift(&all, self.scheme.threshold()).objection {
                return refuse(format!("{}; {objection}", first.cause()));
            }
        }
        Ok(Handed {
            held: held.map_or_else(|| refuse("there are no shares"), Ok)?,
            shares,
            left_out: unreadable,
            notes: Vec::new(),
        })
    }

    /// Reads a text, rows, paths, or names with their contents, as the command line does.
    fn written(&self, shares: &Bound<PyAny>) -> PyResult<Handed> {
        let items = match shares.cast::<PyDict>() {
            Ok(dict) => Vec::from_iter(dict.iter().map(|(name, content)| (name, Some(content)))),
            Err(_) if shares.is_instance_of::<PyList>() || shares.is_instance_of::<PyTuple>() => {
                shares
                    .try_iter()?
                    .map(|item| Ok((item?, None)))
                    .collect::<PyResult<_>>()?
            }
            Err(_) => vec![(shares.clone(), None)],
        };
        let options = self.read_options()?;
        let is_row = |(item, content): &(Bound<PyAny>, Option<_>)| {
            content.is_none() && item.is_instance_of::<PyString>()
        };
        let mut stem = PathBuf::from("share");
        let (document, notes) = if items.iter().all(is_row) {
            let rows = items
                .iter()
                .map(|(row, _)| row.extract::<&str>().or_refuse_at("shares"));
            let rows = rows
                .map(|row| Ok(row?.trim_end()))
                .collect::<PyResult<Vec<_>>>()?;
            let text = Zeroizing::new(rows.join("\n"));
            let mut documents = Documents::new(text.as_bytes(), options);
            let (Some(document), None) = (documents.next(), documents.next()) else {
                return refuse("the text must hold the shares of one secret");
            };
            (document.or_refuse()?, documents.take_notes())
        } else {
            let mut files = ShareFiles::new(options);
            for (index, (name, content)) in items.iter().enumerate() {
                let path: PathBuf = (name.extract()).or_else(|_| {
                    wrong_type(
                        format_args!("item {index} of shares"),
                        name,
                        "a path or a name",
                    )
                })?;
                add_file(&mut files, &path, content.as_ref())?;
                stem = path.with_extension("");
            }
            (files.read().or_refuse()?, files.take_notes())
        };
        let order = document
            .byte_order_advice()
            .filter(|_| document.has_byte_shares());
        let order = order.map(|advice| format!("{advice} (in Python, byte_order=)"));
        Ok(Handed {
            shares: document.shares().or_refuse()?,
            left_out: document.left_out().to_vec(),
            notes: notes.into_iter().chain(order).collect(),
            held: Held::Written(Box::new(document), stem),
        })
    }
}

/// Adds the file at `path`, or else `content` under that name.
fn add_file(files: &mut ShareFiles, path: &Path, content: Option<&Bound<PyAny>>) -> PyResult<()> {
    let name = path.display().to_string();
    let added = match content {
        None => files.add(&name, File::open(path).or_refuse_at(&name)?),
        Some(content) if content.is_none() => Ok(()),
        Some(content) => match (content.cast::<PyBytes>(), content.extract::<&str>()) {
            (Ok(bytes), _) => files.add(&name, bytes.as_bytes()),
            (_, Ok(text)) => files.add(&name, text.as_bytes()),
            _ => {
                return wrong_type(
                    format_args!("the share of {name}"),
                    content,
                    "a string or bytes",
                );
            }
        },
    };
    added.or_refuse_at(&name)
}

/// `shares[x]`, unless x is so large that it may be a value that has changed places with it.
struct Place<'a>(usize, &'a Natural);

impl Display for Place<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.1.to_u64().filter(|&x| x <= 1 << 16) {
            Some(x) => write!(f, "shares[{x}]"),
            None => write!(f, "item {} of shares", self.0),
        }
    }
}
