//! The flags that say how words lie in a stream.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use hensel::frame::{Form, Marker, Mask};
use hensel::{Framing, Layout, Preset};

use crate::arguments::Global;
use crate::destination::{Audience, Destination};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum StreamForm {
    /// Raw bytes
    Bytes,
    /// Bytes in hex, with ?? for an erased byte, and 6? for four unknown bits
    Hex,
    /// The characters 0, 1 and ?
    Bits,
    /// A signed byte for each bit, which is positive for 0
    I8,
    /// A little-endian float for each bit, which is positive for 0
    F32,
}

impl StreamForm {
    pub fn of_signal(self) -> Form {
        match self {
            Self::Bytes | Self::Hex => Form::Bytes,
            Self::Bits => Form::Bits,
            Self::I8 => Form::I8,
            Self::F32 => Form::F32,
        }
    }
}

/// A marker, or the word `none`.
#[derive(Clone)]
struct SyncFlag(Option<Marker>);

fn parse_sync(text: &str) -> Result<SyncFlag, hensel::Error> {
    let is_none = text.eq_ignore_ascii_case("none");
    Ok(SyncFlag((!is_none).then(|| text.parse()).transpose()?))
}

#[derive(Args)]
pub struct FrameFlags {
    /// Symbol j of a frame belongs to word j mod I
    #[arg(
        long,
        value_name = "I",
        value_parser = clap::value_parser!(u32).range(1..=1 << 24),
        conflicts_with = "layout",
        help_heading = "Frames"
    )]
    interleave: Option<u32>,
    /// Each frame follows this marker, which is found at any bit offset and in either polarity
    #[arg(long, value_name = "HEX|none", value_parser = parse_sync, help_heading = "Frames")]
    sync: Option<SyncFlag>,
    /// Is XORed onto each frame after its marker, and repeats
    #[arg(long, value_name = "HEX|ccsds|none", help_heading = "Frames")]
    mask: Option<Mask>,
    /// The positions of each word's symbols in a frame, such as '0:24,48:312:2;24:48,49:312:2'
    #[arg(long, value_name = "SLICES", help_heading = "Frames")]
    layout: Option<Layout>,
    /// The bytes in a frame after its marker [default: as many as the words need]
    #[arg(
        long,
        value_name = "N",
        value_parser = clap::value_parser!(u32).range(1..),
        help_heading = "Frames"
    )]
    frame: Option<u32>,
    /// Take every bit of the input for its opposite, as when positive soft values mean 1
    #[arg(long, requires = "form", help_heading = "Frames")]
    pub invert: bool,
    /// Write the counts of frames, words and corrections to FILE, as JSON
    #[arg(long, value_name = "FILE", requires = "form", help_heading = "Frames")]
    stats: Option<PathBuf>,
}

impl FrameFlags {
    /// The preset's framing, with each flag in place of the preset's choice.
    pub fn framing(&self, preset: Option<Preset>) -> Framing {
        let mut framing = preset.map_or_else(Framing::default, Framing::of);
        if let Some(SyncFlag(marker)) = &self.sync {
            framing = framing.sync(marker.clone());
        }
        if let Some(mask) = &self.mask {
            framing = framing.mask(mask.clone());
        }
        let interleaved = (self.interleave).map(|depth| Layout::interleaved(depth as usize));
        if let Some(layout) = self.layout.clone().or(interleaved) {
            framing = framing.layout(layout);
        }
        match self.frame {
            Some(bytes) => framing.frame(bytes as usize),
            None => framing,
        }
    }

    /// The first flag given that changes the bytes of a word or adds to them.
    pub fn beyond_order(&self) -> Option<&'static str> {
        let flags = [
            ("--sync", self.sync.is_some()),
            ("--mask", self.mask.is_some()),
            ("--frame", self.frame.is_some()),
        ];
        flags.into_iter().find(|flag| flag.1).map(|flag| flag.0)
    }

    /// The first flag given that describes frames.
    pub fn first_given(&self) -> Option<&'static str> {
        let order = self.interleave.map(|_| "--interleave");
        (order.or(self.layout.as_ref().map(|_| "--layout"))).or(self.beyond_order())
    }

    pub fn names_mask(&self) -> bool {
        self.mask.is_some()
    }

    /// Opens the file of `--stats`. The input must be open, so that it can be told from this.
    pub fn open_stats(&self, global: &Global) -> Result<Option<Destination>> {
        let Some(path) = &self.stats else {
            return Ok(None);
        };
        let output = global.output.clone().unwrap_or_else(|| "-".into());
        let absolute = |path: &PathBuf| std::path::absolute(path).ok();
        ensure!(
            absolute(path) != absolute(&output)
                && !same_file::is_same_file(path, &output).unwrap_or(false),
            "--stats names the output, which it would garble; give it a file of its own"
        );
        let destination = Destination::open(Some(path), Audience::Usual)?;
        ensure!(
            !destination.replaces_input(),
            "--stats names the input, which it would replace; give it a file of its own"
        );
        Ok(Some(destination))
    }
}
