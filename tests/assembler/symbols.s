; === cheap locals end at the next label
first:  ldx #3
@loop:  dex
        bne @loop
second: bne @loop
        nop
@loop:  rts
;= A2 03 CA D0 FD D0 01 EA 60
; === unnamed labels
:       dex
        bne :-
        beq :++
:       jmp :--
:       .word :-, :+
:
;= CA D0 FD F0 03 4C 00 10 08 10 0C 10
; === scopes
value = 1
        .scope outer
value = 2
          .scope inner
value = 3
            .byte value, ::value, outer::value
          .endscope
          .byte value, inner::value
        .endscope
        .byte value, outer::inner::value, ::outer::value
;= 03 01 02 02 03 01 03 02
; === a proc is a label and a scope
        .proc first
loop:     jmp loop
          jmp second
        .endproc
        .proc second
loop:     jmp loop
          jmp first::loop
        .endproc
        .byte .sizeof(first)
;= 4C 00 10 4C 06 10 4C 06 10 4C 00 10 06
; === an inner definition below its use wins
value = $10
        .proc routine
          .word value
value = $2000
        .endproc
;= 00 20
; === enums
        .enum
          ZERO
          TEN = 10
          ELEVEN
        .endenum
        .enum Colour
          RED = 1
          GREEN
          BOTH = RED | GREEN
        .endenum
        .byte ZERO, ELEVEN, Colour::GREEN, Colour::BOTH
;= 00 0B 02 03
; === structs and unions
        .struct Point
          xpos .word
          ypos .word
        .endstruct
        .struct Shape
          kind .byte
          corners .tag Point
          .union
            radius .dword
            sides .byte 3
          .endunion
          name .res 5
          next .addr 2
        .endstruct
        .byte Point::ypos, Shape::corners, Shape::sides, Shape::name, .sizeof(Shape), .sizeof(Shape::next)
shape:  .tag Shape
        lda shape+Shape::corners+Point::ypos
;= 02 01 05 09 12 04 18*00 AD 09 10
; === structs inside a struct
        .struct Driver
          version .byte
          calls .struct
            open .addr
            close .addr
          .endstruct
          .struct Limits
            low .byte
            high .byte
          .endstruct
          flags .byte
        .endstruct
        .byte Driver::calls, .sizeof(Driver::calls), Driver::close, Driver::Limits::high, Driver::flags
;= 01 04 03 01 07
; === the size of a label's line
text:   .byte "hello", 0
        .byte .sizeof(text)
;= 68 65 6C 6C 6F 00 06
; === variables
count .set 1
        .byte count
count .set count*5
        .byte count
label := $1234
        jmp label
;= 01 05 4C 34 12
; === case folding
        .case off
Value = 7
        .byte VALUE, value
;= 07 07
; === global is an import or an export
        .global here, there
        .globalzp pointer
here:   jmp there
        lda pointer
; --- there.s
        .global here, there
        .exportzp pointer := $80
there:  jmp here
;= 4C 05 10 A5 80 4C 00 10
; === autoimport
        .autoimport +
        jsr elsewhere
; --- elsewhere.s
        .export elsewhere
elsewhere: rts
;= 20 03 10 60
; === an unused import needs no definition
        .import nowhere
        rts
;= 60
; === a forced import does
        .forceimport nowhere    ;! undefined-symbol
; === constructors and destructors
        .import __CONSTRUCTOR_TABLE__, __CONSTRUCTOR_COUNT__, __DESTRUCTOR_TABLE__
        .constructor zeta
        .constructor alpha
        .constructor early, 2
        .constructor late, 20
        .destructor zeta, 9
        .destructor alpha, 9
        .condes early, destructor, 30
        .word __CONSTRUCTOR_TABLE__, __CONSTRUCTOR_COUNT__, __DESTRUCTOR_TABLE__
zeta:   rts
alpha:  rts
early:  rts
late:   rts
;= 0A 10 04 00 12 10 60 60 60 60 08 10 07 10 06 10 09 10 08 10 06 10 07 10
; === an undefined symbol
counter = 1
        lda conuter             ;! undefined-symbol: did you mean `counter`?
        jmp inner               ;! undefined-symbol: did you mean `routine::inner`?
        .proc routine
inner:    rts
        .endproc
; === undefined at the link
        .import draw
        jsr draw                ;! undefined-symbol
; --- draw.s
draw:   rts
; === defined twice
twice:  nop
twice:  nop                     ;! duplicate-symbol
; === exported twice
        .export twice
twice:  nop
; --- again.s
        .export twice
twice:  nop                     ;! duplicate-symbol
; === a define from the command line
; flags: -D LEVEL=3 -D FLAG
        .export LEVEL
        .byte LEVEL, .defined(FLAG), .defined(OTHER), FLAG
;= 03 01 00 00
; === assertions that hold
start:  nop
        .assert start = $1000, error, "moved"
        .assert * - start = 1, lderror
;= EA
; === an assertion that fails at the link
start:  nop
        .assert >start = $20, error, "wrong page"       ;! assertion-failed: wrong page
; === an assertion that warns
start:  nop
        .assert start < 5, warning, "high up"           ;! assertion-warning: high up
;= EA
; === blocks left open or closed twice
        .endproc                ;! unbalanced-block
        .endif                  ;! unbalanced-block
        .scope open             ;! unbalanced-block: .endscope
; === a file of code that two modules include
        .include "code.inc"
; --- second.s
        .include "code.inc"
; --- code.inc
        .export one, two
one:    nop                     ;! duplicate-symbol: both main.s and second.s
two:    rts
