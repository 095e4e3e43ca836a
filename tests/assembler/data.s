; === data directives
        .byte 1, "ab", 2
        .byt 3
        .word $1234, 5
        .addr $5678
        .dbyt $1234
        .faraddr $123456
        .dword $12345678
        .asciiz "ab", "c"
        .lobytes $1234, $5678
        .hibytes $1234, $5678
        .bankbytes $123456
        .res 2
        .res 2, $AA
;= 01 61 62 02 03 34 12 05 00 78 56 12 34 56 34 12 78 56 34 12 61 62 63 00 34 78 12 56 12 00 00 AA
;= AA
; === charmap
        .charmap 'A', 1
        .charmap $42, 2
        .byte "ABC", 'A'
        lda #'B'
        .asciiz "A"
        .byte .strat("A", 0)
;= 01 02 43 01 A9 02 01 00 01
; === alignment
        nop
        .segment "PAGED"
        .byte 1
        .align 4
        .byte 2
        .align 8, $EE
        .byte 3
; --- second.s
        .segment "PAGED"
        .align 16
        .byte 4
;= EA 255*00 01 00 00 00 02 EE EE EE 03 7*00 04
; === segments are gathered
        .rodata
table:  .byte 1
        .code
        lda table
        .pushseg
        .data
value:  .byte 2
        .popseg
        lda value
        .segment "RODATA"
        .byte 3
;= AD 06 10 AD 08 10 01 03 02
; === org moves labels, not bytes
        jmp moved
        .org $0300
moved:  bne moved
        jmp moved
        .reloc
back:   jmp back
;= 4C 00 03 D0 FE 4C 00 03 4C 08 10
; === includes
        .include "outer.inc"
        .byte OUTER, INNER
        .incbin "text.bin"
        .incbin "text.bin", 1, 2
        .incbin "text.bin", 4
; --- outer.inc
OUTER = 1
        .include "inner.inc"
; --- inner.inc
INNER = 2
; --- text.bin
abcdef
;= 01 02 61 62 63 64 65 66 0A 62 63 65 66 0A
; === an include folder
; flags: -I library
        .include "deep.inc"
; --- library/deep.inc
        .include "beside.inc"
; --- library/beside.inc
        .byte 5
;= 05
; === a missing include
        .include "defs.imc"     ;! file-unreadable: defs.inc
        .res SIZE_FROM_THERE
        macro_from_there 1
; --- defs.inc
; === a segment with no place
        .segment "RODATTA"
        .byte 1                 ;! segment-unplaced: did you mean `RODATA`?
; === bad arguments
        .res -1                 ;! value-range
        .align 0                ;! value-range
        .segment "no good"      ;! bad-argument
; === the user's messages
        .warning "look out"     ;! user-warning: look out
        .error "stop"           ;! user-error: stop
; === end
        nop
        .end
        this is not assembled
;= EA
; === what the compiler writes
        .fopt compiler, "cc65 v 2.19"
        .setcpu "6502"
        .smart on
        .autoimport on
        .case on
        .debuginfo off
        .dbg file, "main.c", 10, 20
        .macpack longbranch
        .segment "CODE"
        .proc _main: near
        .dbg line, "main.c", 1
          rts
        .dbg line
        .endproc
;= 60
; === continued lines
        .linecont +
        .byte 1, \
              2
;= 01 02
; === features
        .feature labels_without_colons, c_comments, at_in_identifiers, dollar_in_identifiers
        .feature string_escapes, loose_char_term, force_range, underline_in_numbers
        .feature leading_dot_in_identifiers, pc_assignment
start   lda #-1 /* a comment
        on two lines */
a@b$c = %1010_0101
.dotted = "x"
        .byte a@b$c, .dotted, "a\x41\n\"", -2
        * = $2000
        jmp *
;= A9 FF A5 78 61 41 0A 22 FE 4C 00 20
; === more features
        .feature bracket_as_indirect, ubiquitous_idents, dollar_is_pc, missing_char_term
        lda [$12],y
        lda ($12),y
        lda #'a
        .macro inc
          nop
        .endmacro
        inc
        jmp $
;= B1 12 B9 12 00 A9 61 EA 4C 08 10
; === loose strings
        .feature loose_string_term
        .byte 'ab"c', "d'e"
;= 61 62 22 63 64 27 65
; === a feature from the command line
; flags: --feature labels_without_colons
start   jmp start
alone
;= 4C 00 10
