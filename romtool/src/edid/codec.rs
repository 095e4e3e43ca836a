//! How a TOML value becomes a field's bits, and back.

mod special;

pub(super) use special::*;
use toml::Value;
use wtasm_chip::video::VideoMode;
use wtasm_diag::did_you_mean;

/// A field's bits, or else what to write instead.
pub(super) type Encoded = Result<u128, String>;

pub(super) trait Codec {
    /// Nothing if the standard gives these bits no meaning.
    fn decode(&self, raw: u128, width: u32) -> Option<Value>;

    fn encode(&self, value: &Value, width: u32) -> Encoded;

    /// The bits that carry the value; any others are padding.
    fn claims(&self, _raw: u128, width: u32) -> u128 {
        ones(width)
    }
}

pub(super) fn ones(width: u32) -> u128 {
    u128::MAX >> (128 - width)
}

pub(super) struct Flag;

impl Codec for Flag {
    fn decode(&self, raw: u128, _: u32) -> Option<Value> {
        Some((raw != 0).into())
    }

    fn encode(&self, value: &Value, _: u32) -> Encoded {
        value.as_bool().map(u128::from).ok_or_else(|| "write `true` or `false`, without quotes".into())
    }
}

/// `base + step * bits`. With a step below 1 it is a measurement, and is rounded to the nearest.
pub(super) struct Number {
    pub base: f64,
    pub step: f64,
}

pub(super) const COUNT: Number = Number { base: 0.0, step: 1.0 };

pub(super) const fn steps_of(step: f64) -> Number {
    Number { base: 0.0, step }
}

impl Number {
    fn value(&self, raw: u128) -> Value {
        let number = self.base + self.step * raw as f64;
        if self.step < 1.0 { ((number * 1e4).round() / 1e4).into() } else { (number as i64).into() }
    }
}

impl Codec for Number {
    fn decode(&self, raw: u128, _: u32) -> Option<Value> {
        Some(self.value(raw))
    }

    fn encode(&self, value: &Value, width: u32) -> Encoded {
        // Half a step, as in 25.175 MHz, rounds up however the division falls.
        const NUDGE: f64 = 1e-6;
        let steps = number(value).map(|number| (number - self.base) / self.step);
        let steps = steps.filter(|steps| self.step < 1.0 || steps.fract() == 0.0);
        let raw = steps.map(|steps| (steps + NUDGE).round());
        raw.filter(|raw| (0.0..=ones(width) as f64).contains(raw)).map(|raw| raw as u128).ok_or_else(|| {
            let kind = match self.step {
                ..1.0 => "number".into(),
                1.0 => "whole number".into(),
                step => format!("multiple of {step}"),
            };
            format!("give a {kind} from {} to {}", self.value(0), self.value(ones(width)))
        })
    }
}

pub(super) fn number(value: &Value) -> Option<f64> {
    match value {
        Value::Float(number) => Some(*number),
        Value::Integer(whole) => Some(*whole as f64),
        _ => value.as_str()?.trim().parse().ok(),
    }
}

/// Two values of half the width each, with the names that a message calls them by.
pub(super) struct Pair(pub &'static str, pub &'static dyn Codec);

impl Codec for Pair {
    fn decode(&self, raw: u128, width: u32) -> Option<Value> {
        let half = width / 2;
        Some(vec![self.1.decode(raw >> half, half)?, self.1.decode(raw & ones(half), half)?].into())
    }

    fn encode(&self, value: &Value, width: u32) -> Encoded {
        let Some([first, second]) = value.as_array().map(Vec::as_slice) else {
            return Err(format!("give two numbers, as [{}]", self.0));
        };
        let half = |value| self.1.encode(value, width / 2).map_err(|remedy| format!("for each, {remedy}"));
        Ok(half(first)? << (width / 2) | half(second)?)
    }
}

/// One name for each value of the bits, from 0; an empty one where that value is reserved.
pub(super) struct Choice(pub &'static [&'static str]);

impl Codec for Choice {
    fn decode(&self, raw: u128, _: u32) -> Option<Value> {
        self.0.get(raw as usize).filter(|name| !name.is_empty()).map(|&name| name.into())
    }

    fn encode(&self, value: &Value, _: u32) -> Encoded {
        position(self.0, value).map(|index| index as u128)
    }
}

/// One name for each bit, from the top.
pub(super) struct Set(pub &'static [&'static str]);

impl Codec for Set {
    fn decode(&self, raw: u128, width: u32) -> Option<Value> {
        let members = self.0.iter().zip((0..width).rev()).filter(|(_, bit)| raw >> bit & 1 == 1);
        Some(Value::Array(members.map(|(&name, _)| name.into()).collect()))
    }

    fn encode(&self, value: &Value, width: u32) -> Encoded {
        set_bits(value, width, |item| position(self.0, item))
    }
}

/// A [`Set`] of built-in video modes.
pub(super) struct Modes(pub &'static [&'static str]);

impl Codec for Modes {
    fn decode(&self, raw: u128, width: u32) -> Option<Value> {
        Set(self.0).decode(raw, width)
    }

    fn encode(&self, value: &Value, width: u32) -> Encoded {
        set_bits(value, width, |item| {
            let mode = VideoMode::find(item.as_str().ok_or("name each mode in quotes")?)
                .map_err(|error| format!("{}; {}", error.message, error.help.unwrap_or_default()))?;
            self.0.iter().position(|&name| name == mode.name).ok_or_else(|| {
                format!("this list has no bit for `{}`: make it a standard or a detailed timing", mode.name)
            })
        })
    }
}

fn set_bits(value: &Value, width: u32, index: impl Fn(&Value) -> Result<usize, String>) -> Encoded {
    let items = value.as_array().ok_or("give a list in [brackets]")?;
    items.iter().try_fold(0, |raw, item| Ok(raw | 1 << (width as usize - 1 - index(item)?)))
}

pub(super) fn position(names: &[&str], value: &Value) -> Result<usize, String> {
    let typed = value.as_str().map_or_else(|| value.to_string(), |text| text.trim().to_owned());
    names.iter().position(|name| !name.is_empty() && name.eq_ignore_ascii_case(&typed)).ok_or_else(|| {
        let names: Vec<_> = names.iter().copied().filter(|name| !name.is_empty()).collect();
        did_you_mean(&typed, names.iter().copied())
            .unwrap_or_else(|| format!("use one of `{}`", names.join("`, `")))
    })
}
