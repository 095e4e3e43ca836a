//! Giving symbols their values.

use wtasm_diag::Span;
use wtasm_obj::SymbolId;
use wtasm_obj::codes::DUPLICATE_SYMBOL;

use super::{Home, ScopeId, State};
use crate::assembler::Assembler;
use crate::expression::{Size, Value};
use crate::report::{Fault, Step, fault};
use crate::text::keyword::Directive;
use crate::text::names::Name;
use crate::text::token::{Kind, Token};

/// A label, and where its line started.
pub struct LineLabel(SymbolId, wtasm_obj::Place);

impl Assembler<'_> {
    pub fn define_command_line_symbols(&mut self) {
        for (name, value) in &self.options.defines {
            let name = self.names.intern(name);
            let id = self.symbols.find_or_add(Home::Scope(ScopeId::ROOT), name);
            (self.symbols[id].state, self.symbols[id].size) =
                (State::Constant(*value), Size::of_constant(*value));
        }
    }

    #[inline]
    pub fn define_label(&mut self, path: &[Token]) -> Step<LineLabel> {
        let id = self.define_here(path)?;
        Ok(LineLabel(id, self.output.place()))
    }

    /// Defines a symbol as the address of the next byte.
    #[inline]
    pub fn define_here(&mut self, path: &[Token]) -> Step<SymbolId> {
        let (home, name) = self.home_of(path)?;
        let id = self.claim(home, name, path[path.len() - 1].span)?;
        self.place_label(id);
        Ok(id)
    }

    pub fn define_unnamed_label(&mut self) {
        let id = self.unnamed_symbol(self.symbols.unnamed_defined);
        self.symbols.unnamed_defined += 1;
        self.place_label(id);
    }

    #[inline]
    fn place_label(&mut self, id: SymbolId) {
        let place = self.output.place();
        self.output.labelled = Some(place);
        (self.symbols[id].state, self.symbols[id].size) = match self.output.unplaced_address() {
            Some(address) => (State::Constant(address), Size::of_constant(address)),
            None => (State::Label(place), self.study_place(place).size),
        };
    }

    /// Notes for `.sizeof` what the label's line put into its segment.
    #[inline]
    pub fn record_size(&mut self, LineLabel(id, start): LineLabel) {
        self.symbols[id].line_bytes =
            Some(self.output.sections[start.section.0 as usize].size() - start.offset);
    }

    /// `name ("=" | ":=" | ".set" | "EQU") expr`
    pub fn assign(&mut self, path: &[Token], sign: Token, expression: &[Token]) -> Step {
        let (home, name) = self.home_of(path)?;
        let at = path[path.len() - 1].span;
        self.here = sign.span;
        if sign.kind == Kind::Directive(Directive::Set) {
            let value = self.constant(expression)?;
            return self.set_variable(home, name, at, value);
        }
        // A symbol with a faulty value still exists, so that its uses aren't reported too.
        let value = self.value(expression).map_err(|fault| self.report(fault)).unwrap_or(Value::Constant(0));
        let id = self.define_value(home, name, at, value)?;
        let bits = self.take_named_bits(expression);
        if !bits.is_empty() {
            self.symbols.named_bits.insert(id, bits);
        }
        Ok(())
    }

    pub fn define_value(&mut self, home: Home, name: Name, at: Span, value: Value) -> Step<SymbolId> {
        let size = self.size_of(value);
        let id = self.claim(home, name, at)?;
        (self.symbols[id].state, self.symbols[id].size) = (value.into(), size);
        Ok(id)
    }

    /// An expression that waits for a variable gets its first value, so that one keeps its symbol.
    fn set_variable(&mut self, home: Home, name: Name, at: Span, value: i64) -> Step {
        if let Some(old) = self.symbols.find(home, name).filter(|&old| self.symbols[old].is_variable) {
            if self.symbols.waited_for.contains(&old) {
                let (new, referenced) = (self.symbols.add(home, Some(name)), self.symbols[old].referenced);
                self.symbols[new].linkage =
                    std::mem::replace(&mut self.symbols[old].linkage, super::Linkage::Private);
                (self.symbols[new].referenced, self.symbols[old].name) = (referenced, None);
            } else {
                self.symbols[old].state = State::Undefined;
            }
        } else if let Some(awaited) = self.symbols.find(home, name).filter(|&id| self.symbols[id].referenced)
        {
            self.symbols.waited_for.insert(awaited);
        }
        let id = self.define_value(home, name, at, Value::Constant(value))?;
        self.symbols[id].is_variable = true;
        Ok(())
    }

    /// The symbol that a definition here is for, which must be undefined so far.
    #[inline]
    fn claim(&mut self, home: Home, name: Name, at: Span) -> Step<SymbolId> {
        let id = self.declare(home, name);
        if self.symbols[id].state != State::Undefined || self.symbols.borrowed.contains_key(&id) {
            return Err(self.redefinition(id, name, at));
        }
        self.symbols[id].site = Some(self.site(at));
        if let Home::Scope(_) = home {
            self.symbols.latest = Some(id);
        }
        Ok(id)
    }

    /// The user's own symbol of this name, which beats a predefined one.
    #[inline]
    pub fn declare(&mut self, home: Home, name: Name) -> SymbolId {
        if let Home::Scope(scope) = home {
            self.predefined.note_declaration(scope, name, &self.names);
        }
        self.symbols.find_or_add(home, name)
    }

    #[cold]
    pub fn redefinition(&self, id: SymbolId, name: Name, at: Span) -> Fault {
        let (symbol, name) = (&self.symbols[id], self.names.text(name));
        if let Some(&used) = self.symbols.borrowed.get(&id) {
            let message =
                format!("`{name}` is defined in a scope that has already taken it from an outer one");
            let error = fault(
                DUPLICATE_SYMBOL,
                at,
                message,
                format!("rename it, or write `::{name}` where the global one is meant"),
            );
            return Box::new(error.label(used, "the outer symbol is used here"));
        }
        let (what, help) = match symbol.state {
            State::Import => ("imported", "remove the import, or use `.global`"),
            _ if symbol.site.is_none() => {
                ("defined by `-D` or the manifest", "wrap this definition in `.ifndef`")
            }
            _ if symbol.site.is_some_and(|site| site.span == at) => (
                "defined by this same line",
                "declare a macro's label with `.local`, or guard an include file with `.ifndef`",
            ),
            _ => ("defined", "rename one of them, or use `.set` for a value that changes"),
        };
        let error = fault(DUPLICATE_SYMBOL, at, format!("`{name}` is already {what}"), help);
        match symbol.site.filter(|site| site.span != at) {
            Some(site) => Box::new(error.label(site.span, format!("first {what} here"))),
            None => error,
        }
    }
}
