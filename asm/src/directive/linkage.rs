//! Directives that share symbols with other modules, or ask something of the linker.

use wtasm_obj::{Assertion, SymbolId, TableEntry};

use crate::assembler::Assembler;
use crate::expression::Size;
use crate::report::Step;
use crate::symbols::{Home, Linkage, State};
use crate::text::keyword::Directive;
use crate::text::token::{Kind, Token, split_commas};

impl Assembler<'_> {
    /// `name [":" size] { "," name [":" size] }`
    pub(super) fn import(&mut self, directive: Directive, arguments: &[Token]) -> Step {
        for item in split_commas(arguments) {
            let name = self.first_name(item)?;
            let (size, rest) = self.size_suffix(&item[1..])?;
            self.nothing_more(rest)?;
            let id = self.declare(Home::Scope(self.symbols.current), name);
            if self.symbols[id].state.is_defined() {
                return Err(self.redefinition(id, name, item[0].span));
            }
            let site = self.site(item[0].span);
            let symbol = &mut self.symbols[id];
            symbol.size = size.unwrap_or(if directive == Directive::ImportZp {
                Size::ZeroPage
            } else {
                Size::Absolute
            });
            (symbol.state, symbol.site) = (State::Import, Some(site));
            if directive == Directive::ForceImport {
                self.symbols.early_uses.push((id, site));
                self.symbols.forced.push(id);
            }
        }
        Ok(())
    }

    /// `name [":" size] [("=" | ":=") expr] { "," ... }`
    pub(super) fn export(&mut self, directive: Directive, arguments: &[Token]) -> Step {
        for item in split_commas(arguments) {
            self.first_name(item)?;
            let (size, rest) = self.size_suffix(&item[1..])?;
            match (directive, rest) {
                (Directive::Global | Directive::GlobalZp, _) => {
                    self.nothing_more(rest)?;
                    let size = size.unwrap_or(if directive == Directive::GlobalZp {
                        Size::ZeroPage
                    } else {
                        Size::Absolute
                    });
                    self.mark_global(item, size)?;
                }
                (_, [sign @ Token { kind: Kind::EQUALS | Kind::ColonEquals, .. }, value @ ..]) => {
                    self.assign(&item[..1], *sign, value)?;
                    self.mark_exported(item)?;
                }
                _ => self.nothing_more(rest).and_then(|()| self.mark_exported(item).map(drop))?,
            }
        }
        Ok(())
    }

    fn mark_global(&mut self, item: &[Token], size: Size) -> Step {
        let id = self.declare(Home::Scope(self.symbols.current), self.first_name(item)?);
        let site = self.site(item[0].span);
        let symbol = &mut self.symbols[id];
        symbol.site.get_or_insert(site);
        if symbol.linkage == Linkage::Private {
            symbol.linkage = Linkage::Global;
        }
        if symbol.state == State::Undefined {
            symbol.size = size;
        }
        Ok(())
    }

    fn mark_exported(&mut self, item: &[Token]) -> Step<SymbolId> {
        let name = self.first_name(item)?;
        let id = self.declare(Home::Scope(self.symbols.current), name);
        if self.symbols[id].state == State::Import {
            return Err(self.redefinition(id, name, item[0].span));
        }
        if self.symbols[id].state == State::Undefined {
            self.symbols.early_uses.push((id, self.site(item[0].span)));
        }
        (self.symbols[id].linkage, self.symbols[id].referenced) = (Linkage::Export, true);
        Ok(id)
    }

    /// `.constructor name ["," priority]`, `.condes name "," table ["," priority]`
    pub(super) fn table_entry(&mut self, directive: Directive, arguments: &[Token]) -> Step {
        const DEFAULT_PRIORITY: i64 = 7;
        let (name, [second, third]) = self.up_to(arguments)?;
        self.only_name(name)?;
        let (table, priority) = match directive {
            Directive::Constructor => (0, second),
            Directive::Destructor => (1, second),
            Directive::Interruptor => (2, second),
            _ => match self.one_of(second.unwrap_or_default(), &["constructor", "destructor", "interruptor"])
            {
                Ok(table) => (table as i64, third),
                Err(_) => (self.constant_in(second.unwrap_or_default(), 0..=6, "a table's number")?, third),
            },
        };
        let priority =
            priority.map_or(Ok(DEFAULT_PRIORITY), |tokens| self.constant_in(tokens, 1..=32, "a priority"))?;
        let symbol = self.mark_exported(name)?;
        if !self.table_entries.iter().any(|entry| entry.symbol == symbol && i64::from(entry.table) == table) {
            self.table_entries.push(TableEntry { table: table as u8, priority: priority as u8, symbol });
        }
        Ok(())
    }

    /// `.assert expr "," action ["," string]`
    pub(super) fn assert(&mut self, arguments: &[Token]) -> Step {
        let (condition, [action, message]) = self.up_to(arguments)?;
        let actions = ["error", "warning", "warn", "lderror", "ldwarning"];
        let action = actions[self.one_of(action.unwrap_or_default(), &actions)?];
        let message = message.map_or(Ok("assertion failed".into()), |message| self.only_text(message))?;
        let (value, span) = (self.value(condition)?, self.span_or_here(condition));
        let link_only = action.starts_with("ld");
        if matches!(value, crate::expression::Value::Constant(holds) if holds != 0) {
            return Ok(());
        }
        let condition = self.expressions.node_of(value);
        let assertion = Assertion {
            condition,
            is_error: action.ends_with("error"),
            message,
            owner: self.output.current_proc,
            location: span.into(),
        };
        self.assertions.push((assertion, self.site(span), !link_only));
        Ok(())
    }
}
