//! Both folded decoders against brute force and planted codewords, and the steps of the direct one.

mod beyond_johnson;
mod cancelling;
mod corrections;
mod equations;
mod forms;
mod refusals;
mod small_codes;
mod wide;
mod words;
