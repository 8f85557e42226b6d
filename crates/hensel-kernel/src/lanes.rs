//! How one register of words is added and multiplied.

use bytemuck::Pod;
use std::fmt::Debug;

/// The machine type of one ring element.
pub trait Word: Pod + Eq + Debug + Send + Sync {}

impl<W: Pod + Eq + Debug + Send + Sync> Word for W {}

/// The arithmetic of one ring on one instruction set.
pub(crate) trait Lanes: Copy {
    type Word: Word;
    type Vector: Copy;
    /// A word, prepared to multiply many vectors.
    type Factor: Copy;
    /// Words in a vector.
    const COUNT: usize;

    /// The first `COUNT` words, padded with zeros if there are fewer.
    fn load(self, words: &[Self::Word]) -> Self::Vector;
    /// Stores as many words as fit.
    fn store(self, words: &mut [Self::Word], value: Self::Vector);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn factor(self, word: Self::Word) -> Self::Factor;
    fn scale(self, factor: Self::Factor, a: Self::Vector) -> Self::Vector;

    /// `factor` for words that take turns along a vector, for the lanes that transforms use.
    #[inline(always)]
    fn factors(self, words: &[Self::Word]) -> Self::Factor {
        assert!(Self::COUNT == 1);
        self.factor(words[0])
    }

    /// The perfect shuffle a₀ b₀ a₁ b₁ … in two vectors, for the lanes that transforms and
    /// extensions use. With one word in a vector it changes nothing.
    #[inline(always)]
    fn zip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector) {
        assert!(Self::COUNT == 1);
        (a, b)
    }

    /// Undoes `zip`, for the lanes that transforms use.
    #[inline(always)]
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector) {
        assert!(Self::COUNT == 1);
        (a, b)
    }

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.load(&[])
    }
}

/// The first word of `value`, as it would be stored.
#[inline(always)]
pub(crate) fn stored<L: Lanes>(lanes: L, value: L::Vector) -> L::Word {
    let mut word = [bytemuck::Zeroable::zeroed()];
    lanes.store(&mut word, value);
    word[0]
}

/// The memory half of `Lanes` for vectors of one word.
macro_rules! scalar_memory {
    ($word:ty) => {
        type Word = $word;
        type Vector = $word;
        const COUNT: usize = 1;

        #[inline(always)]
        fn load(self, words: &[$word]) -> $word {
            words
                .first()
                .copied()
                .unwrap_or(bytemuck::Zeroable::zeroed())
        }

        #[inline(always)]
        fn store(self, words: &mut [$word], value: $word) {
            if let Some(word) = words.first_mut() {
                *word = value;
            }
        }
    };
}
pub(crate) use scalar_memory;

/// The memory half of `Lanes` for a type whose field `simd` is a `$simd`.
#[cfg(target_arch = "x86_64")]
macro_rules! register_memory {
    ($simd:ty, $word:ty) => {
        type Word = $word;
        type Vector = <$simd as Simd>::V;
        const COUNT: usize = <$simd as Simd>::BYTES / size_of::<$word>();

        #[inline(always)]
        fn load(self, words: &[$word]) -> Self::Vector {
            self.simd.load(words)
        }

        #[inline(always)]
        fn store(self, words: &mut [$word], value: Self::Vector) {
            self.simd.store(words, value);
        }
    };
}
#[cfg(target_arch = "x86_64")]
pub(crate) use register_memory;

/// Defines `#[inline(always)]` methods from one expression each.
macro_rules! inline_methods {
    ($($vis:vis fn $name:ident($this:ident $(, $arg:ident: $type:ty)*) -> $output:ty = $body:expr;)*) => {$(
        #[inline(always)]
        $vis fn $name($this $(, $arg: $type)*) -> $output {
            $body
        }
    )*};
}
pub(crate) use inline_methods;
