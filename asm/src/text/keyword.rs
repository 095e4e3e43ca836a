//! The words that start with a dot.

use wtasm_obj::BinaryOp;

use super::token::Kind;

macro_rules! keywords {
    ($($(#[$doc:meta])* $group:ident { $($variant:ident $($word:literal)+,)* })*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub enum $group {
                $($variant,)*
            }
        )*

        /// Without their dots, and without the operators.
        pub const WORDS: &[&str] = &[$($($($word,)+)*)*];

        fn grouped(word: &str) -> Option<Kind> {
            match word {
                $($($($word)|+ => Some(Kind::$group($group::$variant)),)*)*
                _ => None,
            }
        }
    };
}

keywords! {
    Directive {
        Addr "addr", Align "align", Asciiz "asciiz", Assert "assert", AutoImport "autoimport",
        BankBytes "bankbytes", Bss "bss", Byte "byte" "byt" "db", Case "case", Charmap "charmap",
        Code "code", Condes "condes", Constructor "constructor", Data "data", Dbg "dbg", Dbyt "dbyt",
        DebugInfo "debuginfo", Define "define", DelMacro "delmacro" "delmac", Destructor "destructor",
        Dword "dword", Else "else", ElseIf "elseif", End "end", EndEnum "endenum", EndIf "endif",
        EndMacro "endmacro" "endmac", EndProc "endproc", EndRepeat "endrepeat" "endrep",
        EndScope "endscope", EndStruct "endstruct", EndUnion "endunion", Enum "enum", Equ "equ",
        Error "error", ExitMacro "exitmacro" "exitmac", Export "export", ExportZp "exportzp",
        FarAddr "faraddr", Fatal "fatal", Feature "feature", FileOpt "fileopt" "fopt",
        ForceImport "forceimport", Global "global", GlobalZp "globalzp", HiBytes "hibytes", If "if",
        IfBlank "ifblank", IfConst "ifconst", IfDef "ifdef", IfNBlank "ifnblank", IfNConst "ifnconst",
        IfNDef "ifndef", IfNRef "ifnref", IfP02 "ifp02", IfP4510 "ifp4510", IfP816 "ifp816",
        IfPC02 "ifpc02", IfPSC02 "ifpsc02", IfRef "ifref", Import "import", ImportZp "importzp",
        IncBin "incbin", Include "include", Interruptor "interruptor", LineCont "linecont", List "list",
        ListBytes "listbytes", LoBytes "lobytes", Local "local", LocalChar "localchar", MacPack "macpack",
        Macro "macro" "mac", Null "null", Org "org", OtherCpu "p816" "p4510" "a8" "a16" "i8" "i16",
        Out "out", P02 "p02", PageLength "pagelength" "pagelen", PC02 "pc02", PopCpu "popcpu",
        PopSeg "popseg", Proc "proc", PSC02 "psc02", PushCpu "pushcpu", PushSeg "pushseg", Reloc "reloc",
        Repeat "repeat", Res "res" "ds", RoData "rodata", Scope "scope", Segment "segment", Set "set",
        SetCpu "setcpu", Smart "smart", Struct "struct", Tag "tag", Undefine "undefine" "undef",
        Union "union", Warning "warning", Word "word" "dw", ZeroPage "zeropage",
    }
    /// Gives a number from expressions or names.
    Function {
        AddrSize "addrsize", Bank "bank", BankByte "bankbyte", Const "const", Defined "defined" "def",
        DefinedMacro "definedmacro", HiByte "hibyte", HiWord "hiword", IsMnemonic "ismnemonic" "ismnem",
        LoByte "lobyte", LoWord "loword", Max "max", Min "min", Referenced "referenced" "ref",
        SizeOf "sizeof", StrAt "strat", StrLen "strlen",
    }
    /// Gives tokens, wherever it stands.
    TokenFunction {
        Concat "concat", Ident "ident", Left "left", Mid "mid", Right "right", Sprintf "sprintf",
        String "string",
    }
    /// Gives a number from token lists.
    ListFunction {
        Blank "blank", Match "match", TCount "tcount", XMatch "xmatch",
    }
    Variable {
        ASize "asize", Cpu "cpu", ISize "isize", ParamCount "paramcount", Time "time", Version "version",
    }
}

/// The token for a word in lower case, without its dot.
pub fn find(word: &str) -> Option<Kind> {
    Some(Kind::Operator(match word {
        "and" => BinaryOp::And,
        "or" => BinaryOp::Or,
        "xor" => BinaryOp::Xor,
        "mod" => BinaryOp::Modulo,
        "bitand" => BinaryOp::BitAnd,
        "bitor" => BinaryOp::BitOr,
        "bitxor" => BinaryOp::BitXor,
        "shl" => BinaryOp::ShiftLeft,
        "shr" => BinaryOp::ShiftRight,
        "not" => return Some(Kind::Not),
        "bitnot" => return Some(Kind::BitNot),
        _ => return grouped(word),
    }))
}

/// Whether ca65 lacks this keyword, so that `leading_dot_in_identifiers` makes it a name.
pub fn is_extension(word: &str) -> bool {
    ["db", "dw", "ds", "equ"].iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// The directive that older assemblers wrote without a dot.
pub fn dotless(word: &str) -> Option<Directive> {
    let known = [
        ("db", Directive::Byte),
        ("dw", Directive::Word),
        ("ds", Directive::Res),
        ("end", Directive::End),
        ("equ", Directive::Equ),
        ("org", Directive::Org),
    ];
    known.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(word)).map(|(_, directive)| directive)
}

impl Directive {
    pub fn opens_conditional(self) -> bool {
        use Directive::*;
        matches!(
            self,
            If | IfBlank
                | IfConst
                | IfDef
                | IfNBlank
                | IfNConst
                | IfNDef
                | IfNRef
                | IfP02
                | IfP4510
                | IfP816
                | IfPC02
                | IfPSC02
                | IfRef
        )
    }

    pub fn is_conditional(self) -> bool {
        self.opens_conditional() || matches!(self, Self::Else | Self::ElseIf | Self::EndIf)
    }
}
