//! Reads shard files, and lets tests make any operation on a file fail.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

/// After a read error, a file is read in pieces of this size, to find the bad sectors.
const SECTOR: u64 = 4096;

/// An operation on a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Opening a shard.
    Open,
    /// Reading these offsets.
    Read(Range<u64>),
    /// Creating a temporary file.
    Create,
    /// Writing to it.
    Write,
    /// Flushing a file or a folder to the disk.
    Sync,
    /// Giving a damaged file a second name.
    Link,
    /// Renaming a file.
    Rename,
    /// Deleting a temporary file.
    Remove,
}

/// Is called before each step, and may make it fail.
pub(crate) type Faults = Arc<dyn Fn(Step, &Path) -> io::Result<()> + Send + Sync>;

/// The file system.
#[derive(Clone, Default)]
pub(crate) struct Disk(pub(crate) Option<Faults>);

impl Disk {
    /// Runs one operation on `path`.
    pub(crate) fn run<T>(
        &self,
        step: Step,
        path: &Path,
        operation: impl FnOnce() -> io::Result<T>,
    ) -> io::Result<T> {
        self.0
            .as_ref()
            .map_or(Ok(()), |faults| faults(step, path))?;
        operation()
    }

    /// Fills `bytes` from an offset of a file. Returns the ranges of `bytes` that could not be read.
    pub(crate) fn read(
        &self,
        (mut file, path): (&File, &Path),
        offset: u64,
        bytes: &mut [u8],
    ) -> Vec<Range<usize>> {
        let mut read = |offset: u64, bytes: &mut [u8]| {
            self.run(
                Step::Read(offset..offset + bytes.len() as u64),
                path,
                || {
                    file.seek(SeekFrom::Start(offset))?;
                    file.read_exact(bytes)
                },
            )
        };
        let mut holes: Vec<Range<usize>> = Vec::new();
        if bytes.is_empty() || read(offset, bytes).is_ok() {
            return holes;
        }
        let mut start = 0;
        while start < bytes.len() {
            let at = offset + start as u64;
            let end = bytes.len().min(start + (SECTOR - at % SECTOR) as usize);
            if read(at, &mut bytes[start..end]).is_err() {
                match holes.last_mut() {
                    Some(last) if last.end == start => last.end = end,
                    _ => holes.push(start..end),
                }
            }
            start = end;
        }
        holes
    }
}
