//! What a configuration's entries mean.

use std::ops::RangeInclusive;

use wtasm_diag::{Diagnostic, Outcome, Span, did_you_mean};

use super::syntax::{Block, Entry, START_ADDRESS, Value, Word};
use super::{AreaRule, Config, Formula, Position, SegmentKind, SegmentRule, SymbolRule, Table, Term};
use crate::codes;

type Result<T> = std::result::Result<T, Diagnostic>;

pub fn interpret(blocks: &[Block], start_address: Option<i64>) -> Outcome<Config> {
    const BLOCKS: [&str; 6] = ["features", "memory", "segments", "symbols", "files", "formats"];
    const MOST_ENTRIES: usize = 4096;
    const DEFAULT_START: i64 = 0x200;
    let mut errors: Vec<_> = blocks.iter().filter_map(|block| keyword(&block.name, &BLOCKS).err()).collect();
    let (mut config, mut start) = (Config::default(), start_address);
    for kind in BLOCKS {
        let entries = blocks
            .iter()
            .filter(|block| block.name.text.eq_ignore_ascii_case(kind))
            .flat_map(|block| &block.entries);
        for (count, entry) in entries.enumerate().take(MOST_ENTRIES + 1) {
            let entry = Attributes { entry, start: start.unwrap_or(DEFAULT_START) };
            let result = match kind {
                _ if count == MOST_ENTRIES => Err(invalid(
                    entry.entry.name.at,
                    format!("this block has more than {MOST_ENTRIES} entries"),
                    "use fewer",
                )),
                "features" => entry.feature(&mut config, &mut start),
                "memory" => entry.area(&config).map(|area| config.areas.push(area)),
                "segments" => entry.segment(&config).map(|segment| config.segments.push(segment)),
                "symbols" => entry.symbol().map(|symbol| config.symbols.push(symbol)),
                "files" => entry.file(),
                // They describe formats that no file can ask for.
                _ => Ok(()),
            };
            errors.extend(result.err());
        }
        if !errors.is_empty() {
            errors.truncate(100);
            break;
        }
    }
    Outcome::new(config, errors)
}

fn invalid(at: Span, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::new(codes::CONFIG_INVALID, message).at(at).help(help)
}

/// The index of a word in a list, in any letter case.
fn keyword(word: &Word, known: &[&str]) -> Result<usize> {
    known.iter().position(|known| known.eq_ignore_ascii_case(&word.text)).ok_or_else(|| {
        let help = did_you_mean(&word.text, known.iter().copied())
            .unwrap_or_else(|| format!("use one of {}", known.join(", ")));
        invalid(word.at, format!("`{}` is unknown here", word.text), help)
    })
}

struct Attributes<'a> {
    entry: &'a Entry,
    start: i64,
}

