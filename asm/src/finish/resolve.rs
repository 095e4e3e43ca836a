//! Ties each undefined symbol to an outer one or an import, and finds definitions that go in a circle.

use rustc_hash::FxHashMap;
use wtasm_obj::codes::{CIRCULAR_SYMBOL, UNDEFINED_SYMBOL};
use wtasm_obj::{Expr, SymbolId};

use crate::assembler::Assembler;
use crate::expression::{Size, Value};
use crate::report::{Site, division_by_zero, fault};
use crate::symbols::{Home, Linkage, State};

impl Assembler<'_> {
    pub(super) fn resolve_symbols(&mut self) {
        for symbol in &mut self.symbols.all {
            if symbol.state == State::Undefined && symbol.linkage == Linkage::Global {
                symbol.state = State::Import;
            }
        }
        // Found before anything changes, so that no symbol is tied to another stand-in.
        let undefined = self.symbols.ids().filter(|&id| self.symbols[id].state == State::Undefined);
        let undefined: Vec<_> = undefined.map(|id| (id, self.symbols.outer_definition(id))).collect();
        for &(id, outer) in &undefined {
            let symbol = &self.symbols[id];
            let may_be_anyones = symbol.linkage == Linkage::Private
                && !symbol.is_qualified
                && matches!(symbol.home, Home::Scope(_));
            let register = symbol.name.and_then(|name| self.predefined.value(self.names.text(name)));
            if let Some(outer) = outer {
                self.tie(id, outer);
            } else if let Some(address) = register.filter(|_| !symbol.is_qualified) {
                self.symbols[id].state = State::Constant(address);
            } else if self.auto_import && may_be_anyones {
                (self.symbols[id].state, self.symbols[id].size) = (State::Import, Size::Absolute);
            }
        }
        if undefined.iter().any(|&(id, _)| self.symbols[id].state == State::Undefined) {
            self.report_undefined();
        }
    }

    fn tie(&mut self, inner: SymbolId, outer: SymbolId) {
        let node = self.expressions.add(Expr::Symbol(outer));
        let is_exported =
            std::mem::replace(&mut self.symbols[inner].linkage, Linkage::Private) == Linkage::Export;
        (self.symbols[inner].state, self.symbols[inner].site) = (State::Equate(node), None);
        self.symbols[outer].referenced = true;
        if is_exported {
            self.symbols[outer].linkage = Linkage::Export;
        }
    }

    /// One error for each name, with every use.
    #[cold]
    fn report_undefined(&mut self) {
        const SHOWN_USES: usize = 8;
        let mut groups: Vec<(SymbolId, Vec<Site>)> = Vec::new();
        let mut group_of = FxHashMap::default();
        for &(id, site) in &self.symbols.early_uses {
            let symbol = &self.symbols[id];
            if symbol.state == State::Undefined && !symbol.reported {
                let key = symbol.name.filter(|_| matches!(symbol.home, Home::Scope(_))).ok_or(id);
                let index = *group_of.entry(key).or_insert(groups.len());
                if index == groups.len() {
                    groups.push((id, Vec::new()));
                }
                groups[index].1.push(site);
            }
        }
        for (id, mut uses) in groups.into_iter().take(crate::limits::ERRORS) {
            uses.dedup_by_key(|site| site.span);
            let (message, help) = match self.symbols[id].name {
                Some(name) => (
                    format!(
                        "`{}` is not defined",
                        self.names.text(name).split('#').next().unwrap_or_default()
                    ),
                    self.suggest_symbol(id)
                        .unwrap_or_else(|| "define it, or `.import` it if another file exports it".into()),
                ),
                None => (
                    "there aren't this many unnamed labels below".into(),
                    "put a `:` at the start of the target's line".into(),
                ),
            };
            let mut error = *fault(UNDEFINED_SYMBOL, uses[0].span, message, help);
            for site in uses.iter().take(SHOWN_USES).skip(1) {
                error = error.label(site.span, "also used here");
            }
            if uses.len() > SHOWN_USES {
                error = error.note(format!("and in {} more places", uses.len() - SHOWN_USES));
            }
            self.report_in(uses[0].context, error);
        }
    }

    /// Studies every equate after those that it depends on, so that no study has to go deep.
    pub(super) fn settle_equates(&mut self) {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            New,
            Open,
            Done,
        }
        let mut visits = vec![Visit::New; self.symbols.all.len()];
        for root in self.symbols.ids() {
            let mut path: Vec<(SymbolId, Vec<SymbolId>)> = Vec::new();
            let mut next = Some(root);
            loop {
                match next.map(|id| (id, self.symbols[id].state, visits[id.0 as usize])) {
                    Some((id, State::Equate(node), Visit::New)) => {
                        visits[id.0 as usize] = Visit::Open;
                        path.push((id, self.expressions.symbols_in(Value::Node(node))));
                    }
                    Some((id, State::Equate(_), Visit::Open)) => {
                        let cycle: Vec<_> =
                            path.iter().map(|step| step.0).skip_while(|&step| step != id).collect();
                        self.report_cycle(&cycle);
                    }
                    Some(_) => {}
                    None => {
                        if let Some((id, _)) = path.pop() {
                            visits[id.0 as usize] = Visit::Done;
                            self.settle(id);
                        }
                    }
                }
                let Some((_, operands)) = path.last_mut() else { break };
                next = operands.pop();
            }
        }
    }

    fn settle(&mut self, id: SymbolId) {
        let State::Equate(node) = self.symbols[id].state else { return };
        let study = self.study(node);
        if study.divides_by_zero {
            let site = self.symbols[id].site.unwrap_or_default();
            self.report_in(site.context, *division_by_zero(site.span));
            self.symbols[id].state = State::Undefined;
        } else if let Some(constant) = study.constant().filter(|_| !study.uses_labels) {
            self.symbols[id].state = State::Constant(constant);
        } else {
            self.symbols.studies.insert(id, study);
        }
    }

    #[cold]
    fn report_cycle(&mut self, cycle: &[SymbolId]) {
        const SHOWN: usize = 8;
        let written: Vec<_> =
            cycle.iter().filter_map(|&id| Some((self.full_name(id), self.symbols[id].site?))).collect();
        let Some((first, site)) = written.first() else { return };
        let mut error = *fault(
            CIRCULAR_SYMBOL,
            site.span,
            format!("`{first}` is defined in terms of itself"),
            "give one of these symbols a value of its own",
        );
        for (name, site) in written.iter().take(SHOWN).skip(1) {
            error = error.label(site.span, format!("through `{name}`"));
        }
        self.report_in(site.context, error);
        cycle.iter().for_each(|&id| self.symbols[id].state = State::Undefined);
    }
}
