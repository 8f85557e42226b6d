//! What messages say about the input.

use std::io::{self, Read};
use std::sync::{Arc, OnceLock};

use hensel::format::internal::printable;
use hensel::format::{Error, ErrorKind};

#[derive(Clone, Default)]
pub struct Origin {
    /// The name of the file.
    pub name: Option<String>,
    /// For an input that holds nothing.
    pub advice: Option<&'static str>,
    /// Whether it is a stream of bytes, which has blocks in place of lines.
    pub is_stream: bool,
    /// Whether its start is neither text nor the binary format, once that has been read.
    pub looks_raw: Arc<OnceLock<bool>>,
}

impl Origin {
    /// The error with the name of its file.
    pub fn describe(&self, error: &Error) -> String {
        match (error.kind(), error.line(), self.advice) {
            (ErrorKind::Upstream, ..) => format!("from an earlier command: {error}"),
            (ErrorKind::Stream, None, Some(advice)) => self.named(&format!("{error}; {advice}")),
            (ErrorKind::Document, Some(block), _) if self.is_stream => {
                self.named(&format!("block {block}: {}", printable(error.cause())))
            }
            _ if self.looks_raw.get() == Some(&true) => self.named(&format!(
                "{error}; if these are raw bytes, give --input bytes"
            )),
            _ => self.named(&error.to_string()),
        }
    }

    /// The input, which now tells this whether it looks like raw bytes.
    pub fn watch<R: Read>(&self, input: R) -> Watched<R> {
        Watched {
            input,
            looks_raw: self.looks_raw.clone(),
        }
    }

    pub fn named(&self, message: &str) -> String {
        self.name
            .as_ref()
            .map_or_else(|| message.to_owned(), |name| format!("{name}: {message}"))
    }
}

pub struct Watched<R> {
    input: R,
    looks_raw: Arc<OnceLock<bool>>,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.looks_raw.get_or_init(|| looks_raw(&buffer[..count]));
        Ok(count)
    }
}

fn looks_raw(start: &[u8]) -> bool {
    // With a NUL there it is UTF-16, or else the reader itself speaks of raw bytes.
    let mut first_line = start.iter().take_while(|&&byte| byte != b'\n');
    let is_known = start.starts_with(b"\x89HENSEL") || first_line.any(|&byte| byte == 0);
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    !is_known && start.iter().any(is_control)
}
