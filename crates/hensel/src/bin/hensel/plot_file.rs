//! The file of `--plot`.

use std::path::Path;
use std::sync::{Mutex, OnceLock};

use anyhow::{Result, ensure};

use crate::arguments::Global;
use crate::destination::{Audience, Destination};
use crate::lock::lock;
use crate::plot::Figure;

/// It is opened before the work, so that a bad path costs no time.
pub struct Plot {
    destination: Mutex<Option<Destination>>,
    svg: OnceLock<String>,
    is_wanted: bool,
}

impl Plot {
    pub fn open(path: Option<&Path>, global: &Global) -> Result<Self> {
        if let Some(path) = path {
            let extension = path.extension().unwrap_or_default();
            ensure!(
                extension.eq_ignore_ascii_case("svg"),
                "--plot draws SVG, so {} must end in .svg",
                path.display()
            );
            ensure!(
                Some(path) != global.output.as_deref(),
                "--plot and --output name the same file"
            );
        }
        let destination = path
            .map(|path| Destination::open(Some(path), Audience::Usual))
            .transpose()?;
        Ok(Self {
            destination: Mutex::new(destination),
            svg: OnceLock::new(),
            is_wanted: path.is_some(),
        })
    }

    /// Refuses every document of a batch but the first, since a plot shows one code.
    pub fn admit(&self, index: u64) -> Result<()> {
        ensure!(
            !self.is_wanted || index == 0,
            "--plot draws one code, and this document is not the first"
        );
        Ok(())
    }

    pub fn draw(&self, figure: impl FnOnce() -> Figure) -> Result<()> {
        if self.is_wanted {
            let svg = figure().to_svg()?;
            self.svg.get_or_init(|| svg);
        }
        Ok(())
    }

    /// Puts the file in place, if anything was drawn.
    pub fn finish(&self) -> Result<()> {
        let drawn = lock(&self.destination).take().zip(self.svg.get());
        let Some((destination, svg)) = drawn else {
            return Ok(());
        };
        ensure!(!destination.replaces_input(), "--plot names the input file");
        destination.put(svg.as_bytes())
    }
}
