//! Bytes as pairs of hex digits.

/// Nothing unless the whole text is such pairs.
pub(crate) fn pairs(text: &str) -> Option<Vec<u8>> {
    let digit = |c: u8| char::from(c).to_digit(16);
    let byte = |pair: &[u8]| Some((digit(pair[0])? << 4 | digit(*pair.get(1)?)?) as u8);
    text.as_bytes().chunks(2).map(byte).collect()
}

pub(crate) fn join(bytes: &[u8], separator: &str) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(separator)
}

/// Pairs with any white space between them.
pub(crate) fn spaced(text: &str) -> Option<Vec<u8>> {
    text.split_whitespace().map(pairs).collect::<Option<Vec<_>>>().map(|groups| groups.concat())
}
