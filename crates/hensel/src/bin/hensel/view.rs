//! The form of the output, and a job's answer in that form.

use anyhow::{Result, bail};
use hensel::format::{Error, Format};

use crate::arguments::{Global, OutputFormat};
use crate::destination::{Audience, Destination};
use crate::status::say;
use crate::stream::Block;

/// What sets a command's output apart.
#[derive(Clone, Copy)]
pub struct Offer {
    /// The format that it has beside json, text and binary.
    pub format: Option<OutputFormat>,
    pub audience: Audience,
}

impl Offer {
    pub const USUAL: Self = Self {
        format: None,
        audience: Audience::Usual,
    };

    pub const BYTES: Self = Self {
        format: Some(OutputFormat::Bytes),
        ..Self::USUAL
    };
}

/// How answers are to be shown.
#[derive(Clone, Copy)]
pub struct View {
    pub format: OutputFormat,
    pub hex: bool,
    pub is_secret: bool,
}

impl View {
    /// Opens the output, and settles its format.
    pub fn open(global: &Global, offer: Offer) -> Result<(Self, Destination)> {
        let destination = Destination::open(global.output.as_deref(), offer.audience)?;
        let is_terminal = destination.is_terminal();
        let format = global.format.unwrap_or(if is_terminal {
            OutputFormat::Text
        } else {
            OutputFormat::Json
        });
        const OTHERS: &str = "this command writes json, text or binary";
        let is_offered = offer.format == Some(format);
        match format {
            OutputFormat::Csv if !is_offered => bail!("--format csv is for simulate; {OTHERS}"),
            OutputFormat::Bytes if !is_offered => {
                bail!("--format bytes is for encode, corrupt, decode and recover; {OTHERS}")
            }
            OutputFormat::Binary | OutputFormat::Bytes if is_terminal => {
                bail!("raw bytes would garble the terminal; give -o FILE or use a pipe")
            }
            _ => {}
        }
        if !is_terminal {
            console::set_colors_enabled(false);
        }
        let is_secret = offer.audience == Audience::Owner;
        if is_secret && destination.is_public_file() {
            say(
                "warning: other users may read the output file; -o FILE makes one that they may not",
            );
        }
        let view = Self {
            format,
            hex: global.hex,
            is_secret,
        };
        Ok((view, destination))
    }

    /// The answer, with `text` as its summary if one is wanted.
    pub fn answer(self, found: bool, text: impl FnOnce() -> Result<String>) -> Result<Answer> {
        let mut answer = Answer::of_blocks(found, Vec::new());
        if matches!(self.format, OutputFormat::Text | OutputFormat::Csv) {
            answer.text = text()?;
        }
        Ok(answer)
    }

    pub fn is_bytes(self) -> bool {
        self.format == OutputFormat::Bytes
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
    /// Whether the document's shares follow the text, one in a row.
    pub is_share_rows: bool,
    pub blocks: Vec<Block>,
    /// Set if the blocks only keep the place of a document that was refused.
    pub refusal: Option<Error>,
    /// For standard error.
    pub notes: Vec<String>,
    /// Why the blocks only keep their place, if they were lost.
    pub loss: Option<String>,
}

impl Answer {
    pub fn of_blocks(found: bool, blocks: Vec<Block>) -> Self {
        Self {
            found,
            text: String::new(),
            is_share_rows: false,
            blocks,
            refusal: None,
            notes: Vec::new(),
            loss: None,
        }
    }
}
