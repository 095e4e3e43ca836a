//! `.sprintf`, with the habits that ca65 2.19 has beyond C's.

use std::rc::Rc;

use crate::limits;

pub enum Value {
    Number(i64),
    Text(Rc<[u8]>),
}

struct Field<'a> {
    flags: &'a [u8],
    width: usize,
    precision: Option<usize>,
    conversion: u8,
}

pub fn format(mut format: &[u8], values: &[Value]) -> Result<Vec<u8>, &'static str> {
    let mut values = values.iter();
    let mut out = Vec::new();
    while let Some((&byte, rest)) = format.split_first().filter(|_| out.len() <= limits::STRING_BYTES) {
        format = rest;
        if byte != b'%' {
            out.push(byte);
        } else if let Some(rest) = format.strip_prefix(b"%") {
            out.push(b'%');
            format = rest;
        } else {
            let field = Field::parse(&mut format).ok_or("the format ends in the middle of a `%` field")?;
            out.extend(
                field.render(values.next().ok_or("the format has more fields than there are values")?)?,
            );
        }
    }
    if values.next().is_some() && format.is_empty() {
        Err("there are more values than the format has fields")
    } else {
        Ok(out)
    }
}

impl<'a> Field<'a> {
    /// `flags [width] ["." precision] conversion`
    fn parse(format: &mut &'a [u8]) -> Option<Self> {
        let flags = format.split_off(..format.iter().take_while(|flag| b"-+ #0".contains(flag)).count())?;
        let width = take_number(format);
        let precision = format.starts_with(b".").then(|| {
            *format = &format[1..];
            take_number(format)
        });
        Some(Self { flags, width, precision, conversion: *format.split_off_first()? })
    }

    fn render(&self, value: &Value) -> Result<Vec<u8>, &'static str> {
        match (self.conversion, value) {
            (b's', Value::Text(text)) => {
                Ok(self.pad_text(&text[..self.precision.unwrap_or(usize::MAX).min(text.len())]))
            }
            (b'c', &Value::Number(code @ 1..=255)) => Ok(self.pad_text(&[code as u8])),
            (b'd' | b'i' | b'u' | b'x' | b'X' | b'o', &Value::Number(number)) => {
                Ok(self.number(number).into_bytes())
            }
            _ => Err("a value doesn't suit its `%` field"),
        }
    }

    /// ca65 aligns text to the left, and with `-` to the right: the reverse of C.
    fn pad_text(&self, text: &[u8]) -> Vec<u8> {
        let padding = vec![b' '; self.width.saturating_sub(text.len())];
        if self.flags.contains(&b'-') { [&padding, text].concat() } else { [text, &padding].concat() }
    }

    fn number(&self, number: i64) -> String {
        let has = |flag| self.flags.contains(&flag);
        // ca65 takes `%x` as signed, but not `%X`.
        let signed = b"dix".contains(&self.conversion);
        let magnitude = if signed { number.unsigned_abs() } else { number.cast_unsigned() };
        let digits = match self.conversion {
            _ if magnitude == 0 && self.precision == Some(0) => String::new(),
            b'x' => format!("{magnitude:x}"),
            b'X' => format!("{magnitude:X}"),
            b'o' => format!("{magnitude:o}"),
            _ => magnitude.to_string(),
        };
        let mut least_digits = self.precision.unwrap_or(0);
        let signs = [(number < 0, "-"), (has(b'+'), "+"), (has(b' '), " ")];
        let mut lead =
            signs.into_iter().find(|&(applies, _)| signed && applies).map_or("", |(_, sign)| sign).to_owned();
        match self.conversion {
            b'x' if has(b'#') => lead += "0x",
            b'X' if has(b'#') => lead += "0X",
            b'o' if has(b'#') && !digits.starts_with('0') => {
                least_digits = least_digits.max(digits.len() + 1)
            }
            _ => {}
        }
        if has(b'0') && !has(b'-') && self.precision.is_none() {
            least_digits = least_digits.max(self.width.saturating_sub(lead.len()));
        }
        let text = lead + &"0".repeat(least_digits.saturating_sub(digits.len())) + &digits;
        let padding = " ".repeat(self.width.saturating_sub(text.len()));
        if has(b'-') { text + &padding } else { padding + &text }
    }
}

fn take_number(format: &mut &[u8]) -> usize {
    let (digits, rest) = format.split_at(format.iter().take_while(|digit| digit.is_ascii_digit()).count());
    *format = rest;
    digits
        .iter()
        .fold(0, |value, digit| (value * 10 + usize::from(digit - b'0')).min(limits::STRING_BYTES + 1))
}
