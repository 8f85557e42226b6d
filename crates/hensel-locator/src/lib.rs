//! Decodes by error locators: words with common errors, and radii past the Johnson bound.
//!
//! The syndromes of the words confine the locator of their errors to a space of polynomials. If
//! that space holds only the multiples of one, the list has no other entry. Otherwise a search
//! finds every locator in it. The list is exact on every input, or the job is refused.
//!
//! ```
//! use hensel_code::{Channel, RandomStream};
//! use hensel_locator::{Code, Joint, Locator, Plan, Radius, Settings, Vector};
//!
//! let code = Code::new(&"GR(2^64,4)".parse()?, 13, 5)?;
//! let mut stream = RandomStream::new("example", 1, 0);
//! let messages = Vec::from_iter((0..20).map(|_| Vector::random(code.ring(), 5, &mut stream)));
//! let sent = messages.iter().map(|message| code.encode(message));
//! let sent = sent.collect::<Result<Vec<_>, _>>()?;
//! let received = Channel::new(7).corrupt_joint(&code, &sent, &mut stream)?;
//!
//! let settings = Settings::new(&code);
//! let plan = Plan::new(settings.clone(), Box::new(Locator::new(&settings)?))?;
//! let list = Joint::new(&plan).decode(&received, Radius::Nearest)?;
//! assert_eq!((list.radius(), list.nearest()?.messages()), (7, &messages[..]));
//! # Ok::<(), hensel_locator::Error>(())
//! ```

mod covers;
mod error_sets;
mod halves;
mod joint;
mod locate;
mod mend;
mod sample;
mod single;
mod words;
mod zeros;

pub use hensel_code::plan::{Plan, Positions, Settings};
pub use hensel_code::{Code, Error, JointEntry, JointList, List, Radius, Vector, Word};
pub use joint::Joint;
pub use locate::Located;
pub use mend::{Damage, Settled};
pub use single::{FieldSearch, Locator};
