; === fill, start, offset and align
        .code
        .byte 1
        .res 2
        .rodata
        .byte 2
        .res 1
        .data
        .byte 3
        .segment "LAST"
        .byte 4
; --- link.cfg
MEMORY { ROM: start = $8000, size = $20, fill = yes, fillval = $EE; }
SEGMENTS {
    CODE:   load = ROM;
    RODATA: load = ROM, align = 8, fillval = $11;
    DATA:   load = ROM, offset = $10;
    LAST:   load = ROM, start = $801C;
}
;= 01 7*EE 02 11 6*EE 03 11*EE 04 EE EE EE
; === data that runs in RAM
        .import __DATA_LOAD__, __DATA_RUN__, __DATA_SIZE__, __RAM_START__, __RAM_SIZE__, __RAM_LAST__
        .word __DATA_LOAD__, __DATA_RUN__, __DATA_SIZE__, __RAM_START__, __RAM_SIZE__, __RAM_LAST__, spare
        .data
value:  .word value
        .bss
spare:  .res 3
; --- link.cfg
MEMORY {
    RAM: start = $200, size = $100, type = rw, file = "", define = yes;
    ROM: start = $8000, size = $100, type = ro;
}
SEGMENTS {
    CODE: load = ROM, type = ro;
    DATA: load = ROM, run = RAM, type = rw, define = yes;
    BSS:  load = RAM, type = bss;
}
;= 0E 80 00 02 02 00 00 02 00 01 05 02 02 02 00 02
; === symbols and expressions
        .import TOP, WEAK, OVERRIDDEN, __ROM_FILEOFFS__
        .export SHIFT: absolute = 4
        .word TOP, WEAK, OVERRIDDEN, *, __ROM_FILEOFFS__
        .segment "HEADER"
        .byte "hi"
; --- other.s
        .export OVERRIDDEN = $777
; --- link.cfg
# Attributes need no commas or equals signs.
FEATURES { STARTADDRESS: default = $4000; }
SYMBOLS {
    TOP:        type = export, value = $100 * (2 + 1) - 8 / 2;
    WEAK:       type = weak, value = $555;
    OVERRIDDEN: type = weak, value = $666;
    SHIFT:      type = import;
}
MEMORY {
    HEAD: start 0 size 4 fill yes file %O;
    ROM:  start = %S + SHIFT, size = TOP, define = yes;
}
SEGMENTS { HEADER: load = HEAD; CODE: load = ROM; }
FILES { %O: format = bin; }
;= 68 69 00 00 FC 02 55 05 77 07 0A 40 04 00
; === variables between stored segments
        .byte 1
        .bss
        .res 3
        .rodata
here:   .word here
; --- link.cfg
MEMORY { ROM: start = $8000, size = $100, fillval = $EE; }
SEGMENTS { CODE: load = ROM; BSS: load = ROM, type = bss; RODATA: load = ROM; }
;= 01 04 80
; === variables between stored segments, with fill
        .byte 1
        .bss
        .res 3
        .rodata
here:   .word here
; --- link.cfg
MEMORY { ROM: start = $8000, size = $10, fill = yes, fillval = $EE; }
SEGMENTS { CODE: load = ROM; BSS: load = ROM, type = bss, align = 4; RODATA: load = ROM; }
;= 01 6*EE 07 80 7*EE
; === banks
        .byte <.bank(first), <.bank(second)
first:  .word second
        .segment "OTHER"
second: .word first
; --- link.cfg
MEMORY {
    ONE: start = $8000, size = 8, fill = yes, bank = 1;
    TWO: start = $8000, size = 8, bank = 2;
}
SEGMENTS { CODE: load = ONE; OTHER: load = TWO; }
;= 01 02 00 80 00 00 00 00 02 80
; === a segment that overwrites
        .byte 1, 2, 3, 4
        .segment "PATCH"
        .byte 9
; --- link.cfg
MEMORY { ROM: start = $8000, size = 8; }
SEGMENTS { CODE: load = ROM; PATCH: load = ROM, type = overwrite, start = $8002; }
;= 01 02 09 04
; === an area overflows
; error: rom-overflow: by 3 bytes
        .res 7, 0
; --- link.cfg
MEMORY { ROM: start = $8000, size = 4; }
SEGMENTS { CODE: load = ROM; }
; === a mistyped attribute
        nop
; --- link.cfg
MEMORY { ROM: start = $8000, size = 4, filll = yes; }     #;! config-invalid: did you mean `fill`?
SEGMENTS { CODE: load = ROM; }
; === an area that doesn't exist
        nop
; --- link.cfg
MEMORY { ROM: start = $8000, size = 4; }
SEGMENTS { CODE: load = RAM; }                          #;! config-invalid
; === a segment that is not aligned as it asks
        nop
        .rodata
        .align 4
        .byte 1
; --- link.cfg
MEMORY { ROM: start = $8000, size = 16; }
SEGMENTS { CODE: load = ROM;
           RODATA: load = ROM; }                        #;! segment-misaligned: align = 4
;= EA 01
