; === numbers
        .byte 10, $1f, $1F, %1010, 0FFh, 12H, 'a', '"', ';'
        .dword $FFFFFFFF, 4000000000
;= 0A 1F 1F 0A FF 12 61 22 3B FF FF FF FF 00 28 6B EE
; === precedence
        .word 2+3*4, (2+3)*4, 1|2&4, 1+2<<3, 1<<2+1, 7 .mod 4+1, 6^3+1, 8-2-1, 64/4/2
        .byte 1=1, 1<>1, 2>1+1, 1<2=1, 1||0&&0, 1 .xor 1 .or 1, !0&&0, !1+1, .not 0=1
;= 0E 00 14 00 01 00 11 00 05 00 04 00 06 00 05 00 08 00 01 00 00 01 01 01 01 00 01
; === unary operators bind tightest
        .byte <$1234+1, >$1234+1, ^$123456, <-1, <~1, -(-3), +5, >-256, <(~$0F & $FF)
;= 35 13 12 FF FE 03 05 FF F0
; === named operators
        .byte 6 .bitand 3, 6 .bitor 1, 6 .bitxor 3, 1 .shl 4, 64 .shr 2, 1 .and 2, <.bitnot 0
;= 02 07 05 10 10 01 FF
; === division and remainder round toward zero
        .byte <(-7/2), <(-7 .mod 2), <(7/-2), <(7 .mod -2)
;= FD FF FD 01
; === functions
        .byte .lobyte($1234), .hibyte($1234), .bankbyte($123456), .min(3, 4), .max(3, 4)
        .word .loword($12345678), .hiword($12345678)
        .byte .strlen("abc"), .strat("abc", 1), .const(3), .ismnemonic(lda), .ismnemonic(ldq)
;= 34 12 12 03 04 78 56 34 12 03 62 01 01 00
; === the program counter
here:   .word *, *+2, *-here
        jmp *
        bne *-2
;= 00 10 04 10 04 00 4C 06 10 D0 FC
; === forward references
        .word later+1, later-first, (later-first)*2
first:  .byte <later, >later, SIZE
later:  rts
SIZE = later-first
;= 0A 10 03 00 06 00 09 10 03 60
; === any expression over imports
        .import base, other
        .importzp pointer
        .word base+other, base-other, (base*2)&$FFFF, base/other, base .mod 7, base^other, base>>3
        .byte <(base+$180), >(base-1), base>other, base=other, .max(<base, <other), base&&other
        .dbyt base
        .faraddr base<<8
        .dword base*other
        lda (pointer),y
        lda pointer+1
        lda base,x
; --- values.s
        .export base, other := $123
        .exportzp pointer = $42
base:   rts
;= 47 11 01 0F 48 20 0E 00 02 00 07 11 04 02 A4 10 01 00 24 01 10 24 00 24 10 EC 58 12 00 B1 42 A5
;= 43 BD 24 10 60
; === a byte out of range
        lda #256                ;! value-range: 256
        .byte -1                ;! value-range: <(...)
        .word $10000            ;! value-range
        lda (big),y             ;! value-range
big = $100
; === out of range once linked
        .import far
        .byte <far+255          ;! value-range
; --- far.s
        .export far = $1234
; === division by zero
        .byte 1/0               ;! division-by-zero
        .byte 1 .mod later      ;! division-by-zero
later = 0
; === division by zero once linked
        .import zero
        .word 5/zero            ;! division-by-zero
; --- zero.s
        .export zero: absolute = 0
; === a circular symbol
one = two + 1
two = one + 1                   ;! circular-symbol
        .word one
; === a circle through two modules
        .import two
        .export one = two + 1
        .word one               ;! circular-symbol
; --- two.s
        .import one
        .export two = one + 1
; === every syntax error of a run
        lda #(1+2               ;! syntax: add `)`
        lda 1 +                 ;! syntax
        .byte 1 2               ;! syntax
        .byte 1 == 1            ;! syntax: single `=`
        .byte "open             ;! syntax: closing quote
        lda `                   ;! syntax
; === a value that is needed at once
        .res later              ;! not-constant: isn't defined yet
later = 3
; === a shift keeps the sign only in the linker
here:   .byte (-4 >> 1) < 0, (-here >> 1) < 0
;= 00 01
