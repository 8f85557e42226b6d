//! What a path stands for, once its symbolic links are followed.

use std::fs::{self, File};
use std::path::{self, Path, PathBuf};

use anyhow::{Result, bail};

/// The most links that Linux follows.
const MAX_LINKS: usize = 40;

pub enum End {
    /// A name that is no link. The file need not exist.
    Name(PathBuf),
    /// A descriptor that the process inherited, such as /dev/stderr or /dev/fd/3.
    Descriptor(File),
}

pub fn follow(path: &Path) -> Result<End> {
    let mut path = path.to_owned();
    for _ in 0..=MAX_LINKS {
        if let Some(file) = descriptor(&path)? {
            return Ok(End::Descriptor(file));
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder(&path).join(target),
            Err(_) => return Ok(End::Name(path)),
        }
    }
    bail!("its symbolic links go round in a loop")
}

/// The directory that holds `path`.
pub fn folder(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Whether the path ends as only that of a directory can. `Path` itself ignores such an end.
pub fn names_directory(path: &Path) -> bool {
    let text = path.to_string_lossy();
    let last = text.rsplit(path::is_separator).next();
    matches!(last, Some("" | "." | ".."))
}

/// Such a name looks like a link to the file behind the descriptor. But replacing that file would
/// cut it off from whoever holds it open, and opening it again would lose their place in it.
#[cfg(unix)]
fn descriptor(path: &Path) -> Result<Option<File>> {
    use anyhow::Context;
    use filedescriptor::FileDescriptor;

    let name = path.file_name().and_then(|name| name.to_str());
    let Some(number) = name.and_then(|name| name.parse::<std::os::fd::RawFd>().ok()) else {
        return Ok(None);
    };
    let Ok(folder) = folder(path).canonicalize() else {
        return Ok(None);
    };
    let is_folder = |name| fs::canonicalize(name).is_ok_and(|own| own == folder);
    if ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"]
        .into_iter()
        .any(is_folder)
    {
        let file = FileDescriptor::dup(&number).and_then(|copy| copy.as_file());
        let file = file.ok();
        file.with_context(|| format!("descriptor {number} is not open"))
            .map(Some)
    } else if folder.starts_with("/proc") && folder.ends_with("fd") {
        // Another process has it, so the end of the file is the nearest that one can get.
        Ok(Some(File::options().append(true).open(path)?))
    } else {
        Ok(None)
    }
}

#[cfg(not(unix))]
fn descriptor(_: &Path) -> Result<Option<File>> {
    Ok(None)
}
