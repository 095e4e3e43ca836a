//! `.proc` and `.scope`.

use wtasm_diag::Span;
use wtasm_obj::codes::DUPLICATE_SYMBOL;
use wtasm_obj::{Proc, ProcId};

use crate::assembler::Assembler;
use crate::limits;
use crate::report::{Step, fault, limit_exceeded, unbalanced};
use crate::symbols::{Extent, ScopeId, ScopeKind};
use crate::text::names::Name;
use crate::text::token::{Kind, Token};

impl Assembler<'_> {
    /// `.proc name [":" size]`
    pub(super) fn begin_proc(&mut self, arguments: &[Token]) -> Step {
        // The scope opens whatever is wrong, so that its `.endproc` is no second error.
        let name = self.first_name(arguments);
        let parent = self.output.current_proc;
        self.output.current_proc = Some(ProcId(self.output.procs.len() as u32));
        self.split_locals();
        let symbol = name.clone().and_then(|_| self.define_here(&arguments[..1]));
        let (start, keep) = (self.output.place(), self.asks_to_be_kept());
        let known = *symbol.as_ref().unwrap_or(&self.symbols.add_anonymous());
        self.output.procs.push(Proc { symbol: known, parent, start, end: start.offset, keep });
        let opened = self.open_scope(name.ok(), ScopeKind::Proc, self.span_or_here(arguments));
        symbol.and(opened)?;
        self.size_suffix(&arguments[1..]).and_then(|(_, rest)| self.nothing_more(rest))
    }

    /// `; wtasm: keep`
    fn asks_to_be_kept(&self) -> bool {
        let line = &self.sources.file(self.line_source.file).text()[self.line_source.range()];
        line.rsplit_once("wtasm:")
            .is_some_and(|(_, pragmas)| pragmas.split([' ', '\t', ',', '\n']).any(|word| word == "keep"))
    }

    /// `.scope [name] [":" size]`
    pub(super) fn begin_scope(&mut self, arguments: &[Token]) -> Step {
        let (name, rest) = match arguments {
            [Token { kind: Kind::Name(name), .. }, rest @ ..] => (Some(*name), rest),
            _ => (None, arguments),
        };
        self.open_scope(name, ScopeKind::Scope, self.span_or_here(arguments))?;
        self.size_suffix(rest).and_then(|(_, rest)| self.nothing_more(rest))
    }

    pub(super) fn open_scope(&mut self, name: Option<Name>, kind: ScopeKind, at: Span) -> Step {
        let earlier = name.and_then(|name| self.symbols.child_scope(self.symbols.current, name));
        self.symbols.enter(name, kind, self.site(at), self.output.place());
        if self.symbols[self.symbols.current].depth > limits::SCOPE_DEPTH {
            let message = format!("scopes are nested more than {} deep", limits::SCOPE_DEPTH);
            return Err(limit_exceeded(at, message, "close each scope before the next begins"));
        }
        let Some(earlier) = earlier else { return Ok(()) };
        let error = fault(
            DUPLICATE_SYMBOL,
            at,
            format!("there is already a scope {}", self.quote(at)),
            "rename one of them; a scope can't be opened again",
        );
        Err(Box::new(error.label(self.symbols[earlier].opened.span, "first opened here")))
    }

    pub(super) fn end_scope(&mut self, kind: ScopeKind, arguments: &[Token]) -> Step {
        if self.symbols.current == ScopeId::ROOT {
            return Err(unbalanced(
                self.here,
                format!("{} has nothing to close", self.quote(self.here)),
                "remove it, or add the directive that opens the block",
            ));
        }
        let scope = &self.symbols[self.symbols.current];
        let (open_kind, opened, start) = (scope.kind, scope.opened.span, scope.start);
        let end = self.output.sections[start.section.0 as usize].size();
        self.symbols.leave(Extent::Between(start, end));
        if let Some(id) = self.output.current_proc.filter(|_| open_kind == ScopeKind::Proc) {
            let proc = &mut self.output.procs[id.0 as usize];
            (proc.end, self.output.current_proc) = (end, proc.parent);
            self.split_locals();
        }
        if open_kind != kind {
            let right = if open_kind == ScopeKind::Proc { "`.endproc`" } else { "`.endscope`" };
            let error = unbalanced(
                self.here,
                format!("{} closes another kind of block", self.quote(self.here)),
                format!("write {right}"),
            );
            return Err(Box::new(error.label(opened, "opened here")));
        }
        self.nothing_more(arguments)
    }
}
