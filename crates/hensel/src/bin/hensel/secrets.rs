//! The input and the output of the commands that handle secrets and shares.
//!
//! Other users can see a command's arguments, and the shell keeps them. So none is ever taken for a
//! secret, and one that may have been meant as one is not repeated in a message.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Arg, Args};
use hensel::Preset;
use hensel::code::ShareLayout;
use hensel::format::batch::Record;
use hensel::format::{Document, Input, ReadOptions, ShareFiles, Subject};

use crate::arguments::{Global, OutputFormat};
use crate::batch::{self, Feed, Job};
use crate::destination::{Audience, Destination, protect_input, protect_standard_input};
use crate::input::{CodeInput, InputForm};
use crate::status::{Status, say};
use crate::view::{Answer, Offer, View};

pub const OFFER: Offer = Offer {
    format: Some(OutputFormat::Bytes),
    audience: Audience::Owner,
};

const ADVICE: &str =
    "secrets and shares are never taken from arguments: give them in a file or on standard input";

#[derive(Args)]
#[command(allow_negative_numbers = true, mut_args = for_sharing)]
pub struct SecretInput {
    /// The values are raw bytes, or in hex [default: told by their content]
    #[arg(long = "input", value_name = "FORM", ignore_case = true)]
    form: Option<InputForm>,
    /// The order of the bytes of an element, in hex and in raw bytes [default: big in a prime or
    /// binary field]
    #[arg(long, value_parser = ["big", "little"], ignore_case = true)]
    byte_order: Option<String>,
    #[command(flatten)]
    code: CodeInput,
    /// The secret is f(X), and a party may have x = 0 [default: 0]
    #[arg(long, value_name = "X", help_heading = "Code")]
    secret_at: Option<String>,
    /// The party written as x has the point of x + D; give 1 for parties that count from 0
    #[arg(
        long,
        value_name = "D",
        allow_negative_numbers = true,
        help_heading = "Code"
    )]
    x_offset: Option<String>,
    /// With --preset ssss: as ssss -D, and as PyCryptodome's ssss=True
    #[arg(long, help_heading = "Code")]
    no_diffusion: bool,
    #[arg(hide = true)]
    more_files: Vec<PathBuf>,
    #[arg(long, hide = true, aliases = ["secrets", "share", "shares"], allow_hyphen_values = true)]
    secret: Vec<OsString>,
}

/// Describes the keys of a code in the terms of sharing, and hides those that it has no use for.
fn for_sharing(argument: Arg) -> Arg {
    match argument.get_id().as_str() {
        "file" => argument.help(
            "JSON, binary, a printed list or rows; recover takes several files [default: standard input]",
        ),
        "n" => argument.help("The number of parties"),
        "k" => argument.help("The number of shares that determine a secret"),
        "preset" => {
            let presets = Preset::ALL.iter().filter(|preset| preset.is_for_shares());
            let names = Vec::from_iter(presets.map(|preset| preset.name())).join(", ");
            argument.help(format!("The ring and layout of other software: {names}"))
        }
        "parity" | "fold" | "gamma" | "points" | "multipliers" | "systematic" | "first_root"
        | "reversed" | "basis" => argument.hide(true),
        _ => argument,
    }
}

impl SecretInput {
    /// The documents of the input. From here on, the process wipes all the memory that it frees.
    pub fn feed(&self, subject: Subject, global: &Global) -> Result<Feed> {
        crate::ALLOCATOR.start();
        let takes_several = subject == Subject::Shares;
        ensure!(
            self.secret.is_empty() && (takes_several || self.more_files.is_empty()),
            ADVICE
        );
        let standard = self.code.base.names_input().then_some(Path::new("-"));
        let first = self.code.base.path().map(PathBuf::as_path).or(standard);
        let paths = Vec::from_iter(
            first
                .into_iter()
                .chain(self.more_files.iter().map(PathBuf::as_path)),
        );
        for (number, path) in (1..).zip(&paths) {
            let which = match paths.len() {
                1 => "the name that was given".into(),
                count => format!("name number {number} of the {count} that were given"),
            };
            ensure!(
                is_standard(path) || path.exists(),
                "there is no file of {which}; {ADVICE}"
            );
        }
        let options = self.options(subject, global)?;
        let has_named_shares = self.has_share_files() && self.code.base.path().is_some();
        match takes_several && (paths.len() > 1 || has_named_shares) {
            true => read_files(&paths, options),
            false => self.code.base.feed(options),
        }
    }

