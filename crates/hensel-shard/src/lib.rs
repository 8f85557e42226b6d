//! Checks, repairs and joins shard files, without checksums.
//!
//! ```
//! use hensel_shard::{Code, Preset, ShardFiles, State};
//!
//! let folder = tempfile::tempdir()?;
//! let paths = ["a", "b", "p", "q"].map(|name| folder.path().join(name));
//! std::fs::write(&paths[0], "shard ")?;
//! std::fs::write(&paths[1], "files.")?;
//! let files = ShardFiles::new(&Code::preset(Preset::BACKBLAZE, 4, 2)?, &paths);
//! files.repair()?; // The parity files are missing, so this makes them.
//!
//! std::fs::write(&paths[0], "chord ")?;
//! let report = files.repair()?;
//! assert_eq!((report.shards[0].state, report.shards[0].bytes_wrong), (State::Damaged, 2));
//! assert_eq!(std::fs::read(&paths[0])?, b"shard ");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod disk;
mod draft;
mod error;
mod files;
mod mix_ups;
mod names;
mod report;
mod scan;
mod set;
mod verdict;
mod zfec;

#[doc(hidden)]
pub use disk::Step;
pub use error::Error;
pub use files::ShardFiles;
pub use hensel_code::{Code, Limits, Preset, Radius};
pub use report::{Report, ShardReport, State};
