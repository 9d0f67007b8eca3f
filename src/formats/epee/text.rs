//! Whether a string or a key is shown as text or as hex. On the wire both are arbitrary bytes.

use std::fmt;

use crate::event::Sink;
use crate::json::escape;

/// `bytes` as text, if they are UTF-8 with no control characters but tab, CR and LF, and do not
/// start with `0x`, which would be mistaken for hex.
#[inline]
pub(super) fn as_text(bytes: &[u8]) -> Option<&str> {
    let is_control = |byte: &u8| {
        let is_blank = (*byte == b'\t') | (*byte == b'\n') | (*byte == b'\r');
        (*byte < 0x20) & !is_blank | (*byte == 0x7f)
    };
    // A block with no early exit vectorises, and one is enough to rule out nearly every blob.
    let (blocks, rest) = bytes.as_chunks::<32>();
    let has_control =
        |block: &[u8; 32]| block.iter().fold(false, |has, byte| has | is_control(byte));
    if blocks.iter().any(has_control) || rest.iter().any(is_control) || bytes.starts_with(b"0x") {
        return None;
    }
    str::from_utf8(bytes)
        .ok()
        .filter(|text| text.is_ascii() || !text.contains(|c| matches!(c, '\u{80}'..='\u{9f}')))
}

/// A key as it is shown: as text if it can be, and otherwise as hex. Names that begin with `$` are
/// reserved for members such as `$trailing`, so such a key is hex too.
#[derive(Clone, Copy)]
pub(super) struct KeyName<'a>(pub(super) &'a [u8]);

impl KeyName<'_> {
    fn as_text(&self) -> Option<&str> {
        as_text(self.0).filter(|text| !text.starts_with('$'))
    }

    #[inline(always)]
    pub(super) fn emit<S: Sink + ?Sized>(self, sink: &mut S) {
        if sink.is_discarding() {
            return;
        }
        let may_be_mistaken = matches!(self.0, [b'$' | b'0', ..]);
        if !may_be_mistaken && let Some(ascii) = escape::as_safe_ascii(self.0) {
            sink.escaped_key(ascii);
        } else if let Some(text) = self.as_text() {
            sink.key(text);
        } else {
            sink.key(&self.to_string());
        }
    }
}

impl fmt::Display for KeyName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_text() {
            Some(text) => f.write_str(text),
            None => write!(f, "0x{}", hex::encode(self.0)),
        }
    }
}
