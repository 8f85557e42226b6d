//! The workspace's development commands, run as `cargo xtask <command>`.

mod bench;
mod ci;
mod codegen;
mod compat;
mod cross_check;
mod package;
mod peers;
mod publish;
mod python;
mod releases;
mod revision;
mod semver;
mod test;
mod wheel;
mod workspace;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// Development commands for the hensel workspace
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Run every check that a change must pass
    Ci(ci::Ci),
    /// Run the tests of every crate, doctests too
    Test(test::Test),
    /// Write the generated tables and each crate's licence files
    Codegen(codegen::Codegen),
    /// Time the workloads, alone or beside other software
    Bench(bench::Bench),
    /// Compare hensel with the lists, words and shares of other software
    CrossCheck(cross_check::CrossCheck),
    /// Package the crates and the Python package, and use them from outside
    Package(package::Package),
    /// Check that the public API still serves programs written against each release
    Semver(semver::Semver),
    /// Run each release's examples, doctests and public tests on today's code
    Compat(compat::Compat),
    /// Write the Python package's source distribution to target/wheels/source
    Sdist,
    /// Publish the crates that a registry lacks, waiting when it asks for a pause
    Publish(publish::Publish),
}

fn main() -> ExitCode {
    match wheel::stand_in_for_cargo().unwrap_or_else(|| run(Command::parse())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command) -> Result<()> {
    let sh = workspace::shell()?;
    match command {
        Command::Ci(ci) => ci.run(&sh),
        Command::Test(test) => test.run(&sh),
        Command::Codegen(codegen) => codegen.run(&sh),
        Command::Bench(bench) => bench.run(&sh),
        Command::CrossCheck(cross_check) => cross_check.run(&sh),
        Command::Package(package) => package.run(&sh),
        Command::Semver(semver) => semver.run(&sh),
        Command::Compat(compat) => compat.run(&sh),
        Command::Sdist => wheel::source_distribution(&sh).map(drop),
        Command::Publish(publish) => publish.run(&sh),
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_manual_shows_every_command_and_only_lines_that_parse() -> Result<()> {
        let manual = workspace::shell()?.read_file("docs/development.md")?;
        let shown: Vec<&str> = manual
            .split(['`', '\n'])
            .filter_map(|span| span.strip_prefix("cargo xtask "))
            .collect();
        for line in &shown {
            Command::try_parse_from(["xtask"].into_iter().chain(line.split_whitespace()))?;
        }
        for command in Command::command().get_subcommands() {
            let name = command.get_name();
            assert!(shown.iter().any(|line| line.starts_with(name)), "{name}");
        }
        Ok(())
    }
}
