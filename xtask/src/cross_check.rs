//! `cargo xtask cross-check`: hensel against the lists, words and shares of other software.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::workspace::{self, PRODUCTS};
use crate::{peers, python, wheel};

#[derive(clap::Args)]
pub struct CrossCheck {
    /// The seed of the words
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

impl CrossCheck {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let hensel = workspace::build_binary(sh)?;
        let python = python::with_peers(sh)?;
        wheel::install(sh, &python, wheel::build(sh, &PRODUCTS)?)?;
        let c_words = peers::cpp(sh, "c_words", &["fec", "isal"])?;
        let isal = peers::cpp(sh, "isal_encode", &["isal"])?;
        let klauspost = peers::klauspost_encoder(sh)?;
        let share_tools = peers::share_tools(sh)?;
        let seed = format!("--seed={}", self.seed);
        let _inside = sh.push_dir("benches/peers");
        cmd!(sh, "{python} other_words.py {hensel} {c_words...} {seed}").run()?;
        cmd!(
            sh,
            "{python} shard_files.py {hensel} {isal...} {klauspost...} {seed}"
        )
        .run()?;
        let shares = cmd!(sh, "{python} other_shares.py {hensel} {seed}");
        shares.envs(share_tools).run()?;
        Ok(cmd!(sh, "{python} sage_lists.py {hensel} {seed}").run()?)
    }
}
