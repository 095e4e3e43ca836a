//! Which labels an expression refers to, through equates and imports.

use rustc_hash::FxHashSet;
use wtasm_chip::{Mnemonic, Mode, Opcode};
use wtasm_obj::{BinaryOp, Content, Definition, Expr, ExprId, Fixup, Section};

use crate::modules::{Binding, Global, Modules, Position};

#[derive(Default)]
pub struct References {
    pub labels: Vec<Reference>,
    pub imports: Vec<Global>,
}

#[derive(Clone, Copy)]
pub struct Reference {
    pub label: Position,
    /// The constant that is added to it.
    pub addend: i64,
    /// The end of a range that is only measured needs nothing that follows it.
    pub is_needed: bool,
}

/// An expression of one module.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node(usize, ExprId);

/// A constant, or a label and a constant.
type Sum = (Option<Position>, i64);

impl References {
    pub fn of(modules: &Modules, module: usize, expr: ExprId) -> Self {
        let mut search = Search { modules, found: Self::default(), steps: 0 };
        let (mut pending, mut seen) = (vec![Node(module, expr)], FxHashSet::default());
        while let Some(node @ Node(module, id)) = pending.pop() {
            if search.note_sum(node) {
                continue;
            }
            match modules.objects[module].expr(id) {
                Expr::Binary(BinaryOp::Subtract, end, start)
                    if search.note_range(Node(module, start), Node(module, end)) => {}
                Expr::Symbol(id) => {
                    let definition = search.definition(Global { module, id });
                    pending.extend(definition.and_then(Result::err).filter(|&next| seen.insert(next)));
                }
                expr => pending.extend(
                    expr.operands().map(|operand| Node(module, operand)).filter(|&next| seen.insert(next)),
                ),
            }
        }
        search.found
    }
}

struct Search<'a> {
    modules: &'a Modules,
    found: References,
    steps: usize,
}

impl Search<'_> {
    fn note_sum(&mut self, node: Node) -> bool {
        let Some((label, addend)) = self.whole_sum(node) else { return false };
        self.found.labels.extend(label.map(|label| Reference { label, addend, is_needed: true }));
        true
    }

    fn note_range(&mut self, start: Node, end: Node) -> bool {
        let (Some((Some(start), before)), Some((Some(end), after))) =
            (self.whole_sum(start), self.whole_sum(end))
        else {
            return false;
        };
        let is_range = start.section == end.section && start.offset <= end.offset;
        self.found.labels.push(Reference { label: start, addend: before, is_needed: true });
        self.found.labels.push(Reference { label: end, addend: after, is_needed: !is_range || after != 0 });
        true
    }

    fn whole_sum(&mut self, node: Node) -> Option<Sum> {
        self.steps = 0;
        self.sum(node)
    }

    fn sum(&mut self, Node(module, id): Node) -> Option<Sum> {
        self.steps += 1;
        if self.steps > Expr::DEEPEST {
            return None;
        }
        match self.modules.objects[module].expr(id) {
            Expr::Constant(constant) => Some((None, constant)),
            Expr::Symbol(id) => {
                self.definition(Global { module, id })?.map_or_else(|node| self.sum(node), Some)
            }
            Expr::Unary(operator, operand) => match self.sum(Node(module, operand))? {
                (None, value) => Some((None, operator.apply(value))),
                _ => None,
            },
            Expr::Binary(operator, left, right) => {
                match (operator, self.sum(Node(module, left))?, self.sum(Node(module, right))?) {
                    (_, (None, left), (None, right)) => Some((None, operator.apply(left, right)?)),
                    (BinaryOp::Add | BinaryOp::Subtract, (label, left), (None, right))
                    | (BinaryOp::Add, (None, left), (label, right)) => {
                        Some((label, operator.apply(left, right)?))
                    }
                    _ => None,
                }
            }
            Expr::Bank(_) => None,
        }
    }

    /// A symbol's value, or else the expression that gives it; nothing for the linker's own symbols.
    fn definition(&mut self, global: Global) -> Option<Result<Sum, Node>> {
        let symbol = self.modules.symbol(global);
        match symbol.definition {
            Definition::Label(place) => Some(Ok((Some(self.modules.position(global.module, place)), 0))),
            Definition::Equate(id) => Some(Err(Node(global.module, id))),
            Definition::Import { .. } => {
                if self.found.imports.last() != Some(&global) {
                    self.found.imports.push(global);
                }
                match *self.modules.bindings.get(&symbol.name)? {
                    Binding::Export(export)
                        if !matches!(self.modules.symbol(export).definition, Definition::Import { .. }) =>
                    {
                        self.definition(export)
                    }
                    Binding::Constant(constant) => Some(Ok((None, constant))),
                    _ => None,
                }
            }
        }
    }
}

/// The instruction whose operand a fixup is.
pub fn instruction_of(section: &Section, fixup: &Fixup) -> Option<Opcode> {
    let (row, range) = section.row_at(fixup.offset)?;
    let opcode =
        Opcode::decode(section.bytes[row.offset as usize]).filter(|_| row.content == Content::Instruction)?;
    (fixup.offset == row.offset + 1
        && range.len() == usize::from(opcode.size())
        && fixup.kind.size() + 1 == range.len())
    .then_some(opcode)
}

/// Whether the instruction goes to the address in its operand.
pub fn transfers_control(opcode: Opcode) -> bool {
    opcode.mode == Mode::Relative
        || (opcode.mode == Mode::Absolute && matches!(opcode.mnemonic, Mnemonic::Jmp | Mnemonic::Jsr))
}

/// Whether execution can go on past a row; nothing for plain data, which says nothing about it.
pub fn continues_after(section: &Section, row: usize) -> Option<bool> {
    let first = section.bytes[section.rows[row].offset as usize];
    match section.rows[row].content {
        Content::Instruction => {
            Some(Opcode::decode(first).is_none_or(|opcode| {
                !matches!(opcode.mnemonic, Mnemonic::Jmp | Mnemonic::Rts | Mnemonic::Rti)
            }))
        }
        _ => skips_next(section, row).then_some(true),
    }
}

/// Whether a row is the lone opcode of a BIT, which takes the next instruction for its operand.
pub fn skips_next(section: &Section, row: usize) -> bool {
    let is_bit = Opcode::decode(section.bytes[section.rows[row].offset as usize])
        .is_some_and(|opcode| opcode.mnemonic == Mnemonic::Bit);
    is_bit && section.rows[row].content == Content::Data && section.row_range(row).len() == 1
}
