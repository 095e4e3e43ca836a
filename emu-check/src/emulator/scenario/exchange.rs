//! The steps that use a bus: what is sent, and what must come back.

use wtasm_diag::{Diagnostic, Location};

use super::values::{MOST_BYTES, NAME_THE_BUS, Wanted, hex, read_byte, read_bytes};
use crate::codes;
use crate::emulator::Bench;
use crate::emulator::board::Job;
use crate::emulator::board::ddc_ci::{self, Feature, LONGEST_MESSAGE, Request};
use crate::emulator::i2c::{Ending, Reply, Transfer};
use crate::emulator::node::{Item, Result};
use crate::emulator::wiring::read_frequency;

#[derive(Debug)]
pub(super) struct Exchange {
    pub location: Location,
    pub sender: Sender,
    pub in_background: bool,
    /// Nothing if any will do.
    ending: Option<Ending>,
    states_ending: bool,
    check: Check,
}

#[derive(Debug)]
pub(super) enum Sender {
    Host(Job),
    /// The second master on the I2C bus.
    Peer(Transfer),
}

#[derive(Debug)]
enum Check {
    Nothing,
    /// The rules judge every EDID that the host reads.
    Edid,
    Bytes(Vec<u8>),
    MessageData(Vec<u8>),
    Feature {
        request: Request,
        is_supported: bool,
        value: Option<Wanted>,
        maximum: Option<Wanted>,
    },
    Capabilities(Vec<String>),
}

const ENDINGS: [(&str, Option<Ending>); 5] = [
    ("ack", Some(Ending::Acknowledged)),
    ("nack", Some(Ending::Refused)),
    ("lost", Some(Ending::Lost)),
    ("stuck", Some(Ending::Stuck)),
    ("any", None),
];

impl Exchange {
    /// `verb` is the key that says what kind of step this is.
    pub fn read(verb: &str, step: Item<'_>, bench: &Bench<'_>) -> Result<Self> {
        let allow = |keys: &[&str]| step.table(&[&[verb, "ending", "background"], keys].concat());
        let object = step.require(verb)?;
        let (sender, check) = match verb {
            "edid" => {
                allow(&[])?;
                let ways = [("ddc1", Job::EdidByDdc1), ("ddc2b", Job::EdidByDdc2b)];
                (Sender::Host(object.choose("way to read the EDID", &ways)?), Check::Edid)
            }
            "ddc_ci" => read_message(object, allow).map(|(job, check)| (Sender::Host(job), check))?,
            "ddc" => {
                let (transfer, check) = read_transfer(object, allow(TRANSFER_KEYS)?)?;
                (Sender::Host(Job::Transfer(transfer)), check)
            }
            _ if bench.wiring.bus.is_none() => {
                return Err(object.invalid("the board has no I2C bus", NAME_THE_BUS));
            }
            _ => {
                let (transfer, check) =
                    read_transfer(object, allow(&[TRANSFER_KEYS, &["contend"]].concat())?)?;
                (Sender::Peer(transfer), check)
            }
        };
        let ending = step.optional("ending", |item| item.choose("ending", &ENDINGS))?;
        Ok(Self {
            location: step.location(),
            sender,
            in_background: step.optional("background", Item::flag)?.unwrap_or(false),
            ending: ending.unwrap_or(Some(Ending::Acknowledged)),
            states_ending: ending.flatten().is_some(),
            check,
        })
    }

    pub fn expects_something(&self) -> bool {
        self.states_ending || self.ending.is_some() && !matches!(self.check, Check::Nothing)
    }

    pub fn judge(&self, reply: &Reply) -> Result<()> {
        let fault = match self.ending {
            Some(wanted) if wanted != reply.ending => Err(self.wrong_ending(wanted, reply)),
            _ if reply.ending == Ending::Acknowledged => self.check.judge(&reply.bytes),
            _ => Ok(()),
        };
        fault.map_err(|cause| {
            let remedy = "correct the firmware, or else the step; a chip answers only once it has started up";
            Diagnostic::new(codes::SCENARIO_FAILED, cause).at(self.location).help(remedy)
        })
    }

    fn wrong_ending(&self, wanted: Ending, reply: &Reply) -> String {
        let describe = |ending| match ending {
            Ending::Acknowledged => "an acknowledge",
            Ending::Refused => "no acknowledge",
            Ending::Lost => "a lost arbitration",
            Ending::Stuck => "SCL held low",
            Ending::Interrupted => "a reset of the chip",
        };
        match (&self.sender, reply.ending) {
            (Sender::Host(Job::EdidByDdc1), Ending::Refused) => {
                "expected an EDID by DDC1, but SDA never moves".into()
            }
            (Sender::Host(Job::Capabilities), Ending::Refused) if !reply.bytes.is_empty() => {
                format!(
                    "expected a fragment of the capabilities, but the reply is {}",
                    hex(reply.bytes.clone())
                )
            }
            _ => format!(
                "expected {}, but the transfer ends with {}",
                describe(wanted),
                describe(reply.ending)
            ),
        }
    }
}

const TRANSFER_KEYS: &[&str] = &["write", "read", "reply", "abort_after", "stop", "clock"];

