//! Sends each directive to the file that knows it.

mod arguments;
mod conditionals;
mod control;
mod data;
mod files;
mod linkage;
mod macros;
mod scopes;
mod segments;
mod types;

use wtasm_obj::{FixupKind, UnaryOp};

pub use self::conditionals::Conditionals;
pub use self::control::Cpu;
pub use self::macros::{Macro, Recording};
pub use self::types::TypeBody;
use crate::assembler::Assembler;
use crate::report::{Step, syntax, unbalanced};
use crate::symbols::ScopeKind;
use crate::text::keyword::Directive;
use crate::text::token::Token;

impl Assembler<'_> {
    pub fn directive(&mut self, directive: Directive, arguments: &[Token]) -> Step {
        use Directive::*;
        match directive {
            Byte => self.bytes(arguments),
            Asciiz => self.asciiz(arguments),
            Word | Addr => self.values(arguments, FixupKind::Word, None),
            Dbyt => self.values(arguments, FixupKind::WordHighFirst, None),
            FarAddr => self.values(arguments, FixupKind::Far, None),
            Dword => self.values(arguments, FixupKind::Dword, None),
            LoBytes => self.values(arguments, FixupKind::Byte, Some(UnaryOp::LowByte)),
            HiBytes => self.values(arguments, FixupKind::Byte, Some(UnaryOp::HighByte)),
            BankBytes => self.values(arguments, FixupKind::Byte, Some(UnaryOp::BankByte)),
            Res => self.reserve(arguments),
            Tag => self.tag(arguments),
            Align => self.align(arguments),
            Charmap => self.set_charmap(arguments),

            Segment => self.segment(arguments),
            Code => self.standard_segment("CODE", arguments),
            RoData => self.standard_segment("RODATA", arguments),
            Data => self.standard_segment("DATA", arguments),
            Bss => self.standard_segment("BSS", arguments),
            ZeroPage => self.standard_segment("ZEROPAGE", arguments),
            Null => self.standard_segment("NULL", arguments),
            PushSeg => self.push_segment(arguments),
            PopSeg => self.pop_segment(arguments),
            Org => self.org(arguments),
            Reloc => self.reloc(arguments),

            Proc => self.begin_proc(arguments),
            Scope => self.begin_scope(arguments),
            EndProc => self.end_scope(ScopeKind::Proc, arguments),
            EndScope => self.end_scope(ScopeKind::Scope, arguments),
            Enum | Struct | Union => self.begin_type(directive, arguments),

            Import | ImportZp | ForceImport => self.import(directive, arguments),
            Export | ExportZp | Global | GlobalZp => self.export(directive, arguments),
            Constructor | Destructor | Interruptor | Condes => self.table_entry(directive, arguments),

            Macro => self.begin_macro(arguments),
            Repeat => self.begin_repeat(arguments),
            ExitMacro => self.exit_macro(arguments),
            DelMacro => self.delete_macro(arguments),
            Define => self.define_directive(arguments),
            Undefine => self.undefine_directive(arguments),
            Include => self.include(arguments),
            IncBin => self.include_binary(arguments),
            MacPack => self.macro_package(arguments),

            If | IfBlank | IfConst | IfDef | IfNBlank | IfNConst | IfNDef | IfNRef | IfP02 | IfP4510
            | IfP816 | IfPC02 | IfPSC02 | IfRef | Else | ElseIf | EndIf => {
                self.conditional(directive, arguments)
            }
            Assert => self.assert(arguments),
            Error | Fatal | Warning | Out => self.message(directive, arguments),
            AutoImport | Case | LineCont | List | DebugInfo | Smart => self.switch(directive, arguments),
            Feature => self.enable_features(arguments),
            SetCpu | P02 | PC02 | PSC02 | OtherCpu | PushCpu | PopCpu => {
                self.select_cpu(directive, arguments)
            }
            // They shape ca65's own listing and debug files, and no byte. Cheap locals may start with either character.
            Dbg | FileOpt | ListBytes | PageLength | LocalChar => Ok(()),
            End => {
                self.input.stop();
                Ok(())
            }

            Set | Equ => Err(syntax(
                self.here,
                format!("{} has no name before it", self.quote(self.here)),
                "put the symbol's name first",
            )),
            Local => Err(syntax(
                self.here,
                "`.local` is used outside a macro",
                "use it between `.macro` and `.endmacro`",
            )),
            EndMacro | EndRepeat | EndEnum | EndStruct | EndUnion => Err(unbalanced(
                self.here,
                format!("{} has nothing to close", self.quote(self.here)),
                "remove it, or add the directive that opens the block",
            )),
        }
    }
}
