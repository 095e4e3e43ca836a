; === vectors from exports, on the WT6014
; flags: --chip wt6014
        .export reset, int0, int1
reset:  lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D          ;= A9 50
        sta INT_CTRL            ;= 85 1A
int0:   nop                     ;= EA
int1:   rti                     ;= 40 @FFFA 04 F0 00 F0 05 F0
; === a vectors segment and variables, on the WT6016
; flags: --chip wt6016
        .segment "TABLES"
table:  .byte 7
        .bss
buffer: .res 200
last:   .res 1
        .zeropage
count:  .res 2
        .code
start:  lda count               ;= A5 80
        lda last                ;= AD 4A 01
        lda table               ;= AD 08 C0 07
        .segment "VECTORS"
        .word start, start, start                       ;= @FFFA 00 C0 00 C0 00 C0
; === org places code
; flags: --chip wt6014
        ORG 80H
COUNT   DS 1
        ORG 0F100H
START   INC COUNT               ;= @F100 E6 80
        * = $FFFA
        DW START, START, START  ;= @FFFA 00 F1 00 F1 00 F1
; === the user's own name beats a register's
; flags: --chip wt6016
        .export reset, int0 = reset, int1 = reset
DA0 = $90
reset:  sta DA0                 ;= 85 90
        jmp TIMER               ;= 4C 05 C0
TIMER:  rts                     ;= 60 @FFFA 00 C0 00 C0 00 C0
; === a register of the other chip
; flags: --chip wt6014
        lda I2C_DATA            ;! undefined-symbol: only the WT6016 has
        lda #INT_CTRL::IEN_Q    ;! undefined-symbol: did you mean
        lda #IEN_T              ;! undefined-symbol: INT_CTRL::IEN_T
; === a bit without its #
; flags: --chip wt6014
        .export reset, int0 = reset, int1 = reset
MUTE = PB_DATA::PB2W
reset:  lda INT_CTRL::EDGE      ;! bit-as-address: put `#`
        bit MUTE                ;! bit-as-address: name the register
        lda $80 + INT_CTRL::EDGE
;= A5 08 24 04 A5 88 @FFFA 00 F0 00 F0 00 F0
; === a register with no chip
        sta WDT                 ;! undefined-symbol: --chip
; === a missing vector
; flags: --chip wt6014
        .export reset, int0
reset:  nop
int0:   nop
int1:   rti                     ;! vector-missing: .export int1
; === vectors that point nowhere
; flags: --chip wt6014
start:  rti
        .segment "VECTORS"
        .word $C000             ;! vector-range: outside ROM
        .word start+100         ;! vector-range: empty
        .word $FFFC             ;! vector-range: inside the vectors
; === ROM overflows
; flags: --chip wt6014
; error: rom-overflow: by 10 bytes
        .export reset, int0 = reset, int1 = reset
reset:  .res 4100, $EA
; === RAM overflows
; flags: --chip wt6014
; error: ram-overflow: by 2 bytes
        .bss
buffer: .res 130
; === the zero page overflows
; flags: --chip wt6016
; error: ram-overflow: zero page
        .zeropage
buffer: .res 129
; === a variable with a value
; flags: --chip wt6016
        .bss
count:  .byte 1                 ;! ram-initialized
        .code
        .export reset, int0 = reset, int1 = reset
reset:  rti
; === two orgs overlap
; flags: --chip wt6014
        .org $F000
        .byte 1, 2, 3
        .org $F002
        .byte 4                 ;! address-conflict: by 1 byte
; === an org outside ROM
; flags: --chip wt6014
        .org $C000
        nop                     ;! address-conflict: outside the WT6014's ROM
; === a driver that no module includes
; flags: --chip wt6014
        jsr timer_init          ;! undefined-symbol: `timer.inc`
; === a generated file that the manifest doesn't ask for
; flags: --chip wt6014
        .include "modes.inc"    ;! file-unreadable: [modes]
