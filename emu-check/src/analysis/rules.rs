//! The static rules, one file each.

mod bit_wrong_register;
mod edid_invalid;
mod handler_clobbers;
mod illegal_opcode;
mod jmp_indirect_wrap;
mod pwm_zero;
mod read_write_only;
mod reserved_bits;
mod rom_write;
mod runaway;
mod split_register_rmw;
mod stack_overflow;
mod stack_pointer_unset;
mod stack_unbalanced;
mod stack_unbounded;
mod unmapped_access;
mod vector_missing;
pub(super) mod vector_range;
mod write_read_only;

use rustc_hash::FxHashSet;
use wtasm_chip::{Address, Register};
use wtasm_diag::Code;

use super::flow::{Flow, Site};
use super::report::{Added, Report};
use super::routine::Access;
use super::stack_bound::StackBound;
use super::value::{Origin, Value};

/// An index that reaches further is too loosely limited to say which entries are in use.
const LONGEST_TABLE: u8 = 32;

pub(super) fn apply(flow: &Flow<'_>, stack: &StackBound, report: &mut Report<'_>) {
    vector_missing::check(flow, report);
    vector_range::check(flow, report);
    // Many paths make the same access.
    let mut seen = FxHashSet::default();
    let is_new = |(_, access): &(Site, &Access)| {
        let Value { range, trust, origin, names, .. } = access.value;
        seen.insert((access.instruction.at, access.reach, range, trust, origin, names))
    };
    for (site, access) in flow.accesses().filter(is_new) {
        let access = Judged { flow, site, access };
        unmapped_access::check(&access, report);
        rom_write::check(&access, report);
        read_write_only::check(&access, report);
        write_read_only::check(&access, report);
        split_register_rmw::check(&access, report);
        bit_wrong_register::check(&access, report);
        reserved_bits::check(&access, report);
        pwm_zero::check(&access, report);
    }
    illegal_opcode::check(flow, report);
    runaway::check(flow, report);
    jmp_indirect_wrap::check(flow, report);
    handler_clobbers::check(flow, report);
    stack_pointer_unset::check(flow, report);
    stack_unbalanced::check(flow, report);
    stack_overflow::check(flow, stack, report);
    stack_unbounded::check(flow, stack, report);
    edid_invalid::check(flow, report);
}

/// One access, as the rules about registers and memory see it.
struct Judged<'a> {
    flow: &'a Flow<'a>,
    site: Site,
    access: &'a Access,
}

impl<'a> Judged<'a> {
    /// What `fault` says of the first address that the access may mean, if it finds fault with them all.
    fn always<T>(&self, fault: impl Fn(Address) -> Option<T>) -> Option<T> {
        let mut faults = self.access.reach.iter(&self.flow.image.chip.memory).map(fault);
        let first = faults.next()??;
        faults.all(|fault| fault.is_some()).then_some(first)
    }

    /// As [`Judged::always`], for the registers that are written.
    fn always_writes<T>(&self, fault: impl Fn(&'a Register) -> Option<T>) -> Option<T> {
        let chip = self.flow.image.chip;
        self.access.writes().then(|| self.always(|address| fault(chip.write_side(address)?)))?
    }

    /// The first of the table entries that are sure to be stored in which `is_wrong` finds fault.
    fn wrong_entry(&self, is_wrong: impl Fn(u8) -> bool) -> Option<(Address, u8)> {
        let (flow, value) = (self.flow, &self.access.value);
        let Origin::Table { base, index, tight, .. } = value.origin else { return None };
        if !value.is_trusted() || !(index.single().is_some() || (tight && index.max < LONGEST_TABLE)) {
            return None;
        }
        let entries = || index.iter().map(|index| base.offset(index.into()));
        let mut bytes = entries().filter_map(|entry| Some((entry, flow.image.rom.get(entry)?)));
        let (wrong, byte) = bytes.find(|&(_, byte)| value.range.contains(byte) && is_wrong(byte))?;
        // A mask may let the index pass the table's end, although the program never does.
        let is_something_else = |entry: Address| match flow.image.has_lines() {
            true => flow.image.label(entry).is_some() || flow.image.row(entry).is_none(),
            false => flow.starts_instruction(entry) || flow.is_named(entry) || flow.image.is_fill(entry),
        };
        let mut on_the_way = (entries().next()?.0..=wrong.0).skip(1).map(Address);
        (!on_the_way.any(is_something_else)).then_some((wrong, byte))
    }

    fn report<'r>(&self, report: &'r mut Report<'_>, code: Code, predicate: &str, help: &str) -> Added<'r> {
        report.instruction(code, Some(self.site), self.access.instruction.at, predicate, help)
    }
}
