//! Bytes as pairs of hex digits.

/// Nothing unless the whole text is such pairs.
pub(crate) fn pairs(text: &str) -> Option<Vec<u8>> {
    let digit = |c: u8| char::from(c).to_digit(16);
    let byte = |pair: &[u8]| Some((digit(pair[0])? << 4 | digit(*pair.get(1)?)?) as u8);
    text.as_bytes().chunks(2).map(byte).collect()
}

fn digits(byte: u8) -> [char; 2] {
    let digit = |value: u8| char::from(b"0123456789ABCDEF"[usize::from(value)]);
    [digit(byte >> 4), digit(byte & 15)]
}

pub(crate) fn join(bytes: &[u8], separator: &str) -> String {
    let mut text = String::with_capacity(bytes.len() * (2 + separator.len()));
    for &byte in bytes {
        if !separator.is_empty() && !text.is_empty() {
            text += separator;
        }
        let [high, low] = digits(byte);
        text.push(high);
        text.push(low);
    }
    text
}

/// Pairs with any white space between them.
pub(crate) fn spaced(text: &str) -> Option<Vec<u8>> {
    text.split_whitespace().map(pairs).collect::<Option<Vec<_>>>().map(|groups| groups.concat())
}
