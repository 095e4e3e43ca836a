//! DDC/CI messages, from the host's side.

use wtasm_chip::Chip;

use super::Action;
use crate::emulator::i2c::{Ending, Reply, Transfer};

const ADDRESS: u8 = 0x37;
const HOST_SOURCE: u8 = 0x51;
/// Stands for the host's address in the checksum of a reply.
const REPLY_SEED: u8 = 0x50;
const LENGTH_MARK: u8 = 0x80;
pub const LONGEST_MESSAGE: usize = 127;
const LONGEST_CAPABILITIES: usize = 4096;

#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub data: Vec<u8>,
    pub has_bad_checksum: bool,
    pub reads_reply: bool,
    wait_seconds: f64,
}

impl Request {
    pub fn get(code: u8) -> Self {
        Self { reads_reply: true, wait_seconds: 0.04, ..Self::raw(vec![0x01, code]) }
    }

    pub fn set(code: u8, value: u16) -> Self {
        let [high, low] = value.to_be_bytes();
        Self::raw(vec![0x03, code, high, low])
    }

    pub fn save() -> Self {
        Self { wait_seconds: 0.2, ..Self::raw(vec![0x0C]) }
    }

    pub fn raw(data: Vec<u8>) -> Self {
        Self { data, has_bad_checksum: false, reads_reply: false, wait_seconds: 0.05 }
    }

    /// The bytes after the address.
    fn framed(&self) -> Vec<u8> {
        let mut bytes = vec![HOST_SOURCE, LENGTH_MARK | self.data.len() as u8];
        bytes.extend(&self.data);
        bytes.push(checksum(ADDRESS << 1, &bytes) ^ u8::from(self.has_bad_checksum));
        bytes
    }

    pub(super) fn action(&self, part: usize, last: Reply, chip: &Chip) -> Action {
        match part {
            0 => Action::Transfer(Transfer::new(ADDRESS, self.framed(), 0)),
            1 => Action::Pause(chip.cycles(self.wait_seconds)),
            2 if self.reads_reply => Action::Transfer(Transfer {
                reads_length: true,
                ..Transfer::new(ADDRESS, Vec::new(), LONGEST_MESSAGE + 3)
            }),
            _ => Action::Finish(last),
        }
    }
}

/// Asks for fragment after fragment. A reply that is no such fragment ends the job as refused, with its bytes.
pub(super) fn next_for_capabilities(part: usize, last: Reply, text: &mut Vec<u8>, chip: &Chip) -> Action {
    const PARTS: usize = 3;
    let offset = |text: &[u8]| (text.len() as u16).to_be_bytes();
    if part > 0 && part.is_multiple_of(PARTS) {
        match data_of(&last.bytes) {
            Ok([0xE3, high, low, fragment @ ..])
                if [*high, *low] == offset(text) && text.len() < LONGEST_CAPABILITIES =>
            {
                if fragment.is_empty() {
                    return Action::Finish(Reply {
                        bytes: std::mem::take(text),
                        ending: Ending::Acknowledged,
                    });
                }
                text.extend(fragment);
            }
            _ => return Action::Finish(Reply { ending: Ending::Refused, ..last }),
        }
    }
    let [high, low] = offset(text);
    Request { reads_reply: true, ..Request::raw(vec![0xF3, high, low]) }.action(part % PARTS, last, chip)
}

/// The data in a reply, or what is wrong with its frame.
pub fn data_of(reply: &[u8]) -> Result<&[u8], &'static str> {
    match reply {
        [source, ..] if *source != ADDRESS << 1 => Err("a reply that doesn't start with $6E"),
        [_, length, data @ .., _] if *length != LENGTH_MARK | data.len() as u8 => {
            Err("a reply with a wrong length byte")
        }
        [_, _, data @ .., _] if checksum(REPLY_SEED, reply) == 0 => Ok(data),
        [_, _, _, ..] => Err("a reply with a wrong checksum"),
        _ => Err("no reply"),
    }
}

/// The answer to a get.
pub struct Feature {
    pub is_supported: bool,
    pub maximum: u16,
    pub value: u16,
}

impl Feature {
    pub fn parse(request: &Request, reply: &[u8]) -> Result<Self, &'static str> {
        match *data_of(reply)? {
            [] => Err("the null message"),
            [0x02, result, code, _, max_high, max_low, high, low] if request.data.get(1) == Some(&code) => {
                Ok(Self {
                    is_supported: result == 0,
                    maximum: u16::from_be_bytes([max_high, max_low]),
                    value: u16::from_be_bytes([high, low]),
                })
            }
            _ => Err("a reply that doesn't answer the get"),
        }
    }
}

fn checksum(seed: u8, bytes: &[u8]) -> u8 {
    bytes.iter().fold(seed, |sum, byte| sum ^ byte)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn messages_are_framed_as_in_the_standard() {
        assert_eq!(Request::get(0x10).framed(), [0x51, 0x82, 0x01, 0x10, 0xAC]);
        assert_eq!(Request::set(0x10, 0x32).framed(), [0x51, 0x84, 0x03, 0x10, 0x00, 0x32, 0x9A]);
        assert_eq!(data_of(&[0x6E, 0x80, 0xBE]), Ok(&[][..]));
        assert_eq!(data_of(&[0x6E, 0x80, 0xBF]), Err("a reply with a wrong checksum"));
        let reply = [0x6E, 0x88, 0x02, 0x00, 0x10, 0x00, 0x00, 0x64, 0x00, 0x32, 0xF2];
        let feature = Feature::parse(&Request::get(0x10), &reply).unwrap();
        assert_eq!((feature.is_supported, feature.maximum, feature.value), (true, 100, 50));
        assert!(Feature::parse(&Request::get(0x12), &reply).is_err());
    }
}
