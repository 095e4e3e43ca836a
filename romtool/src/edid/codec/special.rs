//! The values that EDID stores in a way of their own.

use toml::Value;

use super::{COUNT, Codec, Encoded, Number, number, ones, steps_of};
use crate::edid::timing::StandardTiming;
use crate::hex;

/// `major.minor`, each in half of the bits.
pub struct Version;

impl Codec for Version {
    fn decode(&self, raw: u128, width: u32) -> Option<Value> {
        Some(format!("{}.{}", raw >> (width / 2), raw & ones(width / 2)).into())
    }

    fn encode(&self, value: &Value, width: u32) -> Encoded {
        let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let part = |digits: &str| digits.parse::<u128>().ok().filter(|&part| part <= ones(width / 2));
        let parts = text.trim().split_once('.').and_then(|(major, minor)| part(major).zip(part(minor)));
        parts.map(|(major, minor)| major << (width / 2) | minor).ok_or("write it as in \"1.3\"".into())
    }
}

/// Three letters of five bits, with A as 1. Some monitors use the codes beside the letters too.
pub struct Manufacturer;

impl Codec for Manufacturer {
    fn decode(&self, raw: u128, _: u32) -> Option<Value> {
        Some(String::from_iter([10, 5, 0].map(|shift| char::from(b'@' + (raw >> shift & 31) as u8))).into())
    }

    fn encode(&self, value: &Value, _: u32) -> Encoded {
        let letters = value.as_str().unwrap_or_default().trim().to_ascii_uppercase().into_bytes();
        if letters.len() != 3 || !letters.iter().all(|letter| (b'@'..=b'_').contains(letter)) {
            return Err("give the three letters of your PNP ID, as in \"ABC\"".into());
        }
        Ok(letters.iter().fold(0, |raw, letter| raw << 5 | u128::from(letter - b'@')))
    }
}

pub const YEAR: Number = Number { base: 1990.0, step: 1.0 };

/// A year whose week is $FF.
pub struct ModelYear;

impl Codec for ModelYear {
    fn decode(&self, raw: u128, _: u32) -> Option<Value> {
        YEAR.decode(raw.checked_sub(0xFF00)?, 8)
    }

    fn encode(&self, value: &Value, _: u32) -> Encoded {
        YEAR.encode(value, 8).map(|year| 0xFF00 | year)
    }
}

/// Width over height. It takes the place of the width if landscape, else of the height; the other is 0.
pub struct AspectRatio;

impl Codec for AspectRatio {
    fn decode(&self, raw: u128, _: u32) -> Option<Value> {
        match (raw >> 8, raw & 0xFF) {
            (landscape @ 1.., 0) => Some(((landscape + 99) as f64 / 100.0).into()),
            (0, portrait @ 2..) => Some(((1e6 / (portrait + 99) as f64).round() / 1e4).into()),
            _ => None,
        }
    }

    fn encode(&self, value: &Value, _: u32) -> Encoded {
        match number(value) {
            Some(landscape @ 1.0..=3.54) => Ok(((landscape * 100.0).round() as u128 - 99) << 8),
            Some(portrait @ 0.2825..1.0) => Ok((100.0 / portrait).round() as u128 - 99),
            _ => Err("give the width over the height, from 0.29 to 3.54".into()),
        }
    }
}

pub struct Gamma;

impl Gamma {
    const NUMBER: Number = Number { base: 1.0, step: 0.01 };
    const ELSEWHERE: &str = "in-extension";
}

impl Codec for Gamma {
    fn decode(&self, raw: u128, width: u32) -> Option<Value> {
        if raw == 0xFF { Some(Self::ELSEWHERE.into()) } else { Self::NUMBER.decode(raw, width) }
    }

    fn encode(&self, value: &Value, width: u32) -> Encoded {
        if value.as_str() == Some(Self::ELSEWHERE) {
            return Ok(0xFF);
        }
        let raw = Self::NUMBER.encode(value, width).ok().filter(|&raw| raw != 0xFF);
        raw.ok_or_else(|| format!("give a number from 1.0 to 3.54, or \"{}\"", Self::ELSEWHERE))
    }
}

/// A rate of EDID 1.4, whose ninth bit adds 255.
pub struct WideRate;

impl Codec for WideRate {
    fn decode(&self, raw: u128, _: u32) -> Option<Value> {
        Some((((raw & 0xFF) + 255 * (raw >> 8)) as i64).into())
    }

    fn encode(&self, value: &Value, _: u32) -> Encoded {
        let rate = COUNT.encode(value, 9).ok().filter(|&rate| rate <= 510);
        let rate = rate.ok_or("give a whole number from 0 to 510")?;
        Ok(if rate > 255 { 0x100 | (rate - 255) } else { rate })
    }
}

/// In steps of 10 MHz, rounded up as the standard says.
pub struct MaxClock;

