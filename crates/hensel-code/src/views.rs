//! The source of the decoder types of the other crates. Each of them is a thin view of one
//! [`Plan`](crate::plan::Plan), and each builder is a thin view of its [`Settings`](crate::plan::Settings).

/// The setters of a builder whose field 0 is its `Settings`.
#[doc(hidden)]
#[macro_export]
macro_rules! builder_options {
    () => {
        /// Chooses the radius: a number of errors or a named [`Radius`](crate::Radius).
        pub fn radius(mut self, radius: impl Into<$crate::Radius>) -> Self {
            self.0.radius = radius.into();
            self
        }

        /// Chooses the algorithm.
        pub fn algorithm(mut self, algorithm: $crate::Algorithm) -> Self {
            self.0.algorithm = algorithm;
            self
        }

        /// Sets the limits for each word, or each set of joint words.
        pub fn limits(mut self, limits: $crate::Limits) -> Self {
            self.0.limits = limits;
            self
        }

        /// Calls `progress`, from any thread, with the fraction of a call that is done.
        pub fn progress(mut self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
            self.0.progress = Some(std::sync::Arc::new(progress));
            self
        }
    };
}

/// Defines `Decoder` and `DecoderBuilder` for fixed radii, from the first lines of the decoder's
/// documentation and the function that makes its strategy.
#[doc(hidden)]
#[macro_export]
macro_rules! fixed_radius_decoder {
    ($(#[$summary:meta])* $strategy:path) => {
        $(#[$summary])*
        ///
        /// It is planned once and reused. It is `Send + Sync`, and runs in the caller's rayon pool.
        /// Its time depends on the word and the message, so it must not face an adversary who can
        /// time it while the message is secret. The `Decoder` of the `hensel` crate also takes bytes,
        /// joint words and [`Radius::Nearest`](crate::Radius::Nearest).
        #[derive(Debug)]
        pub struct Decoder($crate::plan::Plan);

        /// The options of a [`Decoder`].
        #[derive(Clone, Debug)]
        #[must_use]
        pub struct DecoderBuilder($crate::plan::Settings);

        impl Decoder {
            /// A decoder for a number of errors or a named [`Radius`](crate::Radius).
            pub fn new(code: &$crate::Code, radius: impl Into<$crate::Radius>) -> Result<Self, $crate::Error> {
                Self::builder(code).radius(radius).build()
            }

            /// Starts a decoder with the default radius, algorithm and limits.
            pub fn builder(code: &$crate::Code) -> DecoderBuilder {
                DecoderBuilder($crate::plan::Settings::new(code))
            }

            /// The code.
            pub fn code(&self) -> &$crate::Code {
                self.0.code()
            }

            /// Exactly the messages within the radius of the word, which may be none.
            ///
            /// It refuses a word that does not fit the code, or whose erasures put the radius out
            /// of reach, and a job above the limits.
            pub fn decode(&self, word: &$crate::Word) -> Result<$crate::List, $crate::Error> {
                self.0.decode(word, self.0.settings().radius)
            }

            /// Like [`decode`](Self::decode), at another radius.
            pub fn decode_within(&self, word: &$crate::Word, radius: impl Into<$crate::Radius>) -> Result<$crate::List, $crate::Error> {
                self.0.decode(word, radius.into())
            }

            /// Decodes the words in parallel. The answers are in the same order.
            ///
            /// Short words go faster here than one by one, if runs of a dozen or more have the same erasures.
            pub fn decode_batch(&self, words: &[$crate::Word]) -> Vec<Result<$crate::List, $crate::Error>> {
                self.0.decode_batch(words)
            }

            /// The seconds of one core that the limits charge for a word, unless they refuse it.
            pub fn estimated_seconds(&self, word: &$crate::Word) -> Result<f64, $crate::Error> {
                self.0.estimated_seconds(word)
            }
        }

        impl DecoderBuilder {
            $crate::builder_options!();

            /// Makes the decoder. It refuses a number of errors that no word of the code allows.
            pub fn build(self) -> Result<Decoder, $crate::Error> {
                let strategy = $strategy(&self.0)?;
                $crate::plan::Plan::new(self.0, strategy).map(Decoder)
            }
        }
    };
}
