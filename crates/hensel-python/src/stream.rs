//! `Stream`: frames in a capture.

use hensel::code::keys::{CodeKey, Keys, Lengths, Sizes};
use hensel::frame::{Decoded, Form, Marker, Mask, Receiver, Signal};
use hensel::{Framing, Layout};
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};

use crate::arguments::{self, Given, optional_count};
use crate::code::Code;
use crate::error::{OrRefuse, refuse, wrong_type};
use crate::keys::Keywords;
use crate::package::streams;
use crate::work;

const FORMS: [(&str, Form); 4] = [
    ("bytes", Form::Bytes),
    ("bits", Form::Bits),
    ("i8", Form::I8),
    ("f32", Form::F32),
];

pub(crate) fn form_named(name: &str) -> PyResult<(&'static str, Form)> {
    match FORMS.iter().find(|form| form.0 == name) {
        Some(&form) => Ok(form),
        None => refuse("input must be \"bytes\", \"bits\", \"i8\" or \"f32\""),
    }
}

/// Encodes and decodes streams of frames, as `hensel encode` and `hensel decode` do with `--input`.
///
/// It takes a `Code`, or the keywords of one. The other keywords are the flags of the same names.
/// `sync` and `mask` are bytes or hex, `mask` may be "ccsds", and "none" undoes a preset's choice.
/// `input` is "bytes", "bits", "i8" or "f32". With `codeword`, decoding gives whole frames.
///
/// >>> stream = hc.Stream(preset="cadu", interleave=4)
/// >>> capture = bytearray(b"noise" + stream.encode(b"data" * 223))
/// >>> capture[100:160] = bytes(60)
/// >>> decoded = stream.decode(capture)
/// >>> decoded.data[:8], decoded.stats.corrected, decoded.stats.bytes_skipped
/// (b'datadata', 4, 5)
#[pyclass(module = "hensel_codes")]
pub(crate) struct Stream {
    inner: hensel::Stream,
    form: (&'static str, Form),
    is_inverted: bool,
    /// The live stream that `feed` has begun.
    receiver: Option<Receiver>,
}

#[pymethods]
impl Stream {
    #[new]
    #[pyo3(signature = (
        code=None, *, interleave=None, sync=None, mask=None, layout=None, frame=None, input=None,
        invert=None, codeword=None, radius=None, algorithm=None, trials=None, chance=None,
        max_work=None, max_memory=None, **keys,
    ))]
    fn new<'py>(
        py: Python<'py>,
        code: Given<'_, 'py>,
        interleave: Given<'_, 'py>,
        sync: Given<'_, 'py>,
        mask: Given<'_, 'py>,
        layout: Given<'_, 'py>,
        frame: Given<'_, 'py>,
        input: Given<'_, 'py>,
        invert: Given<'_, 'py>,
        codeword: Given<'_, 'py>,
        radius: Given<'_, 'py>,
        algorithm: Given<'_, 'py>,
        trials: Given<'_, 'py>,
        chance: Given<'_, 'py>,
        max_work: Given<'_, 'py>,
        max_memory: Given<'_, 'py>,
        keys: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Self> {
        let whole = code
            .and_then(|code| code.cast::<Code>().ok())
            .map(Bound::get);
        let limits = match whole {
            Some(code) if max_work.is_none() && max_memory.is_none() => code.limits,
            _ => arguments::limits(max_work, max_memory)?,
        };
        let keys = code_keys(keys, code.filter(|_| whole.is_none()))?;
        let given = Vec::from_iter(keys.iter().map(|(key, value)| (*key, Some(value))));
        let keywords = Keywords {
            given: &given,
            limits,
        };

        let mut framing = keywords
            .preset()?
            .map_or_else(Framing::default, Framing::of);
        if let Some(sync) = sync {
            framing = framing.sync(match sync.cast::<PyString>() {
                Ok(text) if text == "none" => None,
                Ok(text) => Some(text.to_string().parse().or_refuse()?),
                Err(_) => Some(Marker::new(&bytes("sync", sync)?).or_refuse()?),
            });
        }
        if let Some(mask) = mask {
            framing = framing.mask(match mask.cast::<PyString>() {
                Ok(text) => text.to_string().parse().or_refuse()?,
                Err(_) => Mask::new(&bytes("mask", mask)?),
            });
        }
        let interleaved = optional_count("interleave", interleave)?.map(Layout::interleaved);
        match (arguments::named("layout", layout)?, interleaved) {
            (Some(_), Some(_)) => return refuse("give interleave or layout, not both"),
            (Some(layout), None) | (None, Some(layout)) => framing = framing.layout(layout),
            (None, None) => {}
        }
        if let Some(bytes) = optional_count("frame", frame)? {
            framing = framing.frame(bytes);
        }

        let code = match whole {
            Some(_) if !keys.is_empty() => return refuse("give a Code or its keywords, not both"),
            Some(code) => code.inner.clone(),
            None => code_of(py, &keywords, &framing)?,
        };
        let mut builder = hensel::Stream::builder(&code)
            .framing(framing)
            .limits(limits)
            .codeword(arguments::switch("codeword", codeword)?.unwrap_or(false))
            .radius(arguments::radius(radius)?)
            .algorithm(arguments::named("algorithm", algorithm)?.unwrap_or_default());
        if let Some(trials) = optional_count("trials", trials)? {
            builder = builder.trials(trials);
        }
        if let Some(chance) = chance {
            let number = chance.extract();
            builder = builder.chance(number.or_else(|_| wrong_type("chance", chance, "a number"))?);
        }
        let name = input.map_or(Ok("bytes".into()), |input| arguments::text("input", input))?;
        let form = form_named(&name)?;
        let stream = Self {
            inner: work::run(py, work::UNKNOWN, move || builder.build().or_refuse())?,
            form,
            is_inverted: arguments::switch("invert", invert)?.unwrap_or(false),
            receiver: None,
        };
        stream.start()?;
        Ok(stream)
    }

    /// The frames for `data`, as bytes. If the data ends inside a frame, bare or interleaved words
    /// are shortened. A frame with a marker, a layout or a given size is filled with zeros.
    ///
    /// >>> len(hc.Stream(preset="cadu").encode(bytes(223)))
    /// 259
    fn encode<'py>(&self, data: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        let (stream, messages) = (self.inner.clone(), bytes("data", data)?);
        let seconds = work::linear(
            stream.code().ring(),
            messages.len().max(stream.code().length()),
        );
        let encode = move || stream.encode(&messages).or_refuse();
        Ok(PyBytes::new(
            data.py(),
            &work::run(data.py(), seconds, encode)?,
        ))
    }

    /// Decodes a whole capture. A word that is lost raises nothing, so look at the result's `lost`.
    ///
    /// Soft values are an array or a list, or their raw bytes. Bits are text, or an array of 0 and 1.
    ///
    /// >>> stream = hc.Stream(preset="qr", n=3, k=1, input="bits")
    /// >>> stream.decode("0100???? ????0011 1000????").data
    /// b'A'
    fn decode<'py>(&self, data: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let (receiver, input) = (self.start()?, self.input(data)?);
        let decode = move || receiver.finish_with(&input).or_refuse();
        result(data.py(), work::run(data.py(), work::UNKNOWN, decode)?)
    }

    /// Takes the next piece of a live stream, and gives the data of the frames that it completes.
    ///
    /// A frame that does not decode, or has corrections at its very edge, waits for the next marker
    /// or for `flush`. After an exception, the next call starts a new stream.
    ///
    /// >>> stream = hc.Stream(preset="cadu")
    /// >>> frame = stream.encode(b"x" * 223)
    /// >>> [len(stream.feed(piece)) for piece in (frame[:200], frame[200:])]
    /// [0, 223]
    fn feed<'py>(&mut self, chunk: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let input = self.input(chunk)?;
        self.advance(chunk.py(), move |receiver| receiver.feed(&input))
    }

    /// Gives any whole frame that `feed` holds back. Call it when the input has gone quiet.
    fn flush<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.advance(py, Receiver::flush)
    }

    /// Ends the live stream, and gives what is left, with the final counts.
    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let receiver = self.receiver.take().map_or_else(|| self.start(), Ok)?;
        let finish = move || receiver.finish().or_refuse();
        result(py, work::run(py, work::UNKNOWN, finish)?)
    }

    fn __repr__(&self) -> String {
        let (code, words) = (self.inner.code(), self.inner.framing().words());
        format!("<Stream of {code}, {words} in a frame>")
    }
}

