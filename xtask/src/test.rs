//! `cargo xtask test`.

use anyhow::Result;
use xshell::{Shell, cmd};

#[derive(clap::Args, Default)]
pub struct Test {
    /// Run only the tests whose name contains this
    filter: Option<String>,
}

impl Test {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let filter = &self.filter;
        cmd!(
            sh,
            "cargo test --workspace --all-features --no-fail-fast {filter...}"
        )
        .run()?;
        Ok(())
    }
}
