//! Lines: for which challenges r is the word u + r·v close to the code?

mod sample;
mod search;

pub use sample::LineSample;

use crate::decoder::Decoder;
use hensel_code::plan::Positions;
use hensel_code::{Element, Error, Radius, RandomStream, Word};
use hensel_poly::{Coset, Roots};

/// Exactly the challenges r of the ring for which u + r·v is within a radius of some codeword.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    radius: usize,
    challenges: Roots,
    correlated: bool,
}

impl Line {
    /// The radius that was used, in blocks.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// The challenges as maximal cosets, which are disjoint, in the order of their centers.
    pub fn challenges(&self) -> &[Coset] {
        self.challenges.cosets()
    }

    /// Whether u + r·v is close.
    pub fn contains(&self, challenge: &Element) -> bool {
        (self.challenges().iter()).any(|coset| coset.contains(challenge))
    }

    /// The number of challenges, in decimal.
    pub fn count(&self) -> String {
        self.challenges.count()
    }

    /// Their share of the ring. It rounds to 0 below about 10^−308.
    pub fn share(&self) -> f64 {
        (self.challenges().iter()).fold(0.0, |share, coset| share + coset.share())
    }

    /// Whether u and v agree with two codewords on the same N − radius blocks. Then every
    /// challenge is close.
    pub fn is_correlated(&self) -> bool {
        self.correlated
    }
}

impl Decoder {
    /// Exactly the challenges r for which u + r·v is within the radius of some codeword.
    ///
    /// A block that is erased in one word is erased in both. Under a basis, the sum is that of the
    /// elements that the symbols stand for. The search decodes one word over the residue field for
    /// each element of that field, so the limits refuse a large one: see
    /// [`sample_line`](Self::sample_line).
    ///
    /// ```
    /// use hensel_decoder::{Code, Decoder, Vector, Word};
    ///
    /// let code = Code::new(&"Z/7^2".parse()?, 5, 2)?;
    /// let word = |symbols| Vector::from_u64s(code.ring(), symbols).map(Word::new);
    /// // One of the two errors cancels if r is 6 or 5 modulo 7.
    /// let (u, v) = (word(&[7, 14, 0, 0, 0])?, word(&[7, 7, 0, 0, 0])?);
    /// let line = Decoder::new(&code, 1)?.line(&u, &v)?;
    /// assert_eq!((line.count().as_str(), line.is_correlated()), ("14", false));
    /// # Ok::<(), hensel_decoder::Error>(())
    /// ```
    pub fn line(&self, u: &Word, v: &Word) -> Result<Line, Error> {
        let (alive, radius) = self.line_radius(u, v)?;
        let settings = self.plan().settings();
        let line = settings.cancellable(|| {
            let search = search::Search::new(settings, &alive, radius)?;
            let correlated = self.is_correlated(u, v, radius)?;
            let cosets = match correlated {
                true => vec![(self.code().ops().zero(), 0)],
                false => search.challenges(u, v, &alive)?,
            };
            Ok(Line {
                radius,
                challenges: Roots::union(self.code().ring(), cosets),
                correlated,
            })
        })?;
        settings.report(1.0);
        Ok(line)
    }

    /// Estimates the share of the close challenges from `samples` uniform ones, each of which is
    /// decoded exactly. It works over every ring.
    pub fn sample_line(
        &self,
        u: &Word,
        v: &Word,
        samples: usize,
        stream: &mut RandomStream,
    ) -> Result<LineSample, Error> {
        let (alive, radius) = self.line_radius(u, v)?;
        let settings = self.plan().settings();
        settings.cancellable(|| {
            let close = sample::count_close(settings, [u, v], &alive, radius, samples, stream)?;
            let correlated = self.is_correlated(u, v, radius)?;
            Ok(LineSample::new(radius, samples, close, correlated))
        })
    }

    /// The blocks that are erased in neither word, and the radius on them as a number.
    fn line_radius(&self, u: &Word, v: &Word) -> Result<(Positions, usize), Error> {
        if self.radius() == Radius::Nearest {
            let message = "a line needs a fixed radius: a number, unique, default or max";
            return Err(Error::InvalidInput(message.into()));
        }
        let alive = self.code().surviving_blocks([u, v])?;
        let reach = self.code().reach_on(alive.len())?;
        Ok((alive, self.plan().admit(&reach, self.radius())?.radius))
    }

    fn is_correlated(&self, u: &Word, v: &Word, radius: usize) -> Result<bool, Error> {
        let joint = search::quiet_decoder(self.plan().settings(), self.code(), radius)?;
        Ok(!joint.decode_joint(&[u.clone(), v.clone()])?.is_empty())
    }
}
