//! Integers, elements and vectors, as every format of hensel reads and writes them. This is no
//! stable API.
//!
//! A [`Layout`](layout::Layout) says how the elements of one ring are packed into bytes. Readers
//! fill a [`Packer`](packed::Packer) with such bytes, and writers print from them.
//!
//! ```
//! use hensel_value::{integer::Integer, layout::Layout, packed::Packer, quoting::Privacy};
//!
//! let layout = Layout::new(&"GF(257)".parse()?, Privacy::Open);
//! let mut packer = Packer::new(&layout);
//! layout.put_bare(packer.slot(), &Integer::parse("-1")?)?;
//! assert_eq!(packer.finish().bytes[..], 256u16.to_le_bytes());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod buffer;
pub mod fault;
pub mod integer;
pub mod layout;
pub mod limbs;
pub mod limits;
pub mod line;
pub mod packed;
pub mod quoting;
pub mod wide;
