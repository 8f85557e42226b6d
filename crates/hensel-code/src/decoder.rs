//! The surface that the decoders of `hensel-rs` and `hensel-frs` share.

/// How a decoder finds its list. The list is the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Decodes in the residue field, and lifts each answer to the ring. This is the fast one.
    #[default]
    Lift,
    /// Works over the ring itself, as Yuan and Zhu do. It is a second, independent way.
    Direct,
}

/// Defines `Decoder` and `DecoderBuilder`, given the documentation of the first and a function
/// from `&Settings` to the `Strategy`.
#[doc(hidden)]
#[macro_export]
macro_rules! decoder_types {
    ($(#[$documentation:meta])* $strategy:path) => {
        $(#[$documentation])*
        ///
        /// It is planned once and reused. It is `Send + Sync`, and runs in the caller's rayon pool.
        /// Its time depends on the word and the message, so it must not face an adversary who can
        /// time it while the message is secret.
        pub struct Decoder($crate::internal::Plan);

        /// The options of a [`Decoder`].
        #[derive(Clone)]
        #[must_use]
        pub struct DecoderBuilder($crate::internal::Settings);

        impl Decoder {
            /// A decoder for a number of errors or a named [`Radius`]($crate::Radius).
            pub fn new(code: &$crate::Code, radius: impl Into<$crate::Radius>) -> Result<Self, $crate::Error> {
                Self::builder(code).radius(radius).build()
            }

            /// Starts a decoder with the default radius, algorithm and limits.
            pub fn builder(code: &$crate::Code) -> DecoderBuilder {
                DecoderBuilder($crate::internal::Settings::new(code))
            }

            /// The code.
            pub fn code(&self) -> &$crate::Code {
                &self.0.settings.code
            }

            /// Exactly the messages within the radius of the word, which may be none.
            ///
            /// It refuses a word that does not fit the code, or whose erasures put the radius out
            /// of reach, and a job above the limits.
            pub fn decode(&self, word: &$crate::Word) -> Result<$crate::List, $crate::Error> {
                self.0.decode(word, self.0.settings.radius)
            }

            /// Like [`decode`](Self::decode), at another radius.
            pub fn decode_within(
                &self,
                word: &$crate::Word,
                radius: impl Into<$crate::Radius>,
            ) -> Result<$crate::List, $crate::Error> {
                self.0.decode(word, radius.into())
            }

            /// Decodes the words in parallel. The answers are in the same order.
            ///
            /// Words of up to 64 symbols go faster here than one by one, if runs of a dozen or more
            /// have the same erasures.
            pub fn decode_batch(&self, words: &[$crate::Word]) -> Vec<Result<$crate::List, $crate::Error>> {
                self.0.decode_batch(words)
            }

            /// The seconds of one core that the limits charge for a word, unless they refuse it.
            pub fn estimated_seconds(&self, word: &$crate::Word) -> Result<f64, $crate::Error> {
                self.0.estimated_seconds(word)
            }
        }

        impl DecoderBuilder {
            /// Chooses the radius.
            pub fn radius(mut self, radius: impl Into<$crate::Radius>) -> Self {
                self.0.radius = radius.into();
                self
            }

            /// Chooses the algorithm.
            pub fn algorithm(mut self, algorithm: $crate::Algorithm) -> Self {
                self.0.algorithm = algorithm;
                self
            }

            /// Sets the limits for each word.
            pub fn limits(mut self, limits: $crate::Limits) -> Self {
                self.0.limits = limits;
                self
            }

            /// Calls `progress`, from any thread, with the fraction of a word or batch that is done.
            pub fn progress(mut self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
                self.0.progress = Some(std::sync::Arc::new(progress));
                self
            }

            /// Makes the decoder. It refuses a number of errors that no word of the code allows.
            pub fn build(self) -> Result<Decoder, $crate::Error> {
                let strategy = $strategy(&self.0)?;
                $crate::internal::Plan::new(self.0, strategy).map(Decoder)
            }
        }

        impl std::fmt::Debug for Decoder {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct("Decoder").field("code", self.code()).finish_non_exhaustive()
            }
        }

        impl std::fmt::Debug for DecoderBuilder {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct("DecoderBuilder").field("code", &self.0.code).finish_non_exhaustive()
            }
        }
    };
}