    fn options(&self, subject: Subject, global: &Global) -> Result<ReadOptions> {
        let mut options = self.code.options(subject, global)?;
        let keys = [
            ("secret_at", self.secret_at.as_deref()),
            ("x_offset", self.x_offset.as_deref()),
            ("byte_order", self.byte_order.as_deref()),
            ("diffusion", self.no_diffusion.then_some("false")),
        ];
        for (key, value) in keys {
            if let Some(value) = value {
                options = options.code_key(key, value)?;
            }
        }
        Ok(match self.form {
            Some(InputForm::Bytes) => options.input(Input::Bytes),
            Some(InputForm::Hex) => options.input(Input::Hex),
            None => options,
        })
    }

    pub fn preset(&self) -> Option<Preset> {
        self.code.preset
    }

    fn has_share_files(&self) -> bool {
        let layout = self.preset().and_then(Preset::share_layout);
        layout.is_some_and(ShareLayout::is_file)
    }

    /// Where shares go, for a command that makes some.
    pub fn share_output(&self, global: &Global) -> ShareOutput {
        let is_native = matches!(
            global.format,
            None | Some(OutputFormat::Text | OutputFormat::Bytes)
        );
        let base = global.output.clone().filter(|path| !is_standard(path));
        ShareOutput {
            base: base.filter(|_| is_native && self.has_share_files()),
        }
    }
}

fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The one document that holds the shares of all the files.
fn read_files(paths: &[&Path], options: ReadOptions) -> Result<Feed> {
    let mut files = ShareFiles::new(options);
    for path in paths {
        if is_standard(path) {
            protect_standard_input();
            files.add("standard input", io::stdin())?;
            continue;
        }
        let name = path.display().to_string();
        ensure!(
            !path.is_dir(),
            "{name} is a directory; name the files in it"
        );
        let file = File::open(path).with_context(|| format!("cannot read {name}"))?;
        protect_input(&file);
        files.add(&name, file).with_context(|| name.clone())?;
    }
    let document = files.read();
    files.take_notes().iter().for_each(|note| say(note));
    Ok(Feed::of(Record::of(Ok(document?))))
}

/// How a command writes the shares that it has made.
#[derive(Default)]
pub struct ShareOutput {
    /// What `-o` gave, if it names the files of a preset that has one for each share.
    base: Option<PathBuf>,
}

impl ShareOutput {
    /// Runs `job`. If it writes files of shares, standard output gets their names.
    pub fn run(&self, feed: Feed, job: &impl Job, offer: Offer, global: &Global) -> Result<Status> {
        match self.base {
            Some(_) => batch::run(
                feed,
                job,
                Offer::USUAL,
                &global.as_text_on_standard_output(),
            ),
            None => batch::run(feed, job, offer, global),
        }
    }

    /// The answer that shows the shares of `document`. No file is ever replaced.
    pub fn answer(&self, document: &Document, view: View) -> Result<Answer> {
        let mut answer = Answer::of_blocks(true, Vec::new());
        let Some(base) = &self.base else {
            answer.is_share_rows = view.format == OutputFormat::Text;
            ensure!(
                !(answer.is_share_rows && document.has_share_files()),
                "this preset has a file for each share: give -o with the start of their names for \
                 gfshare, or with their directory for mp-spdz"
            );
            return Ok(answer);
        };
        let files = document.share_files(base)?;
        for (path, _) in &files {
            let name = path.display();
            ensure!(
                path.symlink_metadata().is_err(),
                "{name} exists; move it away, or give another name to -o"
            );
        }
        for (path, bytes) in &files {
            if path.parent() == Some(base) {
                fs::create_dir_all(base)
                    .with_context(|| format!("cannot make {}", base.display()))?;
            }
            Destination::open(Some(path), Audience::Owner)?.put(bytes)?;
            answer.text += &format!("{}\n", path.display());
        }
        Ok(answer)
    }
}
