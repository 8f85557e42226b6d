//! The files that this run reads, so that writing cannot destroy them.

use std::fs::File;
use std::sync::Mutex;

use same_file::Handle;

use crate::lock::lock;

static INPUTS: Mutex<Vec<Identity>> = Mutex::new(Vec::new());

/// A regular file, under whichever name or descriptor it was opened.
#[derive(PartialEq)]
pub struct Identity(Handle);

impl Identity {
    /// `None` for a terminal, a pipe or a device: those are often both input and output.
    pub fn of(file: &File) -> Option<Self> {
        Self::regular(file.try_clone().and_then(Handle::from_file).ok()?)
    }

    pub fn of_standard_output() -> Option<Self> {
        Self::regular(Handle::stdout().ok()?)
    }

    fn regular(handle: Handle) -> Option<Self> {
        let metadata = handle.as_file().metadata().ok()?;
        metadata.is_file().then_some(Self(handle))
    }

    pub fn is_input(&self) -> bool {
        lock(&INPUTS).contains(self)
    }
}

/// Records that the run reads `file`. Call it before the output is opened.
pub fn protect_input(file: &File) {
    lock(&INPUTS).extend(Identity::of(file));
}

/// Like [`protect_input`], for a file that the shell has opened with `<`.
pub fn protect_standard_input() {
    lock(&INPUTS).extend(Handle::stdin().ok().and_then(Identity::regular));
}
