; === directives without dots
; ca65: refuses
MASK    EQU 0FFH
        ORG 2000H
START   LDA #MASK               ;= A9 FF
LOOP    DEX                     ;= CA
        BNE LOOP                ;= D0 FD
TABLE   DB 1, "AB"              ;= 01 41 42
        DW START, TABLE         ;= 00 20 05 20
        DS 2                    ;= 00 00
        END
        this is not assembled
; === other ways to write numbers
; ca65: refuses
        .byte 10000000B, 0x1F, 0b101, 0X0a              ;= 80 1F 05 0A
; === a label alone with no colon
; ca65: refuses
rst                             ;! lone-label: did you mean `rts`?
        nop                     ;= EA
; === the dotless words are still names
db = 1
org:    .byte db
end:    .word org, end
;= 01 00 10 01 10
; === include paths as DOS had them
; ca65: refuses
        .include "LIB\Defs.INC"
        .byte VALUE             ;= 07
; --- lib/defs.inc
VALUE = 7
; === incbin searches the include folders
; flags: -I art
; ca65: refuses
        .incbin "logo.bin"      ;= 61 62 0A
; --- art/logo.bin
ab
; === a global constant in a condition inside a proc
; ca65: refuses
FAST = 1
        .proc routine
          .if FAST
            nop                 ;= EA
          .endif
        .endproc
; === which the proc then defines itself
FAST = 1
        .proc routine
          .if FAST
          .endif
FAST = 0                        ;! duplicate-symbol
        .endproc
