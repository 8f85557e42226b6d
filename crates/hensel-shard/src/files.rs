//! The three jobs on shard files: checking, repairing and joining.

use crate::disk::{Disk, Step};
use crate::draft::Draft;
use crate::error::{Error, invalid};
use crate::report::{Report, ShardReport, State};
use crate::scan::{Findings, Scanner};
use crate::set::{Member, Set};
use crate::verdict::Verdict;
use crate::{names, zfec};
use hensel_code::{Code, Limits, Preset, Radius};
use hensel_decoder::Decoder;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

/// How the code of the files is known.
#[derive(Clone, Debug)]
enum Source {
    Given(Code),
    /// A preset and k. n is the number of files, which may be fewer than the user has in mind.
    Counted(Preset, usize),
    ZfecHeaders,
}

/// The files of one encoding. A file may be missing, cut short, too long, overwritten, unreadable in
/// places or wrong in scattered bytes, and every file may be damaged somewhere.
///
/// The right length is the one that most files have. Memory does not grow with it.
#[derive(Clone)]
#[must_use]
pub struct ShardFiles {
    paths: Vec<PathBuf>,
    source: Source,
    radius: Radius,
    limits: Limits,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
    disk: Disk,
}

impl ShardFiles {
    /// The n shards of a code whose symbols are bytes, in order. Name the missing ones too.
    pub fn new(code: &Code, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        Self::from(Source::Given(code.clone()), paths)
    }

