//! New files that appear whole or not at all, and never take the place of the only copy of a byte.

use crate::disk::{Disk, Step};
use crate::error::{Error, failed, invalid};
use std::ffi::OsString;
use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// The most symbolic links that are followed from one name.
const MAX_LINKS: usize = 40;

/// A temporary file beside its target. It is deleted when it is dropped.
pub(crate) struct Draft<'a> {
    disk: &'a Disk,
    file: File,
    /// `None` once it has been renamed.
    temporary: Option<PathBuf>,
    target: PathBuf,
}

impl<'a> Draft<'a> {
    /// Starts a file for `path`, or for what that links to. It gets the permissions of `model`.
    pub(crate) fn new(
        disk: &'a Disk,
        path: &Path,
        model: Option<&Metadata>,
    ) -> Result<Self, Error> {
        let target = followed(path);
        let mut name = OsString::from(".");
        name.push(target.file_name().unwrap_or_default());
        name.push(".repairing");
        let temporary = target.with_file_name(name);
        // A run that was killed may have left this file. One that is still going holds its lock.
        if fs::symlink_metadata(&temporary).is_ok() {
            let old = temporary.is_file().then(|| File::open(&temporary));
            if let Some(Ok(Err(TryLockError::WouldBlock))) =
                old.map(|old| old.map(|old| old.try_lock()))
            {
                return invalid(format!(
                    "another repair is writing {}; wait for it to end",
                    path.display()
                ));
            }
            let removed = disk.run(Step::Remove, &temporary, || fs::remove_file(&temporary));
            removed.map_err(failed("delete", &temporary))?;
        }
        let file = disk.run(Step::Create, &temporary, || File::create_new(&temporary));
        let draft = Self {
            disk,
            file: file.map_err(failed("create a file beside", &target))?,
            temporary: Some(temporary),
            target,
        };
        // Some file systems have no locks, owners or permissions.
        _ = draft.file.try_lock();
        if let Some(model) = model {
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                _ = fchown(&draft.file, Some(model.uid()), Some(model.gid()));
            }
            _ = draft.file.set_permissions(model.permissions());
        }
        Ok(draft)
    }

    pub(crate) fn write_at(&mut self, offset: u64, bytes: &[u8]) -> Result<(), Error> {
        let write = || {
            self.file.seek(SeekFrom::Start(offset))?;
            self.file.write_all(bytes)
        };
        let written = self.disk.run(Step::Write, &self.target, write);
        written.map_err(failed("write", &self.target))
    }

    /// Flushes the contents to the disk. It must come before [`publish`](Self::publish).
    pub(crate) fn sync(&self) -> Result<(), Error> {
        let synced = self
            .disk
            .run(Step::Sync, &self.target, || self.file.sync_all());
        synced.map_err(failed("write", &self.target))
    }

    /// Gives the file that is to be replaced the name `NAME.damaged`, or `NAME.damaged.2` and so on.
    /// With a hard link it also keeps its own name, so that it is never absent.
    pub(crate) fn keep_original(&self) -> Result<PathBuf, Error> {
        let (disk, target) = (self.disk, &self.target);
        let name = |number: u32| {
            let mut name = target.clone().into_os_string();
            name.push(".damaged");
            if number > 1 {
                name.push(format!(".{number}"));
            }
            PathBuf::from(name)
        };
        let kept = (1..)
            .map(name)
            .find(|name| fs::symlink_metadata(name).is_err());
        let kept = kept.expect("some name is free");
        match disk.run(Step::Link, target, || fs::hard_link(target, &kept)) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                disk.run(Step::Rename, target, || fs::rename(target, &kept))
            }
            linked => linked,
        }
        .and_then(|()| self.sync_folder())
        .map_err(failed("keep the damaged file as", &kept))?;
        Ok(kept)
    }

    /// Renames it to its target.
    pub(crate) fn publish(mut self) -> Result<(), Error> {
        if let Some(temporary) = &self.temporary {
            let rename = || fs::rename(temporary, &self.target);
            let renamed = self.disk.run(Step::Rename, &self.target, rename);
            renamed.map_err(failed("replace", &self.target))?;
        }
        self.temporary = None;
        self.sync_folder()
            .map_err(failed("flush the folder of", &self.target))
    }

    fn sync_folder(&self) -> io::Result<()> {
        let folder = self
            .target
            .parent()
            .filter(|folder| *folder != Path::new(""));
        let folder = folder.unwrap_or(Path::new("."));
        // Not every system can open or flush a folder.
        let sync = || File::open(folder).map_or(Ok(()), |folder| folder.sync_all());
        match self.disk.run(Step::Sync, folder, sync) {
            Err(error)
                if matches!(
                    error.kind(),
                    ErrorKind::Unsupported | ErrorKind::InvalidInput
                ) =>
            {
                Ok(())
            }
            synced => synced,
        }
    }
}

impl Drop for Draft<'_> {
    fn drop(&mut self) {
        if let Some(path) = &self.temporary {
            // If this fails, the next run deletes the file.
            _ = self.disk.run(Step::Remove, path, || fs::remove_file(path));
        }
    }
}

/// The end of a chain of symbolic links, which need not exist.
pub(crate) fn followed(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(next);
    }
    path
}