impl Stream {
    fn start(&self) -> PyResult<Receiver> {
        let signal = Signal::new(self.form.1).inverted(self.is_inverted);
        self.inner.receiver(signal).or_refuse()
    }

    fn input(&self, data: &Bound<PyAny>) -> PyResult<Vec<u8>> {
        raw("the input", data, self.form.0)
    }

    /// Runs one step of the live stream.
    fn advance<'py>(
        &mut self,
        py: Python<'py>,
        step: impl FnOnce(&mut Receiver) -> Result<Decoded, hensel::Error> + Send + 'static,
    ) -> PyResult<Bound<'py, PyAny>> {
        let mut receiver = self.receiver.take().map_or_else(|| self.start(), Ok)?;
        let job = move || Ok((step(&mut receiver).or_refuse()?, receiver));
        let (decoded, receiver) = work::run(py, work::UNKNOWN, job)?;
        self.receiver = Some(receiver);
        result(py, decoded)
    }
}

/// The keywords that are left, as keys of a code. `ring` is a first argument that is no `Code`.
fn code_keys<'py>(
    keys: Option<&Bound<'py, PyDict>>,
    ring: Given<'_, 'py>,
) -> PyResult<Vec<(CodeKey, Bound<'py, PyAny>)>> {
    let mut known = Vec::from_iter(ring.map(|ring| (CodeKey::Ring, ring.clone())));
    for (name, value) in keys.into_iter().flatten() {
        let name = name.to_string();
        match CodeKey::ALL.iter().find(|key| key.1 == name) {
            Some((CodeKey::Ring, _)) if ring.is_some() => return refuse("the ring is given twice"),
            Some(&(key, _)) => known.extend((!value.is_none()).then_some((key, value))),
            None => {
                let cause = format!("Stream() got an unexpected keyword argument '{name}'");
                return Err(PyTypeError::new_err(cause));
            }
        }
    }
    Ok(known)
}

