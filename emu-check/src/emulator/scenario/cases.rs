//! `each`: the values that it goes through, and how they are put into the steps.

use std::rc::Rc;

use wtasm_chip::{Chip, Cycles};
use wtasm_diag::{Diagnostic, codes};

use crate::emulator::node::{Item, Node, Result, Value, suggest};
use crate::emulator::time::ChipTime;

const MOST_CASES: usize = 10_000;

/// How much more a file may unroll into, in bytes of memory, roughly.
pub(super) struct Allowance(usize);

impl Allowance {
    const WHOLE: usize = 128 << 20;
    const PER_VALUE: usize = 64;

    pub fn new() -> Self {
        Self(Self::WHOLE)
    }

    /// Pays for one value with this much text.
    pub fn spend(&mut self, text: usize, place: Item<'_>) -> Result<()> {
        self.0 = self.0.saturating_sub(Self::PER_VALUE + text);
        if self.0 > 0 {
            return Ok(());
        }
        let cause =
            format!("this file unrolls into more than the limit of {} MB of steps", Self::WHOLE >> 20);
        Err(Diagnostic::new(codes::LIMIT_EXCEEDED, cause)
            .at(place.location())
            .help("use fewer cases or repeats, or split the file"))
    }
}

struct Binding {
    name: String,
    value: Node,
    /// `name = value`, cut short if it is long.
    shown: String,
}

impl Binding {
    const LONGEST_SHOWN: usize = 80;

    fn new(name: Item<'_>, value: Node, allowance: &mut Allowance) -> Result<Rc<Self>> {
        allowance.spend(name.text()?.len(), name)?;
        let name = name.text()?.to_owned();
        let whole = format!("{name} = {}", value.value);
        let shown = match whole.split_at(whole.floor_char_boundary(Self::LONGEST_SHOWN)) {
            (_, "") => whole,
            (start, _) => format!("{start}..."),
        };
        Ok(Rc::new(Self { name, value, shown }))
    }
}

/// The value of each name in one case.
#[derive(Clone, Default)]
pub(super) struct Bindings {
    values: Vec<Rc<Binding>>,
    /// How many of them are the scenario's own, if there are loops within it.
    outermost: Option<usize>,
}

impl Bindings {
    pub fn nested(&self) -> Self {
        Self { outermost: self.outermost.or(Some(self.values.len())), ..self.clone() }
    }

    /// These bindings, extended by each case of `each`.
    pub fn cases(&self, each: Option<Item<'_>>, chip: &Chip, allowance: &mut Allowance) -> Result<Vec<Self>> {
        let Some(each) = each else { return Ok(vec![self.clone()]) };
        let each = Item { node: &self.fill_in(each, allowance)?, ..each };
        let mut cases = vec![self.clone()];
        if each.is_table() {
            for (name, values) in each.some_entries()? {
                let column = values_of(values, chip)?
                    .into_iter()
                    .map(|value| Ok(vec![Binding::new(name, value, allowance)?]));
                cases = combine(&cases, &column.collect::<Result<Vec<_>>>()?, each, allowance)?;
            }
            return Ok(cases);
        }
        let row = |row: Item<'_>| {
            row.some_entries()?
                .map(|(name, value)| Binding::new(name, value.node.clone(), allowance))
                .collect()
        };
        combine(&cases, &each.some_items()?.map(row).collect::<Result<Vec<_>>>()?, each, allowance)
    }

    pub fn label(&self) -> Option<String> {
        label(&self.values)
    }

    /// Of the loops within the scenario only.
    pub fn inner_label(&self) -> Option<String> {
        label(&self.values[self.outermost?..])
    }

    /// A copy with every `{name}` replaced. Outside any `each`, braces are plain text.
    pub fn fill_in(&self, item: Item<'_>, allowance: &mut Allowance) -> Result<Node> {
        allowance.spend(0, item)?;
        let mut fill = |node| self.fill_in(Item { node, ..item }, allowance);
        let value = match &item.node.value {
            Value::Text(text) => return self.fill_text(text, item, allowance),
            Value::List(nodes) => Value::List(nodes.iter().map(fill).collect::<Result<_>>()?),
            Value::Table(entries) => {
                let entries = entries.iter().map(|(key, value)| Ok((fill(key)?, fill(value)?)));
                Value::Table(entries.collect::<Result<_>>()?)
            }
            plain => plain.clone(),
        };
        Ok(Node { span: item.node.span.clone(), value })
    }

    fn fill_text(&self, text: &str, item: Item<'_>, allowance: &mut Allowance) -> Result<Node> {
        allowance.spend(text.len(), item)?;
        let (mut filled, mut rest) = (String::new(), text);
        while let Some((before, name, after)) = placeholder(rest).filter(|_| !self.values.is_empty()) {
            let Some(binding) = self.values.iter().rfind(|binding| binding.name == name) else {
                let names = self.values.iter().map(|binding| binding.name.as_str());
                return Err(item.invalid(format!("`each` gives no `{name}`"), suggest(name, names)));
            };
            let value = Self::default().fill_in(Item { node: &binding.value, ..item }, allowance)?;
            if name.len() + "{}".len() == text.len() {
                return Ok(value);
            }
            filled += &format!("{before}{}", value.value);
            rest = after;
        }
        Ok(Node { span: item.node.span.clone(), value: Value::Text(filled + rest) })
    }
}

