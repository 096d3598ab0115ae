//! Bytes to text, for files as people save them.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8, UTF-16 or Windows-1252, and turns every line ending into `\n`.
pub(super) fn decode(bytes: &[u8]) -> Result<String, String> {
    let marked = Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes).map(|encoding| (encoding, 0)));
    let text = match marked {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or_else(|| format!("it starts as {} but is not valid text in that encoding", encoding.name()))?,
        None => match std::str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(error) if has_multibyte_character(bytes) => {
                let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
                let cause = format!("line {line} is not UTF-8 although other parts are; save it again as UTF-8");
                return Err(if bytes.contains(&0) { BINARY.to_owned() } else { cause });
            }
            Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
        },
    };
    if text.contains('\0') {
        return Err(BINARY.to_owned());
    }
    // DOS editors end a file with Ctrl-Z.
    Ok(text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n"))
}

const BINARY: &str = "it is a binary file, not text";

fn has_multibyte_character(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii())
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset: usize| bytes.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |offset: usize| zeros(offset) * 4 > bytes.len() && zeros(1 - offset) * 16 < bytes.len();
    match bytes.len() % 2 {
        0 if mostly(1) => Some(UTF_16LE),
        0 if mostly(0) => Some(UTF_16BE),
        _ => None,
    }
}