impl Codec for MaxClock {
    fn decode(&self, raw: u128, width: u32) -> Option<Value> {
        steps_of(10.0).decode(raw, width)
    }

    fn encode(&self, value: &Value, _: u32) -> Encoded {
        let mhz = number(value).filter(|mhz| (0.0..=2550.0).contains(mhz));
        mhz.map(|mhz| (mhz / 10.0).ceil() as u128).ok_or("give the MHz, up to 2550".into())
    }
}

/// Hundredths in a signed word.
pub struct Coefficient;

impl Coefficient {
    const BIASED: Number = Number { base: -327.68, step: 0.01 };
}

impl Codec for Coefficient {
    fn decode(&self, raw: u128, width: u32) -> Option<Value> {
        Self::BIASED.decode(raw ^ 0x8000, width)
    }

    fn encode(&self, value: &Value, width: u32) -> Encoded {
        Self::BIASED.encode(value, width).map(|raw| raw ^ 0x8000)
    }
}

/// Slots of two bytes. One that is neither a timing nor unused is written as its bytes.
pub struct StandardTimings {
    pub revision: u8,
}

impl StandardTimings {
    const UNUSED: &str = "unused";

    fn slot(&self, item: &Value) -> Result<[u8; 2], String> {
        let text = item.as_str().ok_or("name each mode in quotes")?.trim();
        match hex::spaced(text).as_deref() {
            Some(&[first, second]) => Ok([first, second]),
            _ if text == Self::UNUSED => Ok(StandardTiming::UNUSED),
            _ => StandardTiming::parse(text)?.code(self.revision),
        }
    }
}

impl Codec for StandardTimings {
    fn decode(&self, raw: u128, width: u32) -> Option<Value> {
        let name = |code: &[u8]| match StandardTiming::from_code([code[0], code[1]], self.revision) {
            Some(timing) => timing.to_string(),
            None if code == StandardTiming::UNUSED => Self::UNUSED.into(),
            None => hex::join(code, " "),
        };
        let mut names: Vec<String> = to_bytes(raw, width).chunks(2).map(name).collect();
        while names.pop_if(|name| name == Self::UNUSED).is_some() {}
        Some(names.into())
    }

    fn encode(&self, value: &Value, width: u32) -> Encoded {
        let slots = width as usize / 16;
        let items = value.as_array().filter(|items| items.len() <= slots);
        let items = items.ok_or_else(|| format!("give a list of at most {slots} modes"))?;
        let mut codes = items.iter().map(|item| self.slot(item)).collect::<Result<Vec<_>, _>>()?;
        codes.resize(slots, StandardTiming::UNUSED);
        Ok(from_bytes(codes.as_flattened()))
    }
}

/// Characters of one byte; if there is room, a line feed ends them and spaces follow.
pub struct Text;

impl Codec for Text {
    fn decode(&self, raw: u128, width: u32) -> Option<Value> {
        let characters = to_bytes(raw, width).into_iter().take_while(|&byte| byte != b'\n');
        Some(String::from_iter(characters.map(char::from)).into())
    }

    fn encode(&self, value: &Value, width: u32) -> Encoded {
        let (text, room) = (value.as_str().ok_or("put the text in quotes")?, width as usize / 8);
        let byte = |c: char| u8::try_from(c).ok().filter(|&byte| byte != b'\n').ok_or(c);
        let mut bytes = (text.chars().map(byte).collect::<Result<Vec<_>, _>>())
            .map_err(|c| format!("an EDID has no code for {c:?}: keep to one line of ASCII"))?;
        if bytes.len() > room {
            return Err(format!("it has {} characters: shorten it to {room}", bytes.len()));
        }
        bytes.push(b'\n');
        bytes.resize(room, b' ');
        Ok(from_bytes(&bytes))
    }

    fn claims(&self, raw: u128, width: u32) -> u128 {
        let end = to_bytes(raw, width).iter().position(|&byte| byte == b'\n');
        ones(width) << end.map_or(0, |end| width - 8 * (end as u32 + 1)) & ones(width)
    }
}

/// Bytes whose meaning is not the standard's.
pub struct Data;

impl Codec for Data {
    fn decode(&self, raw: u128, width: u32) -> Option<Value> {
        Some(hex::join(&to_bytes(raw, width), " ").into())
    }

    fn encode(&self, value: &Value, width: u32) -> Encoded {
        let bytes = value.as_str().and_then(hex::spaced).filter(|bytes| bytes.len() == width as usize / 8);
        let remedy = || format!("give {} bytes in hex, as in \"01 A2 ...\"", width / 8);
        bytes.map(|bytes| from_bytes(&bytes)).ok_or_else(remedy)
    }
}

fn to_bytes(raw: u128, width: u32) -> Vec<u8> {
    raw.to_be_bytes()[16 - width as usize / 8..].to_vec()
}

fn from_bytes(bytes: &[u8]) -> u128 {
    bytes.iter().fold(0, |raw, &byte| raw << 8 | u128::from(byte))
}
