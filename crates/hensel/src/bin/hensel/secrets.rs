//! The input of the commands that handle secrets and shares.
//!
//! Other users can see a command's arguments, and the shell keeps them. So none is ever taken for a
//! secret, and one that may have been meant as one is not repeated in a message.

use std::ffi::OsString;

use anyhow::{Result, ensure};
use clap::{Arg, Args};
use hensel::format::{Input, Subject};

use crate::arguments::{Global, OutputFormat};
use crate::batch::Feed;
use crate::destination::Audience;
use crate::input::{CodeInput, InputForm};
use crate::view::Offer;

pub const OFFER: Offer = Offer {
    format: Some(OutputFormat::Bytes),
    audience: Audience::Owner,
};

const ADVICE: &str =
    "secrets and shares are never taken from arguments: give them in one file or on standard input";

#[derive(Args)]
#[command(allow_negative_numbers = true, mut_args = for_sharing)]
pub struct SecretInput {
    /// The values are raw bytes, or in hex [default: told by their content]
    #[arg(long = "input", value_name = "FORM", ignore_case = true)]
    form: Option<InputForm>,
    #[command(flatten)]
    code: CodeInput,
    #[arg(hide = true)]
    stray: Vec<OsString>,
    #[arg(long, hide = true, aliases = ["secrets", "share", "shares"], allow_hyphen_values = true)]
    secret: Vec<OsString>,
}

/// Describes the keys of a code in the terms of sharing, and hides those that it has no use for.
fn for_sharing(argument: Arg) -> Arg {
    match argument.get_id().as_str() {
        "file" => argument.help("JSON, binary, a printed list or rows [default: standard input]"),
        "n" => argument.help("The number of parties"),
        "k" => argument.help("The number of shares that determine a secret"),
        "preset" => {
            argument.help("The ring and layout of other software: vault, pycryptodome, zama")
        }
        "parity" | "fold" | "gamma" | "points" | "multipliers" | "systematic" | "first_root"
        | "reversed" | "basis" => argument.hide(true),
        _ => argument,
    }
}

impl SecretInput {
    pub fn feed(&self, subject: Subject, global: &Global) -> Result<Feed> {
        ensure!(self.stray.is_empty() && self.secret.is_empty(), ADVICE);
        let exists = self.code.base.path().is_none_or(|path| path.exists());
        ensure!(
            exists,
            "there is no file of the name that was given; {ADVICE}"
        );
        let options = self.code.options(subject, global)?;
        self.code.base.feed(match self.form {
            Some(InputForm::Bytes) => options.input(Input::Bytes),
            Some(InputForm::Hex) => options.input(Input::Hex),
            None => options,
        })
    }
}
