//! Looks for the length of a frame in the statistics of a stream.
//!
//! Parity looks random, and most messages do not. So if the stream is written in rows of one frame,
//! some columns hold rarer bytes than others.

/// The bytes at the start of a stream that are looked at.
const WINDOW: usize = 1 << 16;
/// The longest frame: 16 words of 255 bytes.
const MAX_PERIOD: usize = 16 * 255;
/// The standard deviations by which a period must stand out from noise.
const LEAST_SCORE: f32 = 10.0;

/// The length of a row at which the columns differ most, if they differ clearly.
pub fn of_rare_bytes(stream: &[u8]) -> Option<usize> {
    let window = &stream[..stream.len().min(WINDOW)];
    let mut counts = [0f32; 256];
    (window.iter()).for_each(|&byte| counts[usize::from(byte)] += 1.0);
    // A byte is rare if it occurs less than twice as often as in noise. Its mark is centred on 0.
    let is_rare = |byte: u8| counts[usize::from(byte)] * 128.0 < window.len() as f32;
    let rare = window.iter().filter(|&&byte| is_rare(byte)).count() as f32 / window.len() as f32;
    let variance = rare * (1.0 - rare);
    let marks = Vec::from_iter(window.iter().map(|&byte| f32::from(is_rare(byte)) - rare));
    let score = |period: usize| {
        let mut columns = vec![0.0; period];
        for row in marks.chunks_exact(period) {
            (columns.iter_mut().zip(row)).for_each(|(sum, mark)| *sum += mark);
        }
        let squares: f32 = columns.iter().map(|sum| sum * sum).sum();
        // In noise this has the chi-squared distribution with `period` degrees of freedom.
        let chi_squared = squares / (variance * (marks.len() / period) as f32);
        (chi_squared - period as f32) / (2.0 * period as f32).sqrt()
    };
    let periods = (8..=MAX_PERIOD.min(window.len() / 3)).filter(|_| variance > 0.0);
    let best = (periods.map(|period| (score(period), period))).max_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|best| best.0 > LEAST_SCORE).map(|best| best.1)
}
