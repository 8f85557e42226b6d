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
//! A [`Scheme`] says where the secrets and the parties lie on the polynomial. [`Sharing`] plans it
//! for n parties, [`Recovery`] lists every answer within a radius, and [`Online`] takes shares as
//! they arrive.
//!
//! Shares, recovered secrets and random coefficients are wiped when dropped, and never show in an
//! error or in `Debug`. With at most 256 parties, no copy of them is left in freed memory. More
//! parties take fast polynomial arithmetic, whose scratch memory is not wiped unless the program
//! installs a [`WipingAllocator`]. Nothing here runs in
//! constant time, so do not let an adversary time it.

mod attendance;
mod conflicts;
mod dealer;
mod explanation;
mod keys;
mod online;
mod points;
mod recovered;
mod recovery;
mod roster;
mod scheme;
mod secret;
mod share;
mod sharing;
mod sift;
mod tools;
mod transfer;

pub use hensel_code::{Cancel, Error, GaloisRing, Limits, Natural, Preset, Radius, Vector};
pub use hensel_kernel::WipingAllocator;
pub use online::Online;
pub use recovered::{Candidate, Recovered};
pub use recovery::Recovery;
pub use scheme::Scheme;
pub use share::Share;
pub use sharing::Sharing;
pub use sift::LeftOut;

/// What `hensel-format` and the Python package share with this crate. Not a stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::keys::{hides_ring, json_members, scheme_of};
    pub use crate::sift::{Sifted, sift};
}
