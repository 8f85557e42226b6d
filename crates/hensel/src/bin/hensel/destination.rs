//! Where output goes: standard output, or a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError, Weak};

use anyhow::{Context, Result, bail};
use atomic_write_file::AtomicWriteFile;

use crate::progress;

/// A file under construction. On Linux it has no name until it is whole, so even a kill leaves
/// nothing. Elsewhere it has a hidden one, which dropping it removes.
type Draft = Mutex<Option<AtomicWriteFile>>;

static DRAFTS: Mutex<Vec<Weak<Draft>>> = Mutex::new(Vec::new());

pub struct Destination {
    name: String,
    target: Target,
}

enum Target {
    Standard {
        is_terminal: bool,
    },
    /// A device or a named pipe, which cannot be replaced.
    Special(File),
    Draft(Arc<Draft>),
}

impl Destination {
    /// Opens `path`, or standard output for no path or `-`. An existing file is not touched yet.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| {
            !["-", "/dev/stdout"]
                .iter()
                .any(|name| path.as_os_str() == *name)
        }) else {
            let target = Target::Standard {
                is_terminal: io::stdout().is_terminal(),
            };
            return Ok(Self {
                name: "standard output".into(),
                target,
            });
        };
        let name = path.display().to_string();
        let target = Self::open_file(path).with_context(|| format!("cannot write {name}"))?;
        Ok(Self { name, target })
    }

    fn open_file(path: &Path) -> Result<Target> {
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => bail!("it is a directory"),
            Ok(metadata) if !metadata.is_file() => {
                return Ok(Target::Special(File::options().write(true).open(path)?));
            }
            // Renaming over a file would get round its lack of write permission.
            Ok(_) => drop(File::options().write(true).open(path)?),
            Err(_) => {}
        }
        static HANDLER: Once = Once::new();
        // Where interrupts are ignored, as in a background job, they stay so.
        HANDLER.call_once(|| drop(ctrlc::try_set_handler(abandon_drafts)));
        let mut drafts = lock(&DRAFTS);
        let draft = Arc::new(Mutex::new(Some(AtomicWriteFile::open(link_target(path))?)));
        drafts.push(Arc::downgrade(&draft));
        Ok(Target::Draft(draft))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.target, Target::Standard { is_terminal: true })
    }

    /// What to put before an error from writing.
    pub fn complaint(&self) -> String {
        format!("cannot write {}", self.name)
    }

    /// Makes the output final. Without this, a file is left as it was.
    pub fn commit(self) -> Result<()> {
        match &self.target {
            Target::Draft(draft) => lock(draft).take().map_or(Ok(()), AtomicWriteFile::commit),
            Target::Standard { .. } | Target::Special(_) => Ok(()),
        }
        .with_context(|| self.complaint())
    }

    /// Writes all of the output and makes it final.
    pub fn put(mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes).with_context(|| self.complaint())?;
        self.commit()
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let to_standard = || {
            let mut out = io::stdout().lock();
            out.write_all(bytes)
                .and_then(|()| out.flush())
                .map(|()| bytes.len())
        };
        match &mut self.target {
            Target::Standard { is_terminal: true } => progress::suspend(to_standard),
            Target::Standard { is_terminal: false } => to_standard(),
            Target::Special(file) => file.write(bytes),
            Target::Draft(draft) => lock(draft)
                .as_mut()
                .ok_or(io::ErrorKind::NotFound)?
                .write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The file that a chain of symbolic links ends in, which need not exist yet.
fn link_target(path: &Path) -> PathBuf {
    let step = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), step)
        .take(40)
        .last()
        .unwrap_or_default()
}

fn abandon_drafts() {
    let drafts: Vec<_> = lock(&DRAFTS).iter().filter_map(Weak::upgrade).collect();
    // The locks are held to the end, so that no other thread goes on to report success.
    let mut held: Vec<_> = drafts.iter().map(|draft| lock(draft)).collect();
    held.iter_mut().for_each(|draft| **draft = None);
    progress::suspend(|| std::process::exit(130));
}

/// Locks a mutex whose data stay sound if another thread has panicked.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
