//! `cargo xtask test`.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::workspace::EVERYTHING;

#[derive(clap::Args, Default)]
pub struct Test {
    /// Run only the tests whose name contains this
    filter: Option<String>,
}

impl Test {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let filter = &self.filter;
        Ok(cmd!(sh, "cargo test {EVERYTHING...} --no-fail-fast {filter...}").run()?)
    }
}