fn read_transfer(address: Item<'_>, step: Item<'_>) -> Result<(Transfer, Check)> {
    let bytes = |key| step.optional(key, |item| read_bytes(item, MOST_BYTES));
    let (write, reply) = (bytes("write")?.unwrap_or_default(), bytes("reply")?);
    let count = step.optional("read", |count| count.integer(0..=MOST_BYTES as i64))?;
    let count = count.map_or(reply.as_ref().map_or(0, Vec::len), |count| count as usize);
    let address =
        address.integer(0..=0x7F).map_err(|error| error.help("give the 7-bit address: $A0 is 0x50"))?;
    let mut transfer = Transfer::new(address as u8, write, count);
    transfer.abort_after =
        step.optional("abort_after", |count| Ok(count.integer(0..=u32::MAX.into())? as u32))?;
    transfer.stop = step.optional("stop", Item::flag)?.unwrap_or(transfer.stop);
    transfer.contend = step.optional("contend", Item::flag)?.unwrap_or(transfer.contend);
    transfer.clock_hz = step.optional("clock", read_frequency)?.map_or(transfer.clock_hz, |clock| clock.hz());
    Ok((transfer, reply.map_or(Check::Nothing, Check::Bytes)))
}

fn read_message<'a>(kind: Item<'_>, allow: impl Fn(&[&str]) -> Result<Item<'a>>) -> Result<(Job, Check)> {
    let kinds: [(&str, &[&str]); 5] = [
        ("get", &["code", "value", "maximum", "supported"]),
        ("set", &["code", "value", "checksum"]),
        ("save", &["checksum"]),
        ("capabilities", &["contains"]),
        ("send", &["write", "reply", "checksum"]),
    ];
    let (kind, keys) = kind.choose("DDC/CI message", &kinds.map(|kind| (kind.0, kind)))?;
    let step = allow(keys)?;
    let code = || read_byte(step.require("code")?);
    let (mut request, check) = match kind {
        "get" => {
            let wanted = |key| step.optional(key, |item| Wanted::read(item, u16::MAX.into()));
            let (request, value, maximum) = (Request::get(code()?), wanted("value")?, wanted("maximum")?);
            let is_supported = step.optional("supported", Item::flag)?.unwrap_or(true);
            (request.clone(), Check::Feature { request, is_supported, value, maximum })
        }
        "set" => (
            Request::set(code()?, step.require("value")?.integer(0..=u16::MAX.into())? as u16),
            Check::Nothing,
        ),
        "save" => (Request::save(), Check::Nothing),
        "send" => {
            let mut request = Request::raw(read_bytes(step.require("write")?, LONGEST_MESSAGE)?);
            let reply = step.optional("reply", |item| read_bytes(item, LONGEST_MESSAGE))?;
            request.reads_reply = reply.is_some();
            (request, reply.map_or(Check::Nothing, Check::MessageData))
        }
        _ => {
            let parts = step
                .get("contains")
                .into_iter()
                .flat_map(Item::items)
                .map(|part| Ok(part.text()?.to_owned()));
            return Ok((Job::Capabilities, Check::Capabilities(parts.collect::<Result<_>>()?)));
        }
    };
    let is_bad =
        step.optional("checksum", |item| item.choose("checksum", &[("good", false), ("bad", true)]))?;
    request.has_bad_checksum = is_bad.unwrap_or(false);
    Ok((Job::DdcCi(request), check))
}

impl Check {
    fn judge(&self, reply: &[u8]) -> std::result::Result<(), String> {
        let compare = |wanted: &[u8], got: &[u8]| {
            let differs =
                || format!("expected the reply {}, but it is {}", hex(wanted.to_vec()), hex(got.to_vec()));
            if wanted == got { Ok(()) } else { Err(differs()) }
        };
        let malformed =
            |flaw| format!("expected an answer, but the host gets {flaw}: {}", hex(reply.to_vec()));
        match self {
            Self::Nothing | Self::Edid => Ok(()),
            Self::Bytes(wanted) => compare(wanted, reply),
            Self::MessageData(wanted) => compare(wanted, ddc_ci::data_of(reply).map_err(malformed)?),
            Self::Feature { request, is_supported, value, maximum } => {
                let feature = Feature::parse(request, reply).map_err(malformed)?;
                if feature.is_supported != *is_supported {
                    let (wanted, got) = if *is_supported { ("", "isn't") } else { (" not", "is") };
                    return Err(format!("expected the feature{wanted} to be supported, but it {got}"));
                }
                for (what, wanted, got) in
                    [("value", value, feature.value), ("maximum", maximum, feature.maximum)]
                {
                    if let Some(wanted) =
                        wanted.as_ref().filter(|wanted| !wanted.accepts(u64::from(got).into()))
                    {
                        return Err(format!("expected the {what} to be {wanted}, but it is {got}"));
                    }
                }
                Ok(())
            }
            Self::Capabilities(parts) => {
                let text = String::from_utf8_lossy(reply);
                let missing = parts.iter().find(|part| !text.contains(*part));
                missing.map_or(Ok(()), |part| {
                    Err(format!("expected the capabilities to contain {part:?}, but they are {text:?}"))
                })
            }
        }
    }
}
