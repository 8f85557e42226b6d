//! Shards in memory, and shard files.

use std::path::PathBuf;

use hensel::shard::{self, ShardFiles};
use hensel::{Error, Radius};
use pyo3::exceptions::{PyOSError, PyUserWarning};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

use crate::arguments::{self, Given, optional_count};
use crate::code::Code;
use crate::error::{OrRefuse, refuse, wrong_type};
use crate::exit::guarded;
use crate::package::record;
use crate::read::Item;
use crate::work::{self, Progress};

/// More files than this are no shards of one code over bytes, even with some given twice.
const MAX_FILES: usize = 1024;

fn warn(py: Python, text: &str) -> PyResult<()> {
    guarded(py, || {
        let category = py.get_type::<PyUserWarning>();
        py.import("warnings")?
            .call_method1("warn", (text, category))
            .map(drop)
    })
}

impl Code {
    /// The bytes of a shard. A `bytes` object is not copied.
    fn shard(&self, name: &str, index: usize, item: &Bound<PyAny>) -> PyResult<PyBackedBytes> {
        if let Ok(bytes) = item.cast::<PyBytes>() {
            return Ok(bytes.clone().into());
        }
        let (symbols, _) = self.reader().vector(&Item(&name, index), item)?;
        Ok(PyBytes::new(item.py(), &symbols.to_bytes()).into())
    }
}

#[pymethods]
impl Code {
    /// The n - k parity shards of k data shards of equal length.
    ///
    /// Shard i holds symbol i of each word.
    ///
    /// >>> hc.Code(preset="backblaze", n=4, k=2).encode_shards([b"ab", b"ab"])
    /// [b'ab', b'ab']
    fn encode_shards<'py>(&self, data: &Bound<'py, PyAny>) -> PyResult<Vec<Bound<'py, PyBytes>>> {
        let (py, code) = (data.py(), self.inner.clone());
        let items = arguments::items("data", data, code.dimension())?;
        let data = items
            .iter()
            .enumerate()
            .map(|(index, item)| self.shard("data", index, item));
        let data = data.collect::<PyResult<Vec<_>>>()?;
        let len = data.first().map_or(0, |shard| shard.len());
        let seconds = work::products(
            code.ring(),
            len.saturating_mul(code.dimension() * code.parity()),
        );
        let parity = work::run(py, seconds, move || {
            let mut parity = vec![vec![0; len]; code.parity()];
            code.encode_shards(&data, &mut parity).or_refuse()?;
            Ok(parity)
        })?;
        Ok(parity.iter().map(|shard| PyBytes::new(py, shard)).collect())
    }

    /// Finds the bad ones among n shards of bytes, and rewrites them and those that are `None`.
    ///
    /// It returns all the shards and the positions of the bad ones. Every shard may be damaged
    /// somewhere, unless a number as `radius` bounds the bad ones. It raises if any byte cannot be
    /// settled, and warns if a repair rests on a chance above 1e-6.
    ///
    /// >>> code = hc.Code(preset="backblaze", n=6, k=2)
    /// >>> code.repair([b"ab", b"ab", b"xy", None, b"ab", b"ab"])
    /// ([b'ab', b'ab', b'ab', b'ab', b'ab', b'ab'], [2])
    #[pyo3(signature = (shards, radius=None))]
    fn repair<'py>(
        &self,
        shards: &Bound<'py, PyAny>,
        radius: Given,
    ) -> PyResult<(Vec<Bound<'py, PyBytes>>, Vec<usize>)> {
        let py = shards.py();
        let items = arguments::items("shards", shards, self.inner.length())?;
        let (mut shards, mut missing) = (Vec::new(), Vec::new());
        for (index, item) in items.iter().enumerate() {
            missing.extend(item.is_none().then_some(index));
            shards.push(match item.is_none() {
                true => Vec::new(),
                false => self.shard("shards", index, item)?.to_vec(),
            });
        }
        let size = shards.iter().map(Vec::len).max().unwrap_or(0);
        missing
            .iter()
            .for_each(|&index| shards[index].resize(size, 0));
        let planned = self.plan(py, radius, None, None)?;
        let (shards, damage) = work::run(py, work::UNKNOWN, move || {
            let damage = planned
                .decoder
                .check_shards(&shards, &missing)
                .or_refuse()?;
            let mut slices = Vec::from_iter(shards.iter_mut().map(Vec::as_mut_slice));
            match (damage.repair(&mut slices), damage.unsettled().first()) {
                (Err(cause @ Error::Undecodable { .. }), Some(first)) => refuse(format!(
                    "{cause}, and symbol {} of the shards cannot be settled",
                    first.start
                )),
                (outcome, _) => outcome.or_refuse().map(|()| (shards, damage)),
            }
        })?;
        let (bad, chance) = (damage.damaged(), damage.chance());
        if !bad.is_empty() && chance > Radius::NEAREST_CHANCE {
            warn(
                py,
                &format!(
                    "the repair rests on little evidence: worse damage would look the same with a chance of up to {chance:.1e}"
                ),
            )?;
        }
        Ok((
            shards.iter().map(|shard| PyBytes::new(py, shard)).collect(),
            bad,
        ))
    }
}

