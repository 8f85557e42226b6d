//! Finds the Reed–Solomon code of some words or of a stream, even if every word is damaged.
//!
//! ```
//! use hensel_frame::{Code, Framing, Layout, Preset, Stream};
//! use hensel_identify::{Sample, Search};
//!
//! let framing = Framing::default().layout(Layout::interleaved(5));
//! let stream = Stream::builder(&Code::preset(Preset::CCSDS, 255, 223)?).framing(framing).build()?;
//! let data = String::from_iter((1000..1892).map(|number| format!("{number} ")));
//! let mut capture = stream.encode(data.as_bytes())?;
//! capture.iter_mut().step_by(31).for_each(|byte| *byte ^= 0x55);
//!
//! let report = Search::new().run(&Sample::of_bytes(&capture))?;
//! let best = &report.matches()[0];
//! assert_eq!(best.flags(), ["--preset", "ccsds", "--interleave", "5"]);
//! assert_eq!(best.stream().build()?.decode(&capture)?.data, data.as_bytes());
//! # Ok::<(), hensel_identify::Error>(())
//! ```
//!
//! It covers every preset for words, and every cyclic code over GF(2^3) to GF(2^12).

// A search has four steps. `guesses` lists the shapes, which are the ways to cut the sample into
// words, and `space` lists the codes. `schedule` puts their pairs in order. `probe` looks for roots
// in one word. `refine` and `naming` turn those into the best code and its flags.
mod cyclic;
mod evidence;
mod field;
mod flags;
mod guesses;
mod marker;
mod naming;
mod period;
mod probe;
mod read;
mod refine;
mod report;
mod roots;
mod sample;
mod schedule;
mod search;
mod shape;
mod space;
mod trial;
mod wall;
mod work;
mod zeros;

pub use hensel_code::Error;
pub use read::Input;
pub use report::{Match, Report};
pub use sample::Sample;
pub use search::Search;
