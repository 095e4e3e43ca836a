//! Instructions: from an operand's shape to an addressing mode and bytes.

use wtasm_chip::{Mnemonic, Mode, Opcode};
use wtasm_diag::comment_pragma;
use wtasm_obj::{BinaryOp, Content, FixupKind, Hint, HintKind, Place};

use crate::assembler::Assembler;
use crate::codes;
use crate::expression::{Size, Value};
use crate::features::Feature;
use crate::report::{Fault, Step, fault, syntax};
use crate::text::lexer::Lexer;
use crate::text::token::{Bracket, Kind, Token, span_of, split_commas};

impl Assembler<'_> {
    #[inline]
    pub fn instruction(&mut self, mnemonic: Mnemonic, operand: &[Token]) -> Step {
        let place = self.output.place();
        let (mode, forced, expression) = self.shape(operand)?;
        match mode {
            Mode::Implied | Mode::Accumulator => {
                let opcode = Opcode::encode(mnemonic, mode).or(Opcode::encode(mnemonic, Mode::Accumulator));
                let opcode = opcode.ok_or_else(|| self.wrong_mode(mnemonic, mode, operand))?;
                self.begin_row(Content::Instruction);
                self.output.push(opcode.byte);
            }
            _ => self.with_operand(mnemonic, mode, forced, expression, operand)?,
        }
        if matches!(mnemonic, Mnemonic::Jmp | Mnemonic::Rts | Mnemonic::Rti) {
            self.stated_targets(place)?;
        }
        Ok(())
    }

    /// The mode as it is written, absolute standing for zero page and relative too; a forced size; the expression.
    ///
    /// `| "a" | "#" expr | "(" expr [",x"] ")" | "(" expr "),y" | ["z:" | "a:"] expr [",x" | ",y"]`
    #[inline]
    fn shape<'t>(&self, operand: &'t [Token]) -> Step<(Mode, Option<Size>, &'t [Token])> {
        let indirect = if self.spelling.features.has(Feature::BracketAsIndirect) {
            Bracket::Square
        } else {
            Bracket::Round
        };
        let (forced, operand) = match operand {
            [] => return Ok((Mode::Implied, None, operand)),
            [first, rest @ ..] => match first.kind {
                Kind::A if rest.is_empty() => return Ok((Mode::Accumulator, None, rest)),
                Kind::Hash => return Ok((Mode::Immediate, None, rest)),
                Kind::ForceZeroPage => (Some(Size::ZeroPage), rest),
                Kind::ForceAbsolute => (Some(Size::Absolute), rest),
                Kind::ForceFar => {
                    return Err(fault(
                        codes::OTHER_CPU,
                        first.span,
                        "`f:` addresses belong to the 65816",
                        "use `a:`",
                    ));
                }
                Kind::Colon | Kind::EQUALS => {
                    let message =
                        format!("{} is an instruction, so it can't name a symbol", self.quote(self.here));
                    return Err(syntax(
                        self.here,
                        message,
                        "choose another name, or use `.feature ubiquitous_idents`",
                    ));
                }
                _ => (None, operand),
            },
        };
        let (index, base) = split_index(operand);
        let Some(inside) = bracketed(base, indirect).filter(|_| forced.is_none()) else {
            let mode = index.map_or(Mode::Absolute, |index| {
                if index == Kind::X { Mode::AbsoluteX } else { Mode::AbsoluteY }
            });
            return Ok((mode, forced, base));
        };
        match (split_index(inside), index) {
            ((None, pointer), None) => Ok((Mode::Indirect, None, pointer)),
            ((Some(Kind::X), pointer), None) => Ok((Mode::IndirectX, None, pointer)),
            ((None, pointer), Some(Kind::Y)) => Ok((Mode::IndirectY, None, pointer)),
            _ => Err(fault(
                codes::ADDRESSING_MODE,
                span_of(operand).unwrap_or(self.here),
                "the 6502 has no such indirect mode",
                "write `(pointer,x)` or `(pointer),y`; if the brackets only group, put `0+` before them",
            )),
        }
    }

    #[inline]
    fn with_operand(
        &mut self,
        mnemonic: Mnemonic,
        mode: Mode,
        forced: Option<Size>,
        expression: &[Token],
        operand: &[Token],
    ) -> Step {
        let long = Opcode::encode(mnemonic, mode);
        let short = mode.zero_page_form().and_then(|mode| Opcode::encode(mnemonic, mode));
        let branch = Opcode::encode(mnemonic, Mode::Relative).filter(|_| mode == Mode::Absolute);
        let only = long.or(short).or(branch).ok_or_else(|| self.wrong_mode(mnemonic, mode, operand))?;
        let mut value = self.value(expression)?;
        let size = match (long, short) {
            (Some(_), Some(_)) => forced.unwrap_or_else(|| self.size_of(value)),
            _ => Size::Absolute,
        };
        let opcode = short.filter(|_| size == Size::ZeroPage).unwrap_or(only);
        if forced.is_some_and(|forced| branch.is_none() && (forced == Size::ZeroPage) != (opcode.size() == 2))
        {
            return Err(self.wrong_mode(mnemonic, mode, operand));
        }

        let place = self.output.place();
        let kind = match opcode.mode {
            Mode::Immediate => {
                self.note_named_bits(place, expression);
                value = self.forced_into_range(value, FixupKind::Byte);
                FixupKind::Byte
            }
            Mode::Relative => match self.output.unplaced_address() {
                Some(address) => {
                    value =
                        self.binary(BinaryOp::Subtract, value, Value::Constant(address + 2), self.here)?;
                    FixupKind::Distance
                }
                None => FixupKind::Branch,
            },
            Mode::ZeroPage if !self.expressions.named_bits.is_empty() => {
                self.warn_of_bit_as_address(mnemonic, expression);
                FixupKind::ZeroPage
            }
            _ if opcode.size() == 2 => FixupKind::ZeroPage,
            _ => FixupKind::Word,
        };
        self.begin_row(Content::Instruction);
        self.output.push(opcode.byte);
        if forced == Some(Size::Absolute) {
            self.output.pin(place.section, place.offset..place.offset + 3);
        }
        let could_be_shorter = forced.is_none() && short.is_some() && kind == FixupKind::Word;
        self.emit_value(value, kind, expression, could_be_shorter)
    }

    #[inline]
    fn note_named_bits(&mut self, place: Place, expression: &[Token]) {
        for (register, bit) in self.take_named_bits(expression) {
            let (register, bit) = (self.names.text(register).into(), self.names.text(bit).into());
            self.hints.push(Hint { place, kind: HintKind::NamedBit { register, bit } });
        }
    }

    /// A mask that is added to something may well be an offset.
    #[cold]
    fn warn_of_bit_as_address(&mut self, mnemonic: Mnemonic, expression: &[Token]) {
        if self.take_named_bits(expression).is_empty()
            || expression.iter().any(|token| token.kind == Kind::PLUS)
        {
            return;
        }
        let at = span_of(expression).unwrap_or(self.here);
        let help = match Opcode::encode(mnemonic, Mode::Immediate) {
            Some(_) => "put `#` before it",
            None => "name the register here, and load the mask with `lda #`",
        };
        let message = format!("{} is a bit's mask, but is used as an address", self.quote(at));
        self.report(fault(codes::BIT_AS_ADDRESS, at, message, help));
    }

    /// `; wtasm: targets(expr { "," expr })`
    fn stated_targets(&mut self, place: Place) -> Step {
        let line = self.line_source;
        if !self.sources.file(line.file).text()[line.range()].contains("wtasm:") {
            return Ok(());
        }
        let file = self.sources.file(line.file).clone();
        let Some(list) = comment_pragma(&file.text()[line.range()], "targets") else { return Ok(()) };
        let start = list.as_ptr().addr() - file.text().as_ptr().addr();
        let mut tokens = Vec::new();
        let text = &file.text()[..start + list.len()];
        Lexer::new(text, start, line.file, file.encoding(), self.spelling, &mut self.names).line(&mut tokens);
        let mut targets = Vec::new();
        for target in split_commas(&tokens) {
            let value = self.value(target)?;
            targets.push(self.expressions.node_of(value));
        }
        self.hints.push(Hint { place, kind: HintKind::Targets(targets) });
        Ok(())
    }

    #[cold]
    fn wrong_mode(&self, mnemonic: Mnemonic, mode: Mode, operand: &[Token]) -> Fault {
        let spell = |mode: Mode| match mode {
            Mode::Implied => "no operand".into(),
            Mode::Immediate => "`#value`".into(),
            Mode::Relative => "`label`".into(),
            _ => format!("`{}`", mode.spell(if mode.operand_size() == 1 { "zp" } else { "address" })),
        };
        let modes = wtasm_chip::OPCODES.iter().filter(|opcode| opcode.mnemonic == mnemonic);
        let mut help = format!(
            "`{mnemonic}` takes {}",
            modes.map(|opcode| spell(opcode.mode)).collect::<Vec<_>>().join(", ")
        );
        if mode == Mode::Indirect && Opcode::encode(mnemonic, Mode::IndirectY).is_some() {
            help = format!(
                "`{mnemonic} (zp)` is the 65C02's: use `(zp),y` with Y = 0, or drop the brackets if they only group"
            );
        }
        let message = match mode {
            Mode::Implied => format!("`{mnemonic}` needs an operand"),
            _ => format!("`{mnemonic}` doesn't have this addressing mode"),
        };
        fault(codes::ADDRESSING_MODE, span_of(operand).unwrap_or(self.here), message, help)
    }
}

