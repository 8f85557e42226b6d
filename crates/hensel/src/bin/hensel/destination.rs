//! Where output goes: an open stream, or a file that appears whole or not at all.

mod access;
mod draft;
mod links;

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};

pub use access::Audience;
use draft::Draft;
pub use draft::stop_if_interrupted;
use links::End;

use crate::progress;

pub struct Destination {
    name: String,
    target: Target,
    is_terminal: bool,
}

enum Target {
    Standard,
    /// A device, a named pipe or an inherited descriptor, none of which can be replaced.
    Open(File),
    Draft(Draft),
}

impl Destination {
    /// Opens `path`, or standard output for no path or `-`. An existing file is not touched yet.
    pub fn open(path: Option<&Path>, audience: Audience) -> Result<Self> {
        let (name, target) = match path.filter(|path| path.as_os_str() != "-") {
            None => ("standard output".to_owned(), Target::Standard),
            Some(path) => {
                let name = path.display().to_string();
                let target = Target::at(path, audience);
                let target = target.with_context(|| format!("cannot write {name}"))?;
                (name, target)
            }
        };
        let is_terminal = match &target {
            Target::Standard => io::stdout().is_terminal(),
            Target::Open(file) => file.is_terminal(),
            Target::Draft(_) => false,
        };
        Ok(Self {
            name,
            target,
            is_terminal,
        })
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// Whether this is a file that someone else opened, and that every user may read.
    pub fn is_public_file(&self) -> bool {
        match &self.target {
            Target::Standard => access::is_public_file(&io::stdout()),
            Target::Open(file) => access::is_public_file(file),
            Target::Draft(_) => false,
        }
    }

    /// What to put before an error from writing.
    pub fn complaint(&self) -> String {
        format!("cannot write {}", self.name)
    }

    /// Makes the output final. Without this, a file is left as it was.
    pub fn commit(self) -> Result<()> {
        match &self.target {
            Target::Draft(draft) => draft.commit().with_context(|| self.complaint()),
            Target::Standard | Target::Open(_) => Ok(()),
        }
    }

    /// Writes all of the output and makes it final.
    pub fn put(mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes).with_context(|| self.complaint())?;
        self.commit()
    }
}

impl Target {
    fn at(path: &Path, audience: Audience) -> Result<Self> {
        let path = match links::follow(path)? {
            End::Descriptor(file) => return Ok(Self::Open(file)),
            End::Name(path) => path,
        };
        let old = match fs::metadata(&path) {
            Ok(metadata) if metadata.is_dir() => bail!("it is a directory"),
            Ok(metadata) => {
                // Renaming over a file would get round its lack of write permission.
                let file = File::options().write(true).open(&path)?;
                if !metadata.is_file() {
                    return Ok(Self::Open(file));
                }
                Some(file)
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error.into()),
            Err(_) if links::names_directory(&path) => bail!("there is no such directory"),
            Err(_) => None,
        };
        Ok(Self::Draft(Draft::open(&path, old.as_ref(), audience)?))
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Standard => {
                let mut out = io::stdout().lock();
                out.write_all(bytes).and_then(|()| out.flush())
            }
            Self::Open(file) => file.write_all(bytes),
            Self::Draft(draft) => draft.write_all(bytes),
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_terminal {
            progress::suspend(|| self.target.write_all(bytes))?;
        } else {
            self.target.write_all(bytes)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
