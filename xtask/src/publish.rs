//! `cargo xtask publish`: every crate in turn, at the pace that the registry allows.

#[cfg(test)]
mod tests;

use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use xshell::{Shell, cmd};

use crate::workspace::{self, Member};

/// A crate that is turned away so often is not waiting for its turn.
const ATTEMPTS: usize = 4;

#[derive(clap::Args)]
pub struct Publish {
    /// The registry, by its name in cargo's configuration
    #[arg(long)]
    registry: String,
    /// Seconds to wait when the registry asks for a pause; it admits a new crate every ten minutes
    #[arg(long, default_value_t = 610)]
    wait: u64,
}

/// Cargo exits with one status for every failure, so only its words tell these apart.
enum Answer {
    Accepted,
    AlreadyThere,
    TooSoon,
}

impl Publish {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let mut waiting = workspace::members(sh)?;
        waiting.retain(Member::is_published);
        while !waiting.is_empty() {
            let is_waiting = |name: &str| waiting.iter().any(|member| member.name() == name);
            let next = waiting
                .iter()
                .position(|member| !member.dependencies().any(is_waiting))
                .context("the crates depend on each other in a circle")?;
            self.publish(sh, waiting.remove(next).name())?;
        }
        Ok(())
    }

    fn publish(&self, sh: &Shell, name: &str) -> Result<()> {
        for attempt in 1..=ATTEMPTS {
            match self.offer(sh, name)? {
                Answer::Accepted => eprintln!("published {name}"),
                Answer::AlreadyThere => eprintln!("{name} was published before"),
                Answer::TooSoon if attempt == ATTEMPTS => break,
                Answer::TooSoon => {
                    eprintln!("{name} must wait {} s for its turn", self.wait);
                    thread::sleep(Duration::from_secs(self.wait));
                    continue;
                }
            }
            return Ok(());
        }
        bail!("the registry turned {name} away {ATTEMPTS} times; run this again to resume")
    }

    fn offer(&self, sh: &Shell, name: &str) -> Result<Answer> {
        let registry = &self.registry;
        // `cargo xtask package` has built every crate from its package.
        let output = cmd!(sh, "cargo publish --locked --no-verify -p {name}")
            .args(["--registry", registry, "--color", "never"])
            .ignore_status()
            .output()?;
        let words = String::from_utf8_lossy(&output.stderr);
        Ok(if output.status.success() {
            Answer::Accepted
        } else if words.contains("already exists on") || words.contains("is already uploaded") {
            Answer::AlreadyThere
        } else if words.contains("status 429") {
            Answer::TooSoon
        } else {
            bail!("cargo could not publish {name}; run this again to resume\n{words}")
        })
    }
}