/// Takes `,x` or `,y` off the end.
#[inline]
fn split_index(tokens: &[Token]) -> (Option<Kind>, &[Token]) {
    match tokens {
        [base @ .., Token { kind: Kind::Comma, .. }, Token { kind: index @ (Kind::X | Kind::Y), .. }] => {
            (Some(*index), base)
        }
        _ => (None, tokens),
    }
}

/// What is inside, if one pair of brackets encloses it all: not so for `(a + b) * (c + d)`.
#[inline]
fn bracketed(tokens: &[Token], bracket: Bracket) -> Option<&[Token]> {
    let [first, inside @ .., last] = tokens else { return None };
    if first.kind != Kind::Open(bracket) || last.kind != Kind::Close(bracket) {
        return None;
    }
    let depth = inside.iter().try_fold(0_usize, |depth, token| match token.kind {
        Kind::Open(_) => Some(depth + 1),
        Kind::Close(_) => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth.map(|_| inside)
}

/// The first CPU to have an instruction that the documented NMOS 6502 lacks.
pub fn other_cpu(word: &str) -> Option<&'static str> {
    const FAMILIES: [(&str, &str); 5] = [
        ("65C02", "bra dea ina phx phy plx ply stz trb tsb bbr bbs rmb smb stp wai"),
        (
            "6502X (undocumented opcodes)",
            "alr anc ane arr axs dcp isc jam las lax rla rra sax sha shx shy slo sre tas",
        ),
        (
            "65816",
            "brl cop jml jsl mvn mvp pea pei per phb phd phk plb pld rep rtl sep tcd tcs tdc tsc txy tyx wdm xba xce cpa swa tad tda tsa",
        ),
        (
            "4510",
            "asr asw bsr cle cpz dew dez eom inw inz ldz map neg phw phz plz row rtn see tab taz tba tsy tys tza",
        ),
        ("HuC6280", "cla clx cly csh csl say st0 st1 st2 sxy tai tam tdd tia tii tin tma tst"),
    ];
    let word = word.to_ascii_lowercase();
    // The bit instructions carry their bit's number.
    let stem = word
        .strip_suffix(|bit| ('0'..='7').contains(&bit))
        .filter(|stem| ["bbr", "bbs", "rmb", "smb"].contains(stem));
    FAMILIES
        .iter()
        .find(|(_, words)| words.split(' ').any(|known| known == stem.unwrap_or(&word)))
        .map(|&(cpu, _)| cpu)
}
