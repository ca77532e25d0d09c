//! From a file's bytes to its lines.

/// Decodes UTF-8, or UTF-16 with a byte-order mark. LF, CRLF and CR each end a line.
pub fn lines(bytes: &[u8]) -> Result<Vec<String>, String> {
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => utf8(rest)?,
    };
    if text.contains('\0') {
        return Err("it has NUL bytes, so it is binary or in another encoding; save it as UTF-8".into());
    }
    Ok(with_lf(&text).lines().map(String::from).collect())
}

fn with_lf(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn utf8(bytes: &[u8]) -> Result<String, String> {
    str::from_utf8(bytes).map(String::from).map_err(|error| {
        let before = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        let line = with_lf(&before).matches('\n').count() + 1;
        format!("line {line} is not UTF-8 (byte {:#04x}); save the file as UTF-8", bytes[before.len()])
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>().ok();
    text.filter(|_| odd.is_empty()).ok_or_else(|| "it starts as UTF-16 but is cut off or damaged".into())
}