/// The text before the first `{name}`, the name, and the text after it.
fn placeholder(text: &str) -> Option<(&str, &str, &str)> {
    text.match_indices('{').find_map(|(start, _)| {
        let rest = &text[start + 1..];
        let (name, after) =
            rest.split_at(rest.find(|next: char| !next.is_alphanumeric() && !"_-".contains(next))?);
        Some((&text[..start], name, after.strip_prefix('}').filter(|_| !name.is_empty())?))
    })
}

fn label(values: &[Rc<Binding>]) -> Option<String> {
    const MOST_SHOWN: usize = 8;
    let shown: Vec<_> = values.iter().take(MOST_SHOWN).map(|binding| binding.shown.as_str()).collect();
    Some(shown.join(", ")).filter(|text| !text.is_empty())
}

fn combine(
    cases: &[Bindings],
    rows: &[Vec<Rc<Binding>>],
    each: Item<'_>,
    allowance: &mut Allowance,
) -> Result<Vec<Bindings>> {
    check_count((cases.len() * rows.len()) as u64, each)?;
    let pairs = cases.iter().flat_map(|case| rows.iter().map(move |row| (case, row)));
    let join = |(case, row): (&Bindings, &Vec<Rc<Binding>>)| {
        let values = [&case.values[..], row].concat();
        allowance.spend(size_of_val(values.as_slice()), each)?;
        Ok(Bindings { values, ..*case })
    };
    pairs.map(join).collect()
}

/// The items of a list, or the numbers or times of a range.
fn values_of(item: Item<'_>, chip: &Chip) -> Result<Vec<Node>> {
    if !item.is_table() {
        return Ok(item.some_items()?.map(|value| value.node.clone()).collect());
    }
    let (from, to) = (item.table(&["from", "to", "step"])?.require("from")?, item.require("to")?);
    let are_times = from.text().is_ok();
    let read = |bound: Item<'_>| {
        if are_times { Ok(bound.time(chip)?.0) } else { Ok(bound.integer(0..=u32::MAX.into())? as u64) }
    };
    let step =
        if are_times { read(item.require("step")?)? } else { item.optional("step", read)?.unwrap_or(1) };
    let (first, last) = (read(from)?, read(to)?);
    if step == 0 || first > last {
        return Err(item.invalid("this range never gets to its end", "count upward, by a step above 0"));
    }
    check_count((last - first) / step + 1, item)?;
    let value = |number: u64| {
        if are_times { Value::Text(exact_time(Cycles(number), chip)) } else { Value::Integer(number as i64) }
    };
    let numbers = (first..=last).step_by(step as usize);
    Ok(numbers.map(|number| Node { span: item.node.span.clone(), value: value(number) }).collect())
}

/// In seconds or parts of one, unless that would round it.
fn exact_time(time: Cycles, chip: &Chip) -> String {
    Some(ChipTime::describe(time, chip))
        .filter(|text| text.parse::<ChipTime>().is_ok_and(|read| read.cycles(chip) == time))
        .unwrap_or_else(|| format!("{time} cycles"))
}

fn check_count(cases: u64, each: Item<'_>) -> Result<()> {
    if cases <= MOST_CASES as u64 {
        return Ok(());
    }
    Err(Diagnostic::new(
        codes::LIMIT_EXCEEDED,
        format!("this makes {cases} cases, and the limit is {MOST_CASES}"),
    )
    .at(each.location())
    .help("use fewer values, or a larger step"))
}
