//! Directives that choose where the next bytes go.

use wtasm_chip::Address;

use crate::assembler::Assembler;
use crate::expression::Size;
use crate::features::Feature;
use crate::limits;
use crate::report::{Step, bad_argument, limit_exceeded, unbalanced};
use crate::text::token::Token;

impl Assembler<'_> {
    /// `.segment string [":" size]`
    pub(super) fn segment(&mut self, arguments: &[Token]) -> Step {
        let (written, rest) = arguments.split_at(arguments.len().min(1));
        let name = self.only_text(written)?;
        let (size, rest) = self.size_suffix(rest)?;
        self.nothing_more(rest)?;
        let at = self.span_or_here(written);
        if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            || !name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_')
        {
            return Err(bad_argument(
                at,
                format!("`{name}` can't name a segment"),
                "use letters, digits and `_`, and no digit first",
            ));
        }
        if !self.switch_segment(&name, size.map(|size| size == Size::ZeroPage))? {
            return Err(bad_argument(
                at,
                format!("segment `{name}` already has another address size"),
                "give it the same size each time, or only the first time",
            ));
        }
        Ok(())
    }

    pub(super) fn standard_segment(&mut self, name: &str, arguments: &[Token]) -> Step {
        self.switch_segment(name, None)?;
        self.nothing_more(arguments)
    }

    pub(super) fn push_segment(&mut self, arguments: &[Token]) -> Step {
        self.output.segment_stack.push(self.output.section().segment.clone());
        if self.output.segment_stack.len() > limits::SCOPE_DEPTH {
            let message = format!("more than {} segments are pushed", limits::SCOPE_DEPTH);
            return Err(limit_exceeded(self.here, message, "give each `.pushseg` its `.popseg`"));
        }
        self.nothing_more(arguments)
    }

    pub(super) fn pop_segment(&mut self, arguments: &[Token]) -> Step {
        let name = self.output.segment_stack.pop();
        let name = name.ok_or_else(|| {
            unbalanced(self.here, "`.popseg` has no segment to go back to", "put a `.pushseg` before it")
        })?;
        self.standard_segment(&name, arguments)
    }

    fn switch_segment(&mut self, name: &str, zero_page: Option<bool>) -> Step<bool> {
        let size_agrees = self.output.switch_to(name, zero_page);
        self.split_locals();
        self.check_section_count().map(|()| size_agrees)
    }

    /// `.org expr`
    pub(super) fn org(&mut self, arguments: &[Token]) -> Step {
        if self.options.chip.is_some() {
            let address = self.constant_in(arguments, 0..=0xFFFF, "an address")?;
            self.output.start_section(Some(Address(address as u16)));
            return self.check_section_count();
        }
        let address = self.constant_in(arguments, 0..=0xFF_FFFF, "an address")?;
        self.output.first_unplaced_org = self.output.first_unplaced_org.or(Some(self.site(self.here)));
        self.output.pretend_address(address, self.spelling.features.has(Feature::OrgPerSeg));
        Ok(())
    }

    pub(super) fn reloc(&mut self, arguments: &[Token]) -> Step {
        self.output.relocate();
        self.nothing_more(arguments)
    }

    fn check_section_count(&self) -> Step {
        if self.output.sections.len() <= limits::SECTIONS {
            return Ok(());
        }
        let message = format!("the module has more than {} segments and `.org` blocks", limits::SECTIONS);
        Err(limit_exceeded(self.here, message, "split it into several modules"))
    }
}