/// The code of the keywords. If they leave its length open, the framing may give it.
fn code_of(py: Python, keywords: &Keywords, framing: &Framing) -> PyResult<hensel::Code> {
    let (ring, mut lengths) = (keywords.ring(py)?, Lengths::default());
    if Sizes::resolve(keywords, lengths)?.n.is_none() {
        lengths.word = framing.word_length(&ring).or_refuse()?;
    }
    let builder = keywords.code_builder(&ring, lengths)?;
    work::run(py, work::UNKNOWN, move || builder.build().or_refuse())
}

fn bytes(name: &str, value: &Bound<PyAny>) -> PyResult<Vec<u8>> {
    raw(name, value, "bytes")
}

/// The bytes that a file of this form would have for `value`.
fn raw(name: &str, value: &Bound<PyAny>, form: &str) -> PyResult<Vec<u8>> {
    let bytes = streams(intern!(value.py(), "raw"), (name, value, form))?;
    Ok(bytes.cast::<PyBytes>()?.as_bytes().to_vec())
}

fn result(py: Python<'_>, decoded: Decoded) -> PyResult<Bound<'_, PyAny>> {
    let lost = (decoded.losses.iter()).map(|loss| (loss.word, loss.cause.to_string()));
    let fields = (
        PyBytes::new(py, &decoded.data),
        decoded.stats.named().to_vec(),
        Vec::from_iter(lost),
        decoded.notes,
    );
    streams(intern!(py, "decoded"), fields)
}