    /// The same for a preset with k = `data_shards`, where n is the number of paths. With the zfec
    /// preset, files whose names end in `.fec` and that have its headers are read as [`zfec`](Self::zfec)'s own.
    pub fn with_preset(
        preset: Preset,
        data_shards: usize,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Self {
        Self::from(Source::Counted(preset, data_shards), paths)
    }

    /// Files that the `zfec` command wrote, in any order. Their headers give the code.
    pub fn zfec(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        Self::from(Source::ZfecHeaders, paths)
    }

    /// Chooses among the three from what a user gave: a preset with k and perhaps n, or nothing for
    /// zfec's own files.
    pub fn from_options(
        preset: Option<Preset>,
        length: Option<usize>,
        data_shards: Option<usize>,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, Error> {
        match (preset, length, data_shards) {
            (None | Some(Preset::ZFEC), None, None) => Ok(Self::zfec(paths)),
            (Some(preset), None, Some(k)) => Ok(Self::with_preset(preset, k, paths)),
            (Some(preset), Some(n), Some(k)) => Ok(Self::new(&Code::preset(preset, n, k)?, paths)),
            (Some(_), _, None) => invalid("give k, the number of data shards"),
            (None, ..) => invalid(
                "give the preset of the software that made the shards: backblaze (also for \
                 klauspost/reedsolomon), zfec, isa-l or isa-l-vandermonde",
            ),
        }
    }

    fn from(source: Source, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        Self {
            paths: paths
                .into_iter()
                .map(|path| path.as_ref().to_owned())
                .collect(),
            source,
            radius: Radius::Nearest,
            limits: Limits::default(),
            progress: None,
            disk: Disk::default(),
        }
    }

    /// Sets the most files that may have wrong bytes. Absent bytes do not count. The default,
    /// [`Radius::Nearest`], takes the least damage that explains the files, however it is spread.
    pub fn radius(self, radius: impl Into<Radius>) -> Self {
        let radius = radius.into();
        Self { radius, ..self }
    }

    /// Sets the limits for each window, which holds a few MiB of the files.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Calls `progress` with the fraction of the job that is done.
    pub fn progress(mut self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(progress));
        self
    }

    /// Calls `faults` before each operation on a file. An error makes that operation fail.
    #[doc(hidden)]
    pub fn faults(
        mut self,
        faults: impl Fn(Step, &Path) -> io::Result<()> + Send + Sync + 'static,
    ) -> Self {
        self.disk = Disk(Some(Arc::new(faults)));
        self
    }

    /// Finds the damage, and writes nothing.
    pub fn check(&self) -> Result<Report, Error> {
        self.run(|scanner, verdict| {
            let found = scanner.scan(&|done| self.report(done), &mut |_, _, _| Ok(()))?;
            Ok(verdict.report(&found))
        })
    }

    /// Writes each missing or damaged shard anew, unless the report has an obstacle.
    ///
    /// All new files are complete and on disk before the first is renamed. A damaged file is kept as
    /// `NAME.damaged`, or `NAME.damaged.2` and so on. After an error or a crash, each shard is either
    /// as it was or right, and another run finishes the job.
    pub fn repair(&self) -> Result<Report, Error> {
        self.run(|scanner, verdict| {
            let members = &scanner.set.members;
            let mut drafts: Vec<Option<Draft<'_>>> = members.iter().map(|_| None).collect();
            // A file that is bad from the start is written in the first pass, and others in a second.
            let is_bad =
                |file: usize, found: &Findings| verdict.shard(file, found).state != State::Good;
            let mut first = |offset, right: &[&[u8]], found: &Findings| {
                if offset == 0 {
                    self.start_drafts(scanner.set, &mut drafts, |file| is_bad(file, found))?;
                }
                write_window(scanner.set, &mut drafts, offset, right)
            };
            let found = scanner.scan(&|done| self.report(done / 2.0), &mut first)?;
            let mut report = verdict.report(&found);
            if !report.is_settled() {
                return Ok(report);
            }
            let mut later: Vec<Option<Draft<'_>>> = members.iter().map(|_| None).collect();
            self.start_drafts(scanner.set, &mut later, |file| {
                drafts[file].is_none() && is_bad(file, &found)
            })?;
            if later.iter().any(Option::is_some) {
                let mut second = |offset, right: &[&[u8]], _: &Findings| {
                    write_window(scanner.set, &mut later, offset, right)
                };
                let again = verdict
                    .report(&scanner.scan(&|done| self.report(0.5 + done / 2.0), &mut second)?);
                if !again.is_settled() {
                    return Ok(again);
                }
            }
            let drafts = drafts
                .into_iter()
                .zip(later)
                .map(|(first, second)| first.or(second));
            report.repaired = publish(members, drafts.collect(), &mut report.shards)?;
            Ok(report)
        })
    }

    /// Writes the data to `output`, unless the report has an obstacle. It changes no shard.
    ///
    /// The data is the first k shards one after another, cut to `size` bytes if that is given. In
    /// zfec's own files they take turns every 4,096 bytes, and the header gives the size.
    pub fn join(&self, output: impl AsRef<Path>, size: Option<u64>) -> Result<Report, Error> {
        self.run(|scanner, verdict| {
            let (set, len) = (scanner.set, scanner.shard_len);
            let target = Member::open(&self.disk, output.as_ref())?;
            if let Some(shard) = set.members.iter().find(|member| member.is(&target)) {
                return invalid(format!(
                    "the output is the shard {}; give it another name",
                    shard.name()
                ));
            }
            let k = set.code.dimension() as u64;
            let whole = (k * len).saturating_sub(set.zfec_padding.unwrap_or(0));
            let size = size.unwrap_or(whole);
            if size > whole {
                return invalid(format!(
                    "the size is {size}, but the shards hold only {whole} bytes"
                ));
            }
            let mut draft = Draft::new(&self.disk, output.as_ref(), target.metadata())?;
            let mut write =
                |at: u64, bytes: &[u8]| match size.saturating_sub(at).min(bytes.len() as u64) {
                    0 => Ok(()),
                    kept => draft.write_at(at, &bytes[..kept as usize]),
                };
            let mut woven = Vec::new();
            let mut visit = |offset: u64, right: &[&[u8]], _: &Findings| {
                let data = &right[set.code.message_positions()];
                if set.zfec_padding.is_none() {
                    return (0..)
                        .zip(data)
                        .try_for_each(|(index, shard)| write(index * len + offset, shard));
                }
                zfec::weave(data, &mut woven);
                write(k * offset, &woven)
            };
            let report = verdict.report(&scanner.scan(&|done| self.report(done), &mut visit)?);
            if report.is_settled() {
                draft.sync()?;
                draft.publish()?;
            }
            Ok(report)
        })
    }

    /// Opens the files, and runs a job on them if their length can be told.
    fn run(
        &self,
        job: impl FnOnce(&Scanner<'_>, &Verdict<'_>) -> Result<Report, Error>,
    ) -> Result<Report, Error> {
        let set = &self.open()?;
        let report = match set.shard_len() {
            Err(obstacle) => Verdict::without_length(set, obstacle),
            Ok(shard_len) => {
                let verdict = Verdict::new(&self.disk, set, shard_len, self.radius)?;
                let decoder = Decoder::builder(&set.code)
                    .radius(self.radius)
                    .limits(self.limits);
                let scanner = Scanner {
                    disk: &self.disk,
                    set,
                    decoder: decoder.build()?,
                    shard_len,
                };
                job(&scanner, &verdict)?
            }
        };
        self.report(1.0);
        Ok(report)
    }

    fn open(&self) -> Result<Set, Error> {
        names::refuse_kept_originals(&self.paths)?;
        let open = || Member::open_all(&self.disk, &self.paths);
        let count = self.paths.len();
        let code = match &self.source {
            Source::ZfecHeaders => return zfec::arrange(&self.disk, open()?),
            Source::Given(code) => Ok(code.clone()),
            &Source::Counted(_, k) if k > count => Err(Error::InvalidInput(format!(
                "k is {k}, but only {count} files are named; name every shard in order, the missing ones too"
            ))),
            &Source::Counted(preset, k) => Code::preset(preset, count, k).map_err(Error::from),
        };
        // Read as bare shards, the headers would be taken for damage.
        if zfec::have_its_names(&self.paths)
            && let Ok(set) = zfec::arrange(&self.disk, open()?)
        {
            let (n, k) = (set.code.length(), set.code.dimension());
            return match &self.source {
                Source::Given(code) if *code == set.code => Ok(set),
                &Source::Counted(Preset::ZFEC, given) if given == k => Ok(set),
                _ => invalid(format!(
                    "these are zfec's own files, with n = {n} and k = {k} in their headers; give no preset, n or k"
                )),
            };
        }
        let (code, members) = (code?, open()?);
        let ring = code.ring();
        if code.fold() > 1
            || ring.wide_prime() != 2
            || ring.precision() as usize * ring.degree() != 8
        {
            return invalid(format!(
                "shard files need an unfolded code whose symbols are bytes, not {code}"
            ));
        }
        if code.length() != count {
            return invalid(format!(
                "n is {}, but {count} files are named; name every shard in order, the missing ones too",
                code.length()
            ));
        }
        let set = Set {
            code,
            members,
            zfec_padding: None,
            warnings: Vec::new(),
        };
        let has_gaps =
            names::numbers(&self.paths).is_some_and(|numbers| !names::are_consecutive(&numbers));
        if has_gaps && matches!(self.source, Source::Counted(_, k) if k == set.present()) {
            return invalid(
                "the numbers in the file names are not consecutive, and with only k files a wrong order \
                 cannot be noticed; name every shard in order, the missing ones too, or give n if this order is right",
            );
        }
        Ok(set)
    }

    /// Starts the new file of each shard that is `wanted` and has a name.
    fn start_drafts<'a>(
        &'a self,
        set: &Set,
        drafts: &mut [Option<Draft<'a>>],
        wanted: impl Fn(usize) -> bool,
    ) -> Result<(), Error> {
        let sibling = set.members.iter().find_map(Member::metadata);
        for (file, member) in set.members.iter().enumerate() {
            if let Some(path) = member.path.as_ref().filter(|_| wanted(file)) {
                let mut draft = Draft::new(&self.disk, path, member.metadata().or(sibling))?;
                draft.write_at(0, &member.header)?;
                drafts[file] = Some(draft);
            }
        }
        Ok(())
    }

    fn report(&self, done: f64) {
        self.progress.iter().for_each(|progress| progress(done));
    }
}

fn write_window(
    set: &Set,
    drafts: &mut [Option<Draft<'_>>],
    offset: u64,
    right: &[&[u8]],
) -> Result<(), Error> {
    let mut pairs = drafts
        .iter_mut()
        .zip(right)
        .filter_map(|(draft, bytes)| Some((draft.as_mut()?, bytes)));
    pairs.try_for_each(|(draft, bytes)| draft.write_at(set.header_len() + offset, bytes))
}

/// Puts the new files in place, once all are on disk. Returns whether there were any.
fn publish(
    members: &[Member],
    drafts: Vec<Option<Draft<'_>>>,
    shards: &mut [ShardReport],
) -> Result<bool, Error> {
    if drafts.iter().all(Option::is_none) {
        return Ok(false);
    }
    drafts.iter().flatten().try_for_each(Draft::sync)?;
    members.iter().try_for_each(Member::refuse_change)?;
    for (draft, shard) in drafts.into_iter().zip(shards) {
        if let Some(draft) = draft {
            if shard.state == State::Damaged {
                shard.kept_as = Some(draft.keep_original()?);
            }
            draft.publish()?;
        }
    }
    Ok(true)
}

impl fmt::Debug for ShardFiles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut files = f.debug_struct("ShardFiles");
        files
            .field("paths", &self.paths)
            .field("code", &self.source);
        files.field("radius", &self.radius).finish_non_exhaustive()
    }
}
