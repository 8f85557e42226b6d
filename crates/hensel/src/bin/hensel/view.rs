//! The form of the output, and a job's answer in that form.

use anyhow::{Result, bail};
use hensel_format::Format;

use crate::arguments::{Global, OutputFormat};
use crate::destination::Destination;

/// How answers are to be shown.
#[derive(Clone, Copy)]
pub struct View {
    pub format: OutputFormat,
    pub hex: bool,
}

impl View {
    /// Settles the format for `destination`.
    pub fn new(global: &Global, destination: &Destination, has_csv: bool) -> Result<Self> {
        let is_terminal = destination.is_terminal();
        let format = global.format.unwrap_or(if is_terminal {
            OutputFormat::Text
        } else {
            OutputFormat::Json
        });
        if format == OutputFormat::Binary && is_terminal {
            bail!("binary output would garble the terminal; give -o FILE or use a pipe");
        }
        if format == OutputFormat::Csv && !has_csv {
            bail!("--format csv is for simulate; this command writes json, text or binary");
        }
        if !is_terminal {
            console::set_colors_enabled(false);
        }
        Ok(Self {
            format,
            hex: global.hex,
        })
    }

    /// The answer, with `text` as its summary if one is wanted.
    pub fn answer(self, found: bool, text: impl FnOnce() -> Result<String>) -> Result<Answer> {
        Ok(Answer {
            found,
            text: if self.is_for_people() {
                text()?
            } else {
                String::new()
            },
        })
    }

    fn is_for_people(self) -> bool {
        matches!(self.format, OutputFormat::Text | OutputFormat::Csv)
    }

    pub fn stored_format(self) -> Format {
        match self.format {
            OutputFormat::Binary => Format::Binary,
            _ if self.hex => Format::JsonHex,
            _ => Format::Json,
        }
    }
}

pub struct Answer {
    /// False if the answer is "none".
    pub found: bool,
    pub text: String,
}
