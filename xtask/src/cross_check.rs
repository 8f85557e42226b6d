//! `cargo xtask cross-check`: hensel's lists against SageMath's.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::{peers, workspace};

#[derive(clap::Args)]
pub struct CrossCheck {
    /// The seed of the words
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

impl CrossCheck {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        cmd!(sh, "cargo build --release -p hensel").run()?;
        let hensel = workspace::executable(&workspace::target_dir(sh)?.join("release"), "hensel");
        let (sage, seed) = (peers::interpreter(sh)?, self.seed.to_string());
        let script = "benches/peers/sage_lists.py";
        Ok(cmd!(sh, "{sage} {script} {hensel} --seed {seed}").run()?)
    }
}
