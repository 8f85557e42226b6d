//! Which instruction set runs.

#[cfg(target_arch = "x86_64")]
use crate::simd::{Avx2, Avx512};
use std::sync::OnceLock;

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isa(pub(crate) Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

/// Runs `$body` with `$lanes` bound to the lanes of `$ring` on its instruction set.
///
/// Everything that `$body` calls must be `#[inline(always)]`, or it is compiled without the
/// features of that instruction set.
macro_rules! dispatch {
    ($ring:expr, |$lanes:ident| $body:expr) => {
        match $ring.isa().0 {
            $crate::isa::Level::Portable => {
                let $lanes = $ring.portable();
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::isa::Level::Avx2(simd) => simd.enable(
                #[inline(always)]
                move || {
                    let $lanes = $ring.avx2(simd);
                    $body
                },
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::isa::Level::Avx512(simd) => simd.enable(
                #[inline(always)]
                move || {
                    let $lanes = $ring.avx512(simd);
                    $body
                },
            ),
        }
    };
}

impl Isa {
    /// Plain Rust, which runs everywhere.
    pub fn portable() -> Self {
        Self(Level::Portable)
    }

    /// Every instruction set of this processor, slowest first.
    pub fn available() -> Vec<Self> {
        let levels = [
            Some(Level::Portable),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Level::Avx512),
        ];
        levels.into_iter().flatten().map(Self).collect()
    }

    /// The one that `HENSEL_SIMD` names, or else the fastest. The error is a message for the user.
    pub fn selected() -> Result<Self, String> {
        static SELECTED: OnceLock<Result<Isa, String>> = OnceLock::new();
        let select = || {
            let wanted = std::env::var_os("HENSEL_SIMD").unwrap_or_default();
            Self::named(wanted.to_string_lossy().trim())
        };
        SELECTED.get_or_init(select).clone()
    }

    fn named(wanted: &str) -> Result<Self, String> {
        let available = Self::available();
        let fits = |isa: &&Self| wanted.is_empty() || wanted.eq_ignore_ascii_case(isa.name());
        available.iter().rfind(fits).copied().ok_or_else(|| {
            let names: Vec<_> = available.iter().map(|isa| isa.name()).collect();
            let names = names.join(", ");
            format!("HENSEL_SIMD is {wanted:?}, but this processor runs only: {names}")
        })
    }

    /// `portable`, `avx2` or `avx512`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
        }
    }

    /// Bytes in one register; 8 for plain Rust.
    pub fn register_bytes(self) -> usize {
        match self.0 {
            Level::Portable => 8,
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => 32,
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => 64,
        }
    }

    /// Whether one instruction multiplies bytes by a matrix of bits, as GFNI does.
    pub(crate) fn has_bit_matrices(self) -> bool {
        self.name() == "avx512"
    }

    /// Runs an `#[inline(always)]` closure where the compiler may vectorise it for this set.
    #[inline(always)]
    pub fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        match self.0 {
            Level::Portable => work(),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(simd) => simd.enable(work),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(simd) => simd.enable(work),
        }
    }

    /// Like `vectorize` for work on general registers, to which AVX-512 adds nothing.
    #[inline(always)]
    pub(crate) fn with_scalar_features(self, work: impl FnOnce()) {
        #[cfg(target_arch = "x86_64")]
        let simd = match self.0 {
            Level::Portable => return work(),
            Level::Avx2(simd) => simd,
            Level::Avx512(simd) => simd.narrow(),
        };
        #[cfg(target_arch = "x86_64")]
        simd.enable(work);
        #[cfg(not(target_arch = "x86_64"))]
        work();
    }
}

/// Starts to bring words into the cache, where the processor has a way to.
#[inline]
pub fn prefetch<T>(words: &[T]) {
    prefetch_ahead(words, 0);
}

/// Like `prefetch`, for the memory that lies `bytes` bytes later.
#[inline(always)]
pub(crate) fn prefetch_ahead<T>(words: &[T], bytes: usize) {
    #[cfg(target_arch = "x86_64")]
    words
        .iter()
        .step_by((64 / size_of::<T>().max(1)).max(1))
        .for_each(|word| crate::simd::prefetch(std::ptr::from_ref(word).wrapping_byte_add(bytes)));
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (words, bytes);
}

#[cfg(test)]
mod tests {
    use super::Isa;

    #[test]
    fn a_name_selects_its_set_and_no_name_the_fastest() {
        assert_eq!(Isa::named("Portable"), Ok(Isa::portable()));
        assert_eq!(Isa::named("").ok(), Isa::available().pop());
        assert!(Isa::named("sse").unwrap_err().contains("portable"));
    }
}
