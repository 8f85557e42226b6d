//! Where output goes: an open stream, or a file that appears whole or not at all.

mod access;
mod draft;
mod inputs;
mod links;

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};

pub use access::Audience;
use draft::Draft;
pub use draft::stop_if_interrupted;
use inputs::Identity;
pub use inputs::{protect_input, protect_standard_input};
use links::End;

use crate::progress;
use crate::status::{Status, say};

pub struct Destination {
    name: String,
    target: Target,
    is_terminal: bool,
}

enum Target {
    Standard,
    /// A device, a named pipe or an inherited descriptor, none of which can be replaced.
    Open(File),
    /// A new file, with the file that it is to replace.
    Draft(Draft, Option<Identity>),
}

impl Destination {
    /// Opens `path`, or standard output for no path or `-`. An existing file is not touched yet.
    pub fn open(path: Option<&Path>, audience: Audience) -> Result<Self> {
        let (name, target) = match path.filter(|path| path.as_os_str() != "-") {
            None => ("standard output".to_owned(), Target::standard()),
            Some(path) => {
                let name = path.display().to_string();
                let target = Target::at(path, audience);
                let target = target.with_context(|| format!("cannot write {name}"))?;
                (name, target)
            }
        };
        let open_file = match &target {
            Target::Standard => Identity::of_standard_output(),
            Target::Open(file) => Identity::of(file),
            Target::Draft(..) => None,
        };
        if open_file.is_some_and(|file| file.is_input()) {
            bail!(
                "{name} is the input file, so the output would be read as more input; \
                 write to another file, or replace this one with -o FILE"
            );
        }
        let is_terminal = match &target {
            Target::Standard => io::stdout().is_terminal(),
            Target::Open(file) => file.is_terminal(),
            Target::Draft(..) => false,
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
            Target::Draft(..) => false,
        }
    }

    /// What to put before an error from writing.
    pub fn complaint(&self) -> String {
        format!("cannot write {}", self.name)
    }

    /// Whether committing would replace a file that this run reads.
    pub fn replaces_input(&self) -> bool {
        matches!(&self.target, Target::Draft(_, Some(old)) if old.is_input())
    }

    /// Makes the output final, unless it would replace an input and `status` is not success.
    pub fn commit_after(self, status: Status) -> Result<()> {
        if status != Status::Done && self.replaces_input() {
            say(&format!(
                "{} is left as it was, since it is the input and the run did not fully succeed; \
                 give another file to -o to keep the output",
                self.name
            ));
            return Ok(());
        }
        self.commit()
    }

    /// Makes the output final. Without this, a file is left as it was.
    pub fn commit(self) -> Result<()> {
        match &self.target {
            Target::Draft(draft, _) => draft.commit().with_context(|| self.complaint()),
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
        let draft = Draft::open(&path, old.as_ref(), audience)?;
        Ok(Self::Draft(draft, old.as_ref().and_then(Identity::of)))
    }

    /// Standard output without the standard library's line buffer, which would keep a copy of a secret.
    fn standard() -> Self {
        #[cfg(unix)]
        if let Ok(copy) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
            return Self::Open(copy.into());
        }
        Self::Standard
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Standard => {
                let mut out = io::stdout().lock();
                out.write_all(bytes).and_then(|()| out.flush())
            }
            Self::Open(file) => file.write_all(bytes),
            Self::Draft(draft, _) => draft.write_all(bytes),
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
