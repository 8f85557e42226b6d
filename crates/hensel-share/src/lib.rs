//! Shamir sharing over Galois rings, and recovery that names the liars.
//!
//! Party x holds f(x) for each secret f(0), and any k shares determine it. Spare shares expose
//! liars: up to half their number always, and with many secrets nearly all of them.
//!
//! ```
//! use hensel_share::{Share, Sharing, Vector};
//!
//! let ring = "GF(2^61-1)".parse()?;
//! let secrets = Vector::from_u64s(&ring, &[1234, 5678])?;
//! let sharing = Sharing::new(&ring, 7, 3)?;
//! let mut shares = sharing.share(&secrets)?;
//! shares[4] = Share::new(5, Vector::from_u64s(&ring, &[1, 1])?);
//! let found = sharing.recover(&shares)?;
//! assert_eq!(*found.secrets(), secrets);
//! assert_eq!(found.liars(), [5]);
//! # Ok::<(), hensel_share::Error>(())
//! ```
//!
//! Shares, recovered secrets and the polynomials behind them are wiped when dropped, and never show
//! in an error or in `Debug`. Nothing here runs in constant time, so do not let an adversary time it.

mod points;
mod recovered;
mod recovery;
mod secret;
mod share;
mod sharing;

pub use hensel_code::{Cancel, Error, GaloisRing, Limits, Natural, Radius, Vector};
pub use recovered::{Candidate, Recovered};
pub use recovery::Recovery;
pub use share::Share;
pub use sharing::Sharing;