impl Attributes<'_> {
    fn area(&self, config: &Config) -> Result<AreaRule> {
        self.allow(&["start", "size", "type", "file", "define", "fill", "fillval", "bank"])?;
        self.unique(config.areas.iter().map(|area| (&area.name, area.at)))?;
        Ok(AreaRule {
            name: self.entry.name.text.clone(),
            at: self.entry.name.at,
            start: self.required("start", self.formula("start")?)?,
            size: self.required("size", self.formula("size")?)?,
            bank: self.formula("bank")?,
            file: self.word("file")?.map_or("%O".into(), |word| word.text),
            fill: self.flag("fill")?,
            fill_value: self.number("fillval", 0..=255)?.unwrap_or(0) as u8,
            define: self.flag("define")?,
            is_read_only: self.choice("type", &["ro", "rw"])? == Some(0),
        })
    }

    fn segment(&self, config: &Config) -> Result<SegmentRule> {
        use SegmentKind::*;
        self.allow(&[
            "load",
            "run",
            "type",
            "start",
            "offset",
            "align",
            "align_load",
            "define",
            "optional",
            "fillval",
        ])?;
        self.unique(config.segments.iter().map(|segment| (&segment.name, segment.at)))?;
        self.flag("optional")?;
        let Word { text: name, at } = self.entry.name.clone();
        let load = self.required("load", self.area_index("load", config)?)?;
        let run = self.area_index("run", config)?.unwrap_or(load);
        let kind = [ReadOnly, ReadWrite, Bss, ZeroPage, Overwrite]
            [self.choice("type", &["ro", "rw", "bss", "zp", "overwrite"])?.unwrap_or(0)];
        if config.areas[run].is_read_only && !matches!(kind, ReadOnly | Overwrite) {
            return Err(invalid(
                at,
                format!("segment `{name}` is writable, but runs in a read-only area"),
                "give it `type = ro`, or `run =` an area of RAM",
            ));
        }
        let position =
            match (self.formula("start")?, self.formula("offset")?, self.number("align", 1..=0x1_0000)?) {
                (Some(start), None, None) => Position::Start(start),
                (None, Some(offset), None) => Position::Offset(offset),
                (None, None, alignment) if kind != Overwrite => {
                    Position::Aligned(alignment.unwrap_or(1) as u32)
                }
                _ => {
                    return Err(invalid(
                        at,
                        format!("segment `{name}` needs exactly one position"),
                        "give one of `start`, `offset` and `align`; to overwrite, `start` or `offset`",
                    ));
                }
            };
        let load_alignment = self.number("align_load", 1..=0x1_0000)?.unwrap_or(1) as u32;
        let fill = self.number("fillval", 0..=255)?.map(|fill| fill as u8);
        Ok(SegmentRule {
            name,
            at,
            load,
            run,
            kind,
            position,
            load_alignment,
            fill,
            define: self.flag("define")?,
        })
    }

    fn symbol(&self) -> Result<SymbolRule> {
        self.allow(&["type", "value", "addrsize"])?;
        let kind = self.required("type", self.choice("type", &["import", "export", "weak"])?)?;
        let value = if kind == 0 { None } else { Some(self.required("value", self.formula("value")?)?) };
        Ok(SymbolRule {
            name: self.entry.name.text.clone(),
            at: self.entry.name.at,
            value,
            is_weak: kind == 2,
        })
    }

    fn file(&self) -> Result<()> {
        self.allow(&["format"])?;
        match self.choice("format", &["bin", "binary", "o65", "atari"])? {
            Some(2..) => Err(invalid(
                self.entry.name.at,
                "this format is for a loader, not for a ROM",
                "use `format = bin`",
            )),
            _ => Ok(()),
        }
    }

    fn feature(&self, config: &mut Config, start: &mut Option<i64>) -> Result<()> {
        if keyword(&self.entry.name, &["condes", "startaddress"])? == 1 {
            self.allow(&["default"])?;
            *start = start.or(self.number("default", 0..=0xFF_FFFF)?);
            return Ok(());
        }
        self.allow(&["type", "segment", "label", "count", "order", "import"])?;
        let named = self
            .choice("type", &["constructor", "destructor", "interruptor"])
            .map(|number| number.map(|number| number as i64));
        let name = |key| Ok::<_, Diagnostic>(self.word(key)?.map(|word| word.text));
        config.tables.push(Table {
            number: self.required("type", named.or_else(|_| self.number("type", 0..=6))?)? as u8,
            segment: self.required("segment", name("segment")?)?,
            label: self.required("label", name("label")?)?,
            count: name("count")?,
            is_decreasing: self.choice("order", &["increasing", "decreasing"])? == Some(1),
            import: name("import")?,
        });
        Ok(())
    }

    fn allow(&self, keys: &[&str]) -> Result<()> {
        let mut seen = Vec::new();
        for (key, _) in &self.entry.attributes {
            let index = keyword(key, keys)?;
            if seen.contains(&index) {
                return Err(invalid(
                    key.at,
                    format!("`{}` is given twice", key.text),
                    "remove one; a `;` may be missing before it",
                ));
            }
            seen.push(index);
        }
        Ok(())
    }

    fn unique<'n>(&self, mut earlier: impl Iterator<Item = (&'n String, Span)>) -> Result<()> {
        let Word { text, at } = &self.entry.name;
        match earlier.find(|(name, _)| *name == text) {
            Some((_, first)) => {
                Err(invalid(*at, format!("`{text}` is listed twice"), "rename or remove one")
                    .label(first, "first listed here"))
            }
            None => Ok(()),
        }
    }

    fn required<T>(&self, key: &str, value: Option<T>) -> Result<T> {
        let Word { text, at } = &self.entry.name;
        value.ok_or_else(|| invalid(*at, format!("`{text}` has no `{key}`"), format!("add `{key} = ...`")))
    }

    fn value(&self, key: &str) -> Option<&Value> {
        self.entry
            .attributes
            .iter()
            .find(|(found, _)| found.text.eq_ignore_ascii_case(key))
            .map(|(_, value)| value)
    }

    fn formula(&self, key: &str) -> Result<Option<Formula>> {
        let mut formula = match self.value(key) {
            None => return Ok(None),
            Some(Value::Text(word)) => {
                return Err(invalid(word.at, format!("`{key}` needs a number"), "remove the quotes"));
            }
            Some(Value::Formula(formula)) => formula.clone(),
        };
        for term in formula
            .terms
            .iter_mut()
            .filter(|term| matches!(term, Term::Symbol(name) if name == START_ADDRESS))
        {
            *term = Term::Number(self.start);
        }
        Ok(Some(formula))
    }

    fn number(&self, key: &str, range: RangeInclusive<i64>) -> Result<Option<i64>> {
        let Some(formula) = self.formula(key)? else { return Ok(None) };
        let value = formula.evaluate(|_| Err(()), ()).ok().filter(|value| range.contains(value));
        value.map(Some).ok_or_else(|| {
            invalid(
                formula.at,
                format!("this can't be a value of `{key}`"),
                format!("use a number from {} to {}", range.start(), range.end()),
            )
        })
    }

    fn word(&self, key: &str) -> Result<Option<Word>> {
        match self.value(key) {
            None => Ok(None),
            Some(Value::Text(word)) => Ok(Some(word.clone())),
            Some(Value::Formula(Formula { terms, at })) => match terms.as_slice() {
                [Term::Symbol(name)] => Ok(Some(Word { text: name.clone(), at: *at })),
                _ => Err(invalid(
                    *at,
                    format!("`{key}` needs a name"),
                    "write one word, or a file's name in quotes",
                )),
            },
        }
    }

    fn choice(&self, key: &str, words: &[&str]) -> Result<Option<usize>> {
        self.word(key)?.map(|word| keyword(&word, words)).transpose()
    }

    fn flag(&self, key: &str) -> Result<bool> {
        if let Ok(Some(number)) = self.number(key, 0..=i64::MAX) {
            return Ok(number != 0);
        }
        Ok(matches!(self.choice(key, &["yes", "true", "no", "false"])?, Some(0 | 1)))
    }

    fn area_index(&self, key: &str, config: &Config) -> Result<Option<usize>> {
        let find = |word: Word| {
            config.areas.iter().position(|area| area.name == word.text).ok_or_else(|| {
                let help = did_you_mean(&word.text, config.areas.iter().map(|area| area.name.as_str()));
                invalid(
                    word.at,
                    format!("there is no memory area `{}`", word.text),
                    help.unwrap_or_else(|| "add it to MEMORY".into()),
                )
            })
        };
        self.word(key)?.map(find).transpose()
    }
}
