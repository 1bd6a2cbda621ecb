//! The error of a file that is not text.

use super::{Code, Diagnostic};
use crate::source::{DecodeError, FileId, Sources, Span, decode_partly};

impl Sources {
    /// Decodes and adds a file. If that fails, the file holds the text before the fault, and the error points there.
    pub fn add_bytes(&mut self, path: impl Into<String>, bytes: Vec<u8>) -> Result<FileId, Diagnostic> {
        match decode_partly(bytes) {
            (text, None) => Ok(self.add(path, text)),
            (readable, Some(cause)) => {
                let file = self.add(path, readable);
                let end = self.text(file).len() as u32;
                let error = DecodeError { cause, line: self.file(file).line_of(end) };
                Err(Diagnostic::error(Code::BadCharacter, Span::new(file, end, end), error.to_string())
                    .hint("save the file as UTF-8"))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Position;

    #[test]
    fn an_undecodable_file_is_an_error_at_the_fault() {
        let mut sources = Sources::new();
        let error = sources.add_bytes("a.cp", b"1;\r\n'caf\xe9';".to_vec()).unwrap_err();
        assert_eq!(error.code, Code::BadCharacter);
        assert_eq!(sources.position(error.span), Position { line: 2, column: 5 });
    }
}
