//! What a name in an expression refers to.

use wtasm_diag::{Span, did_you_mean};
use wtasm_obj::codes::UNDEFINED_SYMBOL;
use wtasm_obj::{BinaryOp, Expr, Place, SymbolId};

use super::{Extent, Home, ScopeId, State};
use crate::assembler::Assembler;
use crate::codes;
use crate::expression::{Size, Value};
use crate::report::{Fault, Step, fault};
use crate::text::names::Name;
use crate::text::token::{Kind, Token, span_of};

/// How many tokens at the start form a name: `local | ["::"] name { "::" name }`.
#[inline]
pub fn path_length(tokens: &[Token]) -> usize {
    let kind = |index: usize| tokens.get(index).map(|token| token.kind);
    let mut length = match kind(0) {
        Some(Kind::Local(_)) => return 1,
        Some(Kind::Name(_)) => 1,
        _ => 0,
    };
    while kind(length) == Some(Kind::Scope) && matches!(kind(length + 1), Some(Kind::Name(_))) {
        length += 2;
    }
    length
}

impl Assembler<'_> {
    /// The last name of a path, and where to look for it.
    #[inline]
    pub fn home_of(&self, path: &[Token]) -> Step<(Home, Name)> {
        match path {
            [Token { kind: Kind::Name(name), .. }] => Ok((Home::Scope(self.symbols.current), *name)),
            [Token { kind: Kind::Local(name), .. }] => Ok((Home::After(self.symbols.latest), *name)),
            [scopes @ .., Token { kind: Kind::Name(name), .. }] => {
                Ok((Home::Scope(self.scope_of(scopes)?), *name))
            }
            _ => Err(crate::report::syntax(self.here, "a name is missing here", "add the symbol's name")),
        }
    }

    /// Only the first scope of a path is searched for outward.
    fn scope_of(&self, path: &[Token]) -> Step<ScopeId> {
        let mut scope = (path[0].kind == Kind::Scope).then_some(ScopeId::ROOT);
        for token in path {
            let Kind::Name(name) = token.kind else { continue };
            let found = match scope {
                Some(parent) => self.symbols.child_scope(parent, name),
                None => self.visible_scope(name),
            };
            scope = Some(found.ok_or_else(|| self.no_such_scope(name, token.span))?);
        }
        Ok(scope.unwrap_or(ScopeId::ROOT))
    }

    pub fn visible_scope(&self, name: Name) -> Option<ScopeId> {
        self.symbols.enclosing(self.symbols.current).find_map(|parent| self.symbols.child_scope(parent, name))
    }

    #[inline]
    pub fn symbol_value(&mut self, path: &[Token]) -> Step<Value> {
        if path.len() > 1
            && let Some(value) = self.predefined_member(path)?
        {
            return Ok(Value::Constant(value));
        }
        let (home, name) = self.home_of(path)?;
        let found = self.symbols.find(home, name);
        if found.is_none()
            && let Some(value) = self.predefined_symbol(home, name)
        {
            return Ok(Value::Constant(value));
        }
        let id = found.unwrap_or_else(|| {
            let id = self.symbols.add(home, Some(name));
            self.symbols[id].is_qualified =
                matches!(home, Home::Scope(scope) if self.symbols[scope].size.is_some());
            id
        });
        if !self.symbols.named_bits.is_empty() {
            let meant = if self.symbols[id].state == State::Undefined {
                self.symbols.outer_definition(id)
            } else {
                Some(id)
            };
            let bits = meant.and_then(|meant| self.symbols.named_bits.get(&meant));
            self.expressions.named_bits.extend(bits.into_iter().flatten());
        }
        Ok(self.reference(id, span_of(path).unwrap_or(self.here)))
    }

    #[inline]
    fn reference(&mut self, id: SymbolId, at: Span) -> Value {
        let site = self.site(at);
        self.symbols[id].referenced = true;
        match self.symbols[id].state {
            State::Constant(constant) => return Value::Constant(constant),
            State::Equate(node) if let Some(constant) = self.aliased_constant(node) => {
                return Value::Constant(constant);
            }
            State::Undefined | State::Import => self.symbols.early_uses.push((id, site)),
            State::Label(_) | State::Equate(_) => {}
        }
        Value::Node(self.expressions.add(Expr::Symbol(id)))
    }

    /// The value of `a = b`, where `b` has become a constant since.
    fn aliased_constant(&self, mut node: wtasm_obj::ExprId) -> Option<i64> {
        for _ in 0..crate::limits::NESTING {
            let Expr::Symbol(id) = self.expressions.get(node) else { return None };
            match self.symbols[id].state {
                State::Constant(constant) => return Some(constant),
                State::Equate(next) => node = next,
                _ => return None,
            }
        }
        None
    }

    /// `*`
    pub fn program_counter(&mut self) -> Value {
        match self.output.unplaced_address() {
            Some(address) => Value::Constant(address),
            None => self.label_value(self.output.place()),
        }
    }

    fn label_value(&mut self, place: Place) -> Value {
        let id = self.symbols.add_anonymous();
        (self.symbols[id].state, self.symbols[id].size) = (State::Label(place), self.study_place(place).size);
        Value::Node(self.expressions.add(Expr::Symbol(id)))
    }

    /// `:+`, `:--`
    pub fn unnamed_label(&mut self, distance: i32, at: Span) -> Step<Value> {
        let offset = if distance > 0 { distance - 1 } else { distance };
        let index = self.symbols.unnamed_defined.checked_add_signed(offset as isize).ok_or_else(|| {
            fault(
                UNDEFINED_SYMBOL,
                at,
                "there aren't this many unnamed labels above",
                "put a `:` at the start of the target's line",
            )
        })?;
        let id = self.unnamed_symbol(index);
        Ok(self.reference(id, at))
    }

    pub(super) fn unnamed_symbol(&mut self, index: usize) -> SymbolId {
        self.symbols.unnamed.get(&index).copied().unwrap_or_else(|| {
            let id = self.symbols.add_anonymous();
            self.symbols.unnamed.insert(index, id);
            id
        })
    }

    /// The symbol that a test of a name sees. It creates none, and looks outward for a bare name.
    fn existing(&self, path: &[Token]) -> Step<Option<SymbolId>> {
        Ok(match self.home_of(path)? {
            (Home::Scope(scope), name) if path.len() == 1 => self.symbols.visible(scope, name).next(),
            (home, name) => self.symbols.find(home, name),
        })
    }

    /// `.ifdef`, `.defined`
    pub fn is_defined(&mut self, path: &[Token]) -> Step<bool> {
        if let Some(defined) = self.is_predefined_member(path) {
            return Ok(defined);
        }
        let Some(id) = self.existing(path)? else {
            let (home, name) = self.home_of(path)?;
            return Ok(self.predefined_symbol(home, name).is_some());
        };
        let is_hidden = self.symbols[id].state == State::Undefined
            && self.symbols.outer_definition(id).is_some_and(|outer| self.symbols[outer].state.is_defined());
        // The long branches count on this, and lose nothing but their short form.
        if is_hidden && path.len() == 1 && !self.is_in_macro_package() {
            let name = self.quote(path[0].span);
            let message = format!("{name} counts as undefined here, because this scope has already used it");
            self.report(fault(
                codes::IFDEF_SHADOWED,
                path[0].span,
                message,
                format!("write `::{}` to test the global symbol", name.trim_matches('`')),
            ));
        }
        Ok(self.symbols[id].state.is_defined())
    }

    /// `.ifref`, `.referenced`
    pub fn is_referenced(&self, path: &[Token]) -> Step<bool> {
        Ok(self.existing(path)?.is_some_and(|id| self.symbols[id].referenced))
    }

    /// Whether the name has been used here, and still lacks a definition.
    pub fn is_awaited(&self, name: Name) -> bool {
        self.symbols
            .visible(self.symbols.current, name)
            .next()
            .is_some_and(|id| self.symbols[id].state == State::Undefined)
    }

    /// `.addrsize`
    pub fn address_size(&mut self, path: &[Token]) -> Step<i64> {
        let size = match self.existing(path)? {
            Some(id) => self.symbols[id].size,
            None => self.symbol_value(path).map(|value| self.size_of(value))?,
        };
        Ok(if size == Size::Unknown { 0 } else { size as i64 })
    }

    /// `.sizeof`: a scope comes before a symbol of the same name.
    pub fn size_of_path(&mut self, path: &[Token]) -> Step<Value> {
        let (home, name) = self.home_of(path)?;
        let (scope, symbol) = match home {
            Home::Scope(scope) if path.len() == 1 => (
                self.visible_scope(name),
                self.symbols.visible(scope, name).find(|&id| self.symbols[id].state.is_defined()),
            ),
            Home::Scope(scope) => (self.symbols.child_scope(scope, name), self.symbols.find(home, name)),
            Home::After(_) => (None, self.symbols.find(home, name)),
        };
        let of_symbol = |id: SymbolId| match (self.symbols[id].state, self.symbols[id].line_bytes) {
            (State::Label(start), Some(bytes)) => Some(Extent::Between(start, start.offset + bytes)),
            (_, bytes) => {
                bytes.map(i64::from).or(self.symbols.member_sizes.get(&id).copied()).map(Extent::Bytes)
            }
        };
        match scope.map_or_else(|| symbol.and_then(of_symbol), |scope| self.symbols[scope].size) {
            Some(Extent::Bytes(bytes)) => Ok(Value::Constant(bytes)),
            Some(Extent::Between(start, end)) => self.distance(start, end),
            None => {
                let message = format!("the size of `{}` isn't known here", self.names.text(name));
                let help = "`.sizeof` takes a struct, a member, a scope or a label that ends above this line";
                Err(fault(codes::NOT_CONSTANT, span_of(path).unwrap_or(self.here), message, help))
            }
        }
    }

    /// A number to ca65, but one that follows the code when the linker resizes it.
    fn distance(&mut self, start: Place, end: u32) -> Step<Value> {
        let (from, to) = (self.label_value(start), self.label_value(Place { offset: end, ..start }));
        let difference = self.binary(BinaryOp::Subtract, to, from, self.here)?;
        let id = self.symbols.add_anonymous();
        (self.symbols[id].state, self.symbols[id].size) =
            (difference.into(), Size::of_constant((end - start.offset).into()));
        Ok(Value::Node(self.expressions.add(Expr::Symbol(id))))
    }

    #[cold]
    fn no_such_scope(&self, name: Name, at: Span) -> Fault {
        let text = self.names.text(name);
        let known = self.symbols.scopes.iter().filter_map(|scope| Some(self.names.text(scope.name?)));
        let help = self
            .predefined
            .elsewhere(text, None)
            .or_else(|| did_you_mean(text, known.chain(self.predefined.names())))
            .unwrap_or_else(|| "a scope must be defined above the lines that use it".into());
        fault(UNDEFINED_SYMBOL, at, format!("there is no scope `{text}`"), help)
    }

    /// What the user may have meant by a symbol that is undefined.
    #[cold]
    pub fn suggest_symbol(&self, id: SymbolId) -> Option<String> {
        let (home, name) = (self.symbols[id].home, self.symbols[id].name?);
        let text = self.names.text(name);
        let scope_name = if let Home::Scope(scope) = home { self.symbols[scope].name } else { None };
        let on_another_chip = match scope_name.filter(|_| self.symbols[id].is_qualified) {
            Some(register) => self.predefined.elsewhere(self.names.text(register), Some(text)),
            None => self.predefined.elsewhere(text, None),
        };
        let is_visible = |other: Home| match (home, other) {
            (Home::Scope(scope), Home::Scope(other)) => {
                self.symbols.enclosing(scope).any(|outer| outer == other)
            }
            _ => home == other,
        };
        let defined = || self.symbols.ids().filter(|&other| self.symbols[other].state != State::Undefined);
        let visible = defined().filter(|&other| is_visible(self.symbols[other].home));
        let visible = visible.filter_map(|other| Some(self.names.text(self.symbols[other].name?)));
        let namesake =
            defined().find(|&other| self.symbols[other].name == Some(name)).map(|other| match home {
                Home::After(_) => format!(
                    "a cheap local ends at the next ordinary symbol; `{}` is out of reach",
                    self.full_name(other)
                ),
                Home::Scope(_) => format!("did you mean `{}`?", self.full_name(other)),
            });
        on_another_chip
            .or(namesake)
            .or_else(|| self.predefined.register_with_bit(text))
            .or_else(|| did_you_mean(text, visible.chain(self.predefined.names())))
    }

    /// `scope::name`, or `label@local`; empty for an anonymous symbol.
    pub fn full_name(&self, id: SymbolId) -> String {
        let Some(name) = self.symbols[id].name else { return String::new() };
        let mut full = String::new();
        match self.symbols[id].home {
            Home::After(label) => full.extend(label.map(|label| self.full_name(label))),
            Home::Scope(ScopeId::ROOT) => {}
            Home::Scope(scope) => {
                for name in self.symbols.enclosing(scope).filter_map(|scope| self.symbols[scope].name) {
                    full.insert_str(0, "::");
                    full.insert_str(0, self.names.text(name));
                }
            }
        }
        full + self.names.text(name)
    }
}
