//! A file under construction.
//!
//! On Linux it has no name until it is whole, so even a kill leaves nothing. Where the system or the
//! file system cannot do that it has a hidden name, which an error or an interrupt removes.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, Once, Weak};

use signal_hook::consts::SIGINT;
use tempfile::{Builder, TempPath};

use super::access::{self, Audience};
use super::links::folder;
use crate::lock::lock;
use crate::progress;

/// The hidden name does not hold the real one, which may be as long as a name can be.
const HIDDEN_PREFIX: &str = ".hensel-";
/// What a shell reports for a command that an interrupt has ended.
const INTERRUPTED_STATUS: i32 = 130;

static DRAFTS: Mutex<Vec<Weak<Slot>>> = Mutex::new(Vec::new());
static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Empty once the draft is committed or abandoned.
type Slot = Mutex<Option<Unfinished>>;

struct Unfinished {
    file: File,
    hidden_name: Option<TempPath>,
}

pub struct Draft {
    slot: Arc<Slot>,
    path: PathBuf,
}

impl Draft {
    /// Starts the file that is to appear at `path`, in place of `old`.
    pub fn open(path: &Path, old: Option<&File>, audience: Audience) -> io::Result<Self> {
        catch_interrupts();
        let is_guarded = old.is_some() || audience == Audience::Owner;
        let mode = if is_guarded { 0o600 } else { 0o666 };
        let mut drafts = lock(&DRAFTS);
        let unfinished = match nameless::create(folder(path), mode) {
            Some(file) => Unfinished {
                file,
                hidden_name: None,
            },
            None => Unfinished::hidden(folder(path), mode)?,
        };
        if let Some(old) = old {
            access::inherit(old, &unfinished.file, audience)?;
        }
        let slot = Arc::new(Mutex::new(Some(unfinished)));
        drafts.push(Arc::downgrade(&slot));
        Ok(Self {
            slot,
            path: path.to_owned(),
        })
    }

    pub fn write_all(&self, bytes: &[u8]) -> io::Result<()> {
        let mut slot = lock(&self.slot);
        let unfinished = slot.as_mut().ok_or(io::ErrorKind::NotFound)?;
        unfinished.file.write_all(bytes)
    }

    pub fn commit(&self) -> io::Result<()> {
        // An interrupt also ends the command that feeds this one, which looks like the end of the input.
        stop_if_interrupted();
        let mut slot = lock(&self.slot);
        let unfinished = slot.take().ok_or(io::ErrorKind::NotFound)?;
        unfinished.rename(&self.path)
    }
}

impl Unfinished {
    fn hidden(folder: &Path, #[cfg_attr(not(unix), expect(unused))] mode: u32) -> io::Result<Self> {
        let mut options = File::options();
        options.write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
        let (file, name) = with_hidden_name(folder, |name| options.open(name))?;
        Ok(Self {
            file,
            hidden_name: Some(name),
        })
    }

    fn rename(self, path: &Path) -> io::Result<()> {
        self.file.sync_all()?;
        let name = match self.hidden_name {
            Some(name) => name,
            None => with_hidden_name(folder(path), |name| nameless::link(&self.file, name))?.1,
        };
        name.persist(path)?;
        // The file is in place, whether or not the system lets a directory be flushed.
        let _ = File::open(folder(path)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn with_hidden_name<T>(
    folder: &Path,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    let made = Builder::new().prefix(HIDDEN_PREFIX).make_in(folder, create);
    Ok(made?.into_parts())
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    pub fn create(folder: &Path, mode: u32) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(mode)).ok()?;
        Some(File::from(file)).filter(|file| handle(file).exists())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?;
        Ok(())
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn create(_: &Path, _: u32) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

fn catch_interrupts() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Where interrupts are ignored, as in a background job, this fails and they stay so.
        if ctrlc::try_set_handler(abandon_drafts).is_ok() && cfg!(unix) {
            // The handler runs later, on a thread of its own. The flag is set at once.
            let _ = signal_hook::flag::register(SIGINT, IS_INTERRUPTED.clone());
        }
    });
}

/// Ends the process if an interrupt has come, so that no other ending gets ahead of it.
pub fn stop_if_interrupted() {
    if IS_INTERRUPTED.load(Ordering::SeqCst) {
        abandon_drafts();
    }
}

fn abandon_drafts() {
    // The locks are held to the end, so that no other thread goes on to report success.
    let drafts = lock(&DRAFTS);
    let slots: Vec<_> = drafts.iter().filter_map(Weak::upgrade).collect();
    let mut held: Vec<_> = slots.iter().map(|slot| lock(slot)).collect();
    held.iter_mut().for_each(|slot| **slot = None);
    progress::suspend(|| {
        if cfg!(unix) {
            // A shell leaves its loop only if the command died of the signal.
            let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
        }
        std::process::exit(INTERRUPTED_STATUS)
    });
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_hidden_name_goes_when_the_draft_is_dropped_or_renamed() {
        let folder = tempfile::tempdir().unwrap();
        let files = || fs::read_dir(folder.path()).unwrap().count();
        let dropped = Unfinished::hidden(folder.path(), 0o600).unwrap();
        assert_eq!(files(), 1);
        drop(dropped);
        assert_eq!(files(), 0);

        let path = folder.path().join("out");
        let mut kept = Unfinished::hidden(folder.path(), 0o600).unwrap();
        kept.file.write_all(b"new").unwrap();
        kept.rename(&path).unwrap();
        assert_eq!((files(), fs::read(path).unwrap()), (1, b"new".to_vec()));
    }
}