fn path(name: impl std::fmt::Display, value: &Bound<PyAny>) -> PyResult<PathBuf> {
    guarded(value.py(), || {
        value
            .extract()
            .or_else(|_| wrong_type(name, value, "a path"))
    })
}

/// Checks shard files, and writes each missing or damaged one anew, as `hensel repair` does.
///
/// `files` names every shard in order, the missing ones too. zfec's own files need no `preset`, no
/// `k` and no order. A damaged file is kept as NAME.damaged. With `check=True` nothing is written.
/// With `join`, the data goes to that file, cut to `size` bytes, and no shard changes.
///
/// If any byte cannot be settled, nothing is written, and it raises; a check returns its report, with
/// the `obstacle`. A failure of the disk is an `OSError`.
///
/// >>> import pathlib, tempfile
/// >>> with tempfile.TemporaryDirectory() as folder:
/// ...     files = [pathlib.Path(folder, name) for name in "abcde"]
/// ...     sizes = [file.write_bytes(b"same") for file in files[1:]]
/// ...     report = hc.repair_files(files, preset="backblaze", k=2)
/// ...     print(report.shards[0].state, files[0].read_bytes())
/// missing b'same'
#[pyfunction]
#[pyo3(signature = (files, *, preset=None, k=None, n=None, check=None, join=None, size=None, radius=None, max_work=None, max_memory=None, progress=None))]
pub(crate) fn repair_files<'py>(
    files: &Bound<'py, PyAny>,
    preset: Given,
    k: Given,
    n: Given,
    check: Given,
    join: Given,
    size: Given,
    radius: Given,
    max_work: Given,
    max_memory: Given,
    progress: Given,
) -> PyResult<Bound<'py, PyAny>> {
    let py = files.py();
    let items = arguments::items("files", files, MAX_FILES)?;
    let paths = items
        .iter()
        .enumerate()
        .map(|(index, item)| path(Item(&"files", index), item));
    let paths = paths.collect::<PyResult<Vec<_>>>()?;
    let (n, k) = (optional_count("n", n)?, optional_count("k", k)?);
    let files =
        ShardFiles::from_options(arguments::named("preset", preset)?, n, k, paths).or_refuse()?;
    let mut files = files
        .radius(arguments::radius(radius)?)
        .limits(arguments::limits(max_work, max_memory)?);
    let is_check = arguments::switch("check", check)? == Some(true);
    let (output, size) = (
        join.map(|join| path("join", join)).transpose()?,
        optional_count("size", size)?,
    );
    if (is_check && output.is_some()) || (size.is_some() && output.is_none()) {
        return refuse("check writes nothing, so it excludes join; size goes only with join");
    }
    let progress = Progress::of(progress)?;
    if let Some(progress) = &progress {
        files = files.progress(progress.callback());
    }
    let report = work::run_with(py, work::UNKNOWN, progress.as_ref(), move || {
        let report = match output {
            Some(output) => files.join(output, size),
            None if is_check => files.check(),
            None => files.repair(),
        };
        report.or_else(|error| match &error {
            shard::Error::File { cause, .. } => Err(PyOSError::new_err((
                cause.raw_os_error(),
                error.to_string(),
            ))),
            _ => refuse(error),
        })
    })?;
    if let Some(obstacle) = report.obstacle.as_ref().filter(|_| !is_check) {
        return refuse(format!("nothing was written: {obstacle}"));
    }
    report
        .warnings
        .iter()
        .try_for_each(|warning| warn(py, warning))?;
    let shard = |shard: shard::ShardReport| {
        let fields = (
            shard.file,
            shard.state.to_string(),
            shard.bytes_wrong,
            shard.kept_as,
        );
        record(intern!(py, "ShardFile"), fields)
    };
    let shards = report
        .shards
        .into_iter()
        .map(shard)
        .collect::<PyResult<Vec<_>>>()?;
    let unsettled = Vec::from_iter(
        report
            .unsettled
            .iter()
            .map(|range| (range.start, range.end)),
    );
    record(
        intern!(py, "ShardReport"),
        (
            shards,
            report.chance,
            report.repaired,
            unsettled,
            report.obstacle,
        ),
    )
}
