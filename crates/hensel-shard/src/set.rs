//! The files of one code, opened and in order.

use crate::disk::{Disk, Step};
use crate::draft::followed;
use crate::error::{Error, failed, invalid};
use hensel_code::Code;
use same_file::Handle;
use std::fs::{self, File, Metadata};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

/// One shard.
#[derive(Default)]
pub(crate) struct Member {
    /// `None` for a shard that is missing and cannot be written either.
    pub(crate) path: Option<PathBuf>,
    /// The open file, unless it is missing.
    pub(crate) file: Option<(Handle, Metadata)>,
    /// The bytes that should stand before the shard's symbols.
    pub(crate) header: Vec<u8>,
}

impl Member {
    /// Opens each file that exists. It refuses a file that is given twice.
    pub(crate) fn open_all(disk: &Disk, paths: &[PathBuf]) -> Result<Vec<Self>, Error> {
        let mut members: Vec<Self> = Vec::new();
        for path in paths {
            let member = Self::open(disk, path)?;
            if let Some(other) = members.iter().find(|other| other.is(&member)) {
                return invalid(format!(
                    "{} and {} are the same file; give each shard once",
                    other.name(),
                    member.name()
                ));
            }
            members.push(member);
        }
        Ok(members)
    }

    pub(crate) fn open(disk: &Disk, path: &Path) -> Result<Self, Error> {
        // Opening a named pipe would wait for a writer.
        if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            return invalid(format!("{} is not a regular file", path.display()));
        }
        let opened = disk.run(Step::Open, path, || {
            let file = File::open(path)?;
            let metadata = file.metadata()?;
            Ok((Handle::from_file(file)?, metadata))
        });
        let file = match opened {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            opened => Some(opened.map_err(failed("open", path))?),
        };
        Ok(Self {
            path: Some(path.to_owned()),
            file,
            header: Vec::new(),
        })
    }

    /// Whether both are the same file, or would be once they were written.
    pub(crate) fn is(&self, other: &Self) -> bool {
        let place = |path: &PathBuf| {
            let path = std::path::absolute(followed(path)).ok()?;
            Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
        };
        match (&self.file, &other.file, &self.path, &other.path) {
            (Some((ours, _)), Some((theirs, _)), ..) => ours == theirs,
            (None, None, Some(ours), Some(theirs)) => {
                ours == theirs
                    || (followed(ours).file_name() == followed(theirs).file_name()
                        && place(ours).is_some_and(|ours| Some(ours) == place(theirs)))
            }
            _ => false,
        }
    }

    pub(crate) fn name(&self) -> String {
        let name = self.path.as_ref().map(|path| path.display().to_string());
        name.unwrap_or_else(|| "a missing shard".into())
    }

    pub(crate) fn metadata(&self) -> Option<&Metadata> {
        self.file.as_ref().map(|(_, metadata)| metadata)
    }

    /// The size of the file when it was opened, or 0 if it is missing.
    pub(crate) fn size(&self) -> u64 {
        self.metadata().map_or(0, Metadata::len)
    }

    /// Fills `bytes` from an offset of the file. Returns the ranges of `bytes` that are unreadable or
    /// lie past its end, which are set to zero.
    pub(crate) fn read(
        &self,
        disk: &Disk,
        offset: u64,
        bytes: &mut [u8],
    ) -> Vec<std::ops::Range<usize>> {
        let present = self.size().saturating_sub(offset).min(bytes.len() as u64) as usize;
        let mut holes = match (&self.file, &self.path) {
            (Some((handle, _)), Some(path)) => {
                disk.read((handle.as_file(), path), offset, &mut bytes[..present])
            }
            _ => Vec::new(),
        };
        holes.extend(Some(present..bytes.len()).filter(|rest| !rest.is_empty()));
        holes.iter().for_each(|hole| bytes[hole.clone()].fill(0));
        holes
    }

    /// Refuses a file that another program has written since it was opened.
    pub(crate) fn refuse_change(&self) -> Result<(), Error> {
        let state = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        let Some(path) = &self.path else {
            return Ok(());
        };
        match fs::metadata(path).ok().as_ref().map(state) == self.metadata().map(state) {
            true => Ok(()),
            false => invalid(format!(
                "{} changed while it was read, so nothing was written; run this again once nothing else writes to it",
                self.name()
            )),
        }
    }
}

/// The n shards of a code.
pub(crate) struct Set {
    pub(crate) code: Code,
    pub(crate) members: Vec<Member>,
    /// For zfec's own files, the zeros that were appended to the data.
    pub(crate) zfec_padding: Option<u64>,
    pub(crate) warnings: Vec<String>,
}

impl Set {
    /// The bytes before the symbols in each file.
    pub(crate) fn header_len(&self) -> u64 {
        self.members[0].header.len() as u64
    }

    /// The number of files that exist.
    pub(crate) fn present(&self) -> usize {
        self.members
            .iter()
            .filter(|member| member.file.is_some())
            .count()
    }

    /// The number of symbols that each shard should have, or why that cannot be told.
    pub(crate) fn shard_len(&self) -> Result<u64, String> {
        let (k, parity, present) = (self.code.dimension(), self.code.parity(), self.present());
        if present < k {
            let missing = self
                .members
                .iter()
                .find(|member| member.file.is_none() && member.path.is_some());
            let example = missing.map_or(String::new(), |member| {
                format!(", such as {}", member.name())
            });
            return Err(format!(
                "only {present} of the files exist, and the data needs {k}; find more of them{example}"
            ));
        }
        let sizes = Vec::from_iter(
            self.members
                .iter()
                .filter_map(Member::metadata)
                .map(Metadata::len),
        );
        let size = commonest(sizes.clone()).map_err(|[one, other]| {
            format!(
                "as many files have {one} bytes as have {other}, so the right length cannot be told; \
                 move away those that you know to be wrong"
            )
        })?;
        let longer = sizes.iter().filter(|&&other| other > size).count();
        if longer >= k || longer > parity {
            return Err(format!(
                "the commonest length is {size} bytes, but {longer} files are longer, and a repair \
                 would cut them; move away those that you know to be wrong"
            ));
        }
        size.checked_sub(self.header_len())
            .ok_or_else(|| "most files are cut off inside their header".into())
    }
}

/// The value that occurs most often, or two that tie. There must be at least one.
pub(crate) fn commonest<T: Ord + Copy>(mut values: Vec<T>) -> Result<T, [T; 2]> {
    values.sort_unstable();
    let mut runs = Vec::from_iter(values.chunk_by(|a, b| a == b));
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    match runs[..] {
        [first, second, ..] if first.len() == second.len() => Err([first[0], second[0]]),
        _ => Ok(runs[0][0]),
    }
}
