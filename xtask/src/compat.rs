//! `cargo xtask compat`: every release's examples, doctests and public tests, on today's code.
//!
//! A program whose text is the same as one of today's, or of a newer release's, is not run again.

mod exceptions;
mod libraries;
mod sources;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::thread;

use anyhow::{Context, Result, ensure};
use xshell::Shell;

use crate::releases::{self, Release};
use crate::workspace::{self, Member, PRODUCTS};
use crate::{python, revision, wheel};
use libraries::Build;
use sources::Covered;

/// The crate that has the tests of the Python package.
const PYTHON: &str = "hensel-python";
const STACK_BYTES: usize = 64 << 20;

#[derive(clap::Args, Default)]
pub struct Compat {
    /// Check only this release
    #[arg(long, value_name = "REVISION")]
    release: Option<String>,
    /// Run only the programs of these crates, such as hensel-format or hensel-python
    crates: Vec<String>,
}

/// Commands that must succeed one after another.
struct Job {
    name: String,
    folder: PathBuf,
    commands: Vec<Command>,
}

impl Compat {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let known = workspace::members(sh)?;
        for name in &self.crates {
            ensure!(
                known.iter().any(|one| one.name() == name),
                "there is no crate {name}"
            );
        }
        let mut planner = Planner {
            build: Build::today(sh)?,
            covered: Covered::today(sh)?,
            python: self
                .wants(PYTHON)
                .then(|| wheel::for_tests(sh, &wheel::build(sh, &PRODUCTS)?))
                .transpose()?,
            jobs: Vec::new(),
        };
        for release in releases::chosen(self.release.as_deref())? {
            self.plan(sh, release, &mut planner)
                .with_context(|| format!("release {}", release.revision))?;
        }
        let count = planner.jobs.len();
        let failed = run_all(planner.jobs);
        ensure!(
            failed.is_empty(),
            "these programs of a release fail:\n  {}\nIf one expects a result that was wrong, \
             add it to xtask/src/compat/exceptions.",
            failed.join("\n  ")
        );
        eprintln!("{count} programs of the releases pass");
        Ok(())
    }

    fn wants(&self, name: &str) -> bool {
        self.crates.is_empty() || self.crates.iter().any(|wanted| wanted == name)
    }

    fn plan(&self, sh: &Shell, release: &Release, planner: &mut Planner) -> Result<()> {
        let export = revision::export(sh, release.revision, "compat")?;
        let scratch = sh.create_dir(export.target)?;
        check_fixtures(sh, &export.files)?;
        let _inside = sh.push_dir(&export.files);
        exceptions::apply(sh, release.exceptions)?;
        for member in workspace::members(sh)?
            .iter()
            .filter(|one| self.wants(one.name()))
        {
            let _inside = sh.push_dir(member.folder());
            for (what, commands) in planner.programs(sh, member, &scratch)? {
                planner.jobs.push(Job {
                    name: format!("{}: {what} of {}", release.revision, member.name()),
                    folder: member.folder().into(),
                    commands,
                });
            }
        }
        Ok(())
    }
}

/// Today's tests must still have each stored file of the release, byte for byte.
fn check_fixtures(sh: &Shell, release: &Path) -> Result<()> {
    for extension in ["bin", "jsonl"] {
        for file in workspace::files_under(sh, &release.join("crates"), extension)? {
            let path = file.strip_prefix(release)?;
            if path.iter().any(|part| part == "fixtures") {
                let is_kept = sh.read_binary_file(path).ok() == Some(sh.read_binary_file(&file)?);
                ensure!(
                    is_kept,
                    "its fixture {} is gone or has changed",
                    path.display()
                );
            }
        }
    }
    Ok(())
}

struct Planner {
    build: Build,
    covered: Covered,
    /// An interpreter with today's package, if its tests are wanted.
    python: Option<PathBuf>,
    jobs: Vec<Job>,
}

impl Planner {
    /// The name and the commands of each program of the crate at the shell's directory.
    fn programs(
        &mut self,
        sh: &Shell,
        member: &Member,
        scratch: &Path,
    ) -> Result<Vec<(String, Vec<Command>)>> {
        if member.name() == PYTHON {
            return self.python_tests(sh);
        }
        let mut programs = Vec::new();
        if !member.is_public() {
            return Ok(programs);
        }
        let mut compiled = |name: &str, root, filters: Option<Vec<String>>| {
            let program = workspace::executable(scratch, &format!("{}-{name}", member.name()));
            let compile = self
                .build
                .compile(member, root, &program, filters.is_some());
            let mut run = Command::new(program);
            // The tests are not optimised here, so their frames are larger than under cargo. A
            // binary that a test starts would inherit the setting, and pass its cap on memory.
            if member.targets("bin").is_empty() {
                run.env("RUST_MIN_STACK", STACK_BYTES.to_string());
            }
            run.args(filters.unwrap_or_default());
            programs.push((name.into(), vec![compile, run]));
        };
        for (name, root) in member.targets("test") {
            if let Some(filters) = self.covered.new_tests(sh, root)? {
                compiled(name, root, Some(filters));
            }
        }
        for (name, root) in member.targets("example") {
            if self.covered.is_new(&sh.read_file(root)?) {
                compiled(name, root, None);
            }
        }
        for script in workspace::files_under(sh, "examples".as_ref(), "py")? {
            let mut run = Command::new(python::SYSTEM);
            run.args([script, self.build.binary()]);
            programs.push(("a script".into(), vec![run]));
        }
        let mut doctests = sources::doctests(sh)?;
        doctests.retain(|block| self.covered.is_new(block));
        if !doctests.is_empty() {
            let page = scratch.join(format!("{}.md", member.name()));
            sh.write_file(&page, doctests.join("\n"))?;
            programs.push((
                "the doctests".into(),
                vec![self.build.doctests(member, &page)],
            ));
        }
        Ok(programs)
    }

    fn python_tests(&mut self, sh: &Shell) -> Result<Vec<(String, Vec<Command>)>> {
        let mut pytest = Command::new(self.python.as_ref().context("no package is installed")?);
        pytest.args(["-m", "pytest", "--quiet"]);
        let mut has_files = false;
        for file in workspace::files_under(sh, "tests".as_ref(), "py")? {
            if self.covered.is_new(&sh.read_file(&file)?) {
                pytest.arg(file);
                has_files = true;
            }
        }
        Ok(Vec::from_iter(
            has_files.then(|| ("the tests".into(), vec![pytest])),
        ))
    }
}

/// Runs the jobs on all cores, and returns the names of those that failed.
fn run_all(jobs: Vec<Job>) -> Vec<String> {
    let queue = Mutex::new(jobs.into_iter());
    let next = || queue.lock().expect("no thread panics").next();
    let work = || {
        let failed = std::iter::from_fn(next).filter_map(|mut job| {
            eprintln!("{}", job.name);
            let error = job.run().err()?;
            eprintln!("error: {}: {error:#}", job.name);
            Some(job.name)
        });
        Vec::from_iter(failed)
    };
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let workers = Vec::from_iter((0..cores).map(|_| scope.spawn(work)));
        let failed = workers
            .into_iter()
            .map(|one| one.join().expect("no thread panics"));
        failed.flatten().collect()
    })
}

impl Job {
    /// The error holds the output of the command that failed.
    fn run(&mut self) -> Result<()> {
        for command in &mut self.commands {
            let output = command.current_dir(&self.folder).output()?;
            let text = [output.stdout, output.stderr].concat();
            ensure!(
                output.status.success(),
                "\n{}",
                String::from_utf8_lossy(&text)
            );
        }
        Ok(())
    }
}
