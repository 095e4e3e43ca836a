; === parameters and locals
        .macro add16 target, amount
          .local done
          lda target
          adc #amount
          bcc done
          inc target+1
done:   .endmacro
        add16 $10, 1
        add16 $2000, 2+3
;= A5 10 69 01 90 02 E6 11 AD 00 20 69 05 90 03 EE 01 20
; === missing arguments
        .macro list first, second, third
          .byte .paramcount, .blank({second})
          .ifnblank third
            .byte third
          .endif
        .endmacro
        list
        list 1
        list 1,
        list 1, , 3
;= 00 01 01 01 02 01 03 01 03
; === recursion
        .macro push one, two, three
          .ifblank one
            .exitmacro
          .endif
          lda #one
          pha
          push two, three
        .endmacro
        push 1, 2, 3
;= A9 01 48 A9 02 48 A9 03 48
; === braces hold an argument together
        .macro copy from, to
          lda from
          sta to
        .endmacro
        copy {($10),y}, {$200,x}
;= B1 10 9D 00 02
; === token functions
        .macro load source
          .if .match(.left(1, {source}), #)
            lda #<(.right(.tcount({source})-1, {source}))
            ldx #>(.mid(1, .tcount({source})-1, {source}))
          .elseif .xmatch({source}, ax)
            nop
          .else
            lda source
            ldx 1+(source)
          .endif
        .endmacro
        load #$1234+1
        load ax
        load $10
        .byte .match(abc, def), .xmatch(abc, def), .match(1, "a"), .xmatch({1,2}, {1,2}), .tcount({a,x})
;= A9 35 A2 12 EA A5 10 A6 11 01 00 00 01 03
; === string functions
        .macro named name, number
.ident(.concat("entry_", .string(name))): .byte .string(number)
.ident(.sprintf("%s_%d", .string(name), number)) = number
        .endmacro
        named red, 7
        .word entry_red, red_7
        .byte .sprintf("%04X %x %3d|%-3d|%c %o %u %%", 255, 255, 5, 5, 65, 8, 9), .concat("a", "b", "c")
;= 37 00 10 07 00 30 30 46 46 20 66 66 20 20 20 35 7C 35 20 20 7C 41 20 31 30 20 39 20 25 61 62 63
; === define
        .define LIMIT 2+3
        .define TWICE(value) (value)*2
        .define PAIR 1, 2
        .define OPCODE lda
        .byte LIMIT*2, TWICE 1+2
        .byte PAIR
        OPCODE #LIMIT
        .undefine LIMIT
LIMIT = 9
        .byte LIMIT
;= 08 06 01 02 A9 05 09
; === defines that use defines
        .define SUM(first, second) first+second
        .define ONE 1
        .byte SUM ONE, {SUM 2, 3}
;= 06
; === repeat
        .repeat 3, row
          .repeat row+1, column
            .byte row*16+column
          .endrepeat
        .endrepeat
        .repeat 0
          brk
        .endrep
        .repeat .strlen("abc"), index
          .byte .strat("abc", index) ^ $55
        .endrepeat
;= 00 10 11 20 21 22 34 37 36
; === conditionals
KNOWN = 1
        .if 0
          .byte 1
          .if 1
            not even a statement
          .endif
        .elseif KNOWN
          .byte 2
        .else
          .byte 3
        .endif
        .ifdef KNOWN
          .byte 4
        .endif
        .ifndef UNKNOWN
          .byte 5
        .endif
        .ifconst KNOWN+1
          .byte 6
        .endif
        .ifnconst later
          .byte 7
        .endif
        .ifref later
          .byte 8
        .endif
        .ifnref unused
          .byte 9
        .endif
        .ifp02
          .byte 10
        .endif
        .ifpc02
          .byte 11
        .endif
later:
;= 02 04 05 06 07 08 09 0A
; === a macro is deleted and defined again
        .macro one
          .byte 1
        .endmacro
        one
        .byte .definedmacro(one)
        .delmacro one
        .byte .definedmacro(one)
        .mac one
          .byte 2
        .endmac
        one
;= 01 01 00 02
; === the generic package
        .macpack generic
start:  add #1
        add $10,x
        sub $1234
        bge start
        blt start
        bgt start
        ble start
        bnz start
        bze start
;= 18 69 01 18 75 10 38 ED 34 12 B0 F4 90 F2 F0 02 B0 EE F0 EC 90 EA D0 E8 F0 E6
; === the long branch package
        .macpack longbranch
start:  jeq start
        jne ahead
        .res 130, $EA
        jcs start
        jmi start
        jpl ahead
ahead:  jcc ahead
        jvs ahead
        jvc ahead
;= F0 FE F0 03 4C 98 10 130*EA 90 03 4C 00 10 10 03 4C 00 10 30 03 4C 98 10 90 FE 70 FC 50 FA
; === the cpu package
        .macpack cpu
        .word .cpu, CPU_6502, CPU_65C02, CPU_ISET_65SC02, CPU_65816
        .byte (.cpu .bitand CPU_ISET_65SC02) <> 0
;= 02 00 02 00 1A 00 08 00 2A 00 00
; === too many arguments
        .macro one value
        .endmacro
        one 1, 2                ;! bad-argument: braces
; === an error inside a macro
        .macro store value
          lda #value
          stq $10               ;! unknown-instruction
        .endmacro
        store 1
; === a macro that never ends
        .macro open             ;! unbalanced-block: .endmacro
          nop
