;;; split tables and RTS | stack=6
rare:   ldx value
        lda high,x
        pha
        lda low,x
        pha
        rts
low:    .lobytes first-1, second-1, third-1
high:   .hibytes first-1, second-1, third-1
first:  rts
second: jsr @deeper
        rts
@deeper:
        jsr first
        rts
third:  rts

;;; a fault in the last entry of split tables
rare:   ldx value
        lda low,x
        sta pointer
        lda high,x
        sta pointer+1
        jmp (pointer)
first:  rts
second: lda WDT                 ;~ read-write-only
        rts
low:    .lobytes first, second
high:   .hibytes first, second

;;; a table of words with a checked index | stack=4
rare:   lda value
        cmp #3
        bcs first
        asl a
        tax
        lda table,x
        sta pointer
        lda table+1,x
        sta pointer+1
        jmp (pointer)
table:  .word first, first, second, $1234
first:  rts
second: jsr first
        rts

;;; a table of words read with INY | stack=4
rare:   lda value
        asl a
        tay
        lda table,y
        sta pointer
        iny
        lda table,y
        sta pointer+1
        jmp (pointer)
table:  .word first, second
first:  rts
second: jsr first
        rts

;;; a table of words with an index that is kept doubled | stack=5
rare:   ldx value
        lda table+1,x
        pha
        lda table,x
        pha
        rts
table:  .word first-1, first-1, second-1
first:  rts
second: php
        jsr first
        plp
        rts

;;; a search that picks the entry | stack=5
rare:   ldx #2
@next:  lda keys,x
        cmp value
        beq @found
        dex
        bpl @next
        rts
@found: lda high,x
        pha
        lda low,x
        pha
        rts
keys:   .byte $10, $12, $16
low:    .lobytes first-1, first-1, second-1
high:   .hibytes first-1, first-1, second-1
first:  rts
second: php
        jsr first
        plp
        rts

;;; an index that counts from 1 | stack=5
rare:   ldx value
        beq first
        lda high-1,x
        pha
        lda low-1,x
        pha
        rts
low:    .lobytes first-1, second-1
high:   .hibytes first-1, second-1
first:  rts
second: php
        jsr first
        plp
        rts

;;; records with an address in each | source-only stack=5
rare:   ldx value
        lda menu+1,x
        sta pointer
        lda menu+2,x
        sta pointer+1
        jmp (pointer)
menu:   .byte 1
        .word first
        .byte 2
        .word second
first:  rts
second: php
        jsr first
        plp
        rts

;;; a call through a helper | stack=7
rare:   ldx value
        lda low,x
        sta pointer
        lda high,x
        sta pointer+1
        jsr call
        rts
call:   jmp (pointer)
low:    .lobytes first, second
high:   .hibytes first, second
first:  rts
second: php
        jsr first
        plp
        rts

;;; a state machine in a pointer | stack=5
rare:   bit flag
        bmi @run
        lda #<first
        ldx #>first
        jmp become
@run:   jmp (pointer)
first:  lda #<second
        ldx #>second
become: sta pointer
        stx pointer+1
        rts
second: lda #<third
        sta pointer
        lda #>third
        sta pointer+1
        rts
third:  php
        jsr @deeper
        plp
@deeper:
        rts

;;; a jump that can't be worked out
rare:   lda PC_DATA
        sta pointer
        lda PA_DATA
        sta pointer+1
        jmp (pointer)           ;~ stack-unbounded

;;; the same jump with its targets stated | stack=4 image=stack-unbounded
rare:   lda PC_DATA
        sta pointer
        lda PA_DATA
        sta pointer+1
        jmp (pointer)           ; wtasm: targets(first, second)
first:  rts
second: jsr first
        rts

;;; an RTS that jumps to what can't be worked out
rare:   lda PC_DATA
        pha
        lda PA_DATA
        pha
        rts                     ;~ stack-unbounded

;;; a table of JMPs | stack=4
rare:   lda value
        and #3
        asl a
        asl a
        adc #<jumps
        sta pointer
        lda #>jumps
        adc #0
        sta pointer+1
        jmp (pointer)
jumps:  jmp first
        nop
        jmp first
        nop
        jmp first
        nop
        jmp second
first:  rts
second: jsr first
        rts

;;; five addresses that meet before the jump | stack=4
rare:   ldx value
        dex
        beq @one
        dex
        beq @two
        dex
        beq @three
        dex
        beq @four
        lda #<first
        ldy #>first
        bne @go
@one:   lda #<second
        ldy #>second
        bne @go
@two:   lda #<third
        ldy #>third
        bne @go
@three: lda #<fourth
        ldy #>fourth
        bne @go
@four:  lda #<fifth
        ldy #>fifth
@go:    sta pointer
        sty pointer+1
        jmp (pointer)
first:  inx
second: inx
third:  inx
fourth: rts
fifth:  jsr first
        rts

;;; a hook that is set at the start and called by a handler | stack=7
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #<first
        sta pointer
        lda #>first
        sta pointer+1
        lda #INT_CTRL::IEN_X
        sta INT_CTRL
        cli
@loop:  sta WDT
        bit PA_DATA
        bmi @loop
        sei
        lda #>second
        sta pointer+1
        lda #<second
        sta pointer
        cli
        jmp @loop
int1:   jsr call
        rti
call:   jmp (pointer)
second: jsr first
first:  rts

;;; a table read through a pointer | stack=4
rare:   lda #<table
        sta buffer
        lda #>table
        sta buffer+1
        lda value
        and #1
        asl a
        tay
        lda (buffer),y
        sta pointer
        iny
        lda (buffer),y
        sta pointer+1
        jmp (pointer)
table:  .word first, second
second: jsr first
first:  rts

;;; a dispatcher that is given its table | stack=6
rare:   lda #<keys
        ldx #>keys
        jsr dispatch
        lda #<modes
        ldx #>modes
dispatch:
        sta buffer
        stx buffer+1
        lda value
        asl a
        tay
        lda (buffer),y
        sta pointer
        iny
        lda (buffer),y
        sta pointer+1
        jmp (pointer)
keys:   .word first, second
modes:  .word second, first, first
second: jsr first
first:  rts

;;; a table behind the call | stack=4
rare:   lda value
        jsr switch
        .word first, second
switch: asl a
        tay
        pla
        sta buffer
        pla
        sta buffer+1
        iny
        lda (buffer),y
        sta pointer
        iny
        lda (buffer),y
        sta pointer+1
        jmp (pointer)
second: jsr first
first:  rts

;;; a command table that ends in zero | stack=4
rare:   ldx #0
@next:  lda table,x
        beq @none
        cmp value
        beq @found
        inx
        inx
        inx
        bne @next
@none:  rts
@found: lda table+2,x
        pha
        lda table+1,x
        pha
        rts
table:  .byte 1
        .word first-1
        .byte 3
        .word first-1
        .byte $F3
        .word second-1
        .byte 0
second: jsr first
first:  rts

;;; records picked by three times an index | stack=4
rare:   lda value
        asl a
        adc value
        tax
        lda table+1,x
        sta pointer
        lda table+2,x
        sta pointer+1
        jmp (pointer)
table:  .byte 1
        .word first
        .byte 3
        .word first
        .byte $F3
        .word second
second: jsr first
first:  rts

;;; records of four bytes | stack=4
rare:   lda value
        asl a
        asl a
        tax
        lda table+2,x
        sta pointer
        lda table+3,x
        sta pointer+1
        jmp (pointer)
table:  .byte 1, 2
        .word first
        .byte 3, 4
        .word first
        .byte 5, 6
        .word second
second: jsr first
first:  rts

;;; an index made from a key code | stack=4
rare:   lda value
        sec
        sbc #$30
        cmp #2
        bcs first
        tay
        lda high,y
        pha
        lda low,y
        pha
        rts
high:   .hibytes first-1, second-1
low:    .lobytes first-1, second-1
second: jsr first
first:  rts

;;; a range check before the base is taken off | stack=4
rare:   ldx value
        cpx #$30
        bcc first
        cpx #$32
        bcs first
        lda high-$30,x
        pha
        lda low-$30,x
        pha
        rts
high:   .hibytes first-1, second-1
low:    .lobytes first-1, second-1
second: jsr first
first:  rts

;;; a base that is taken off with no check | source-only
rare:   ldx value
        lda high-$10,x
        pha
        lda low-$10,x
        pha
        rts                     ;~ stack-unbounded
pad:    .res 20, $EA
high:   .hibytes first-1, second-1
low:    .lobytes first-1, second-1
second: jsr first
first:  rts

;;; an argument is loaded between the pushes and the RTS | stack=4
rare:   ldx value
        lda high,x
        pha
        lda low,x
        pha
        lda temp
        ldx #0
        rts
low:    .lobytes first-1, second-1
high:   .hibytes first-1, second-1
second: jsr first
first:  rts

;;; a return address pushed by hand | stack=6
rare:   lda #>(back-1)
        pha
        lda #<(back-1)
        pha
        ldx value
        lda low,x
        sta pointer
        lda high,x
        sta pointer+1
        jmp (pointer)
back:   lda WDT                 ;~ read-write-only
        rts
low:    .lobytes first, second
high:   .hibytes first, second
second: jsr first
first:  rts

;;; a jump by RTI | stack=5
rare:   ldx value
        lda high,x
        pha
        lda low,x
        pha
        php
        rti
low:    .lobytes first, second
high:   .hibytes first, second
second: jsr first
first:  rts

;;; a handler that dispatches on its cause | int1=some
int1:   pha
        txa
        pha
        lda INT_STAT
        and #$06
        tax
        lda table,x
        sta pointer
        lda table+1,x
        sta pointer+1
        jmp (pointer)
table:  .word leave, tick, leave, tick
tick:   lda TIMER
leave:  pla
        tax
        pla
        rti

;;; a handler that dispatches by RTS | int0=some
int0:   pha
        txa
        pha
        ldx value
        lda high,x
        pha
        lda low,x
        pha
        rts
low:    .lobytes leave-1, send-1
high:   .hibytes leave-1, send-1
send:   sta DDC_DATA
        inc value
leave:  pla
        tax
        pla
        rti

;;; one case of a handler forgets X
int0:   pha
        txa
        pha
        ldx value
        lda high,x
        pha
        lda low,x
        pha
        rts
low:    .lobytes leave-1, send-1
high:   .hibytes leave-1, send-1
send:   pla
        pla
        rti                     ;~ handler-clobbers
leave:  pla
        tax
        pla
        rti

;;; a state machine that is the main loop | stack=2
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta value
main:   sta WDT
        ldx value
        lda low,x
        sta pointer
        lda high,x
        sta pointer+1
        jmp (pointer)
idle:   bit PA_DATA
        bmi main
        inc value
        jmp main
busy:   jsr rare
        lda #2
        sta value
        jmp main
broken: lda WDT                 ;~ read-write-only
        jmp main
low:    .lobytes idle, busy, broken
high:   .hibytes idle, busy, broken

;;; every task of a table in turn | stack=6
rare:   ldx #0
@next:  stx value
        jsr run
        ldx value
        inx
        inx
        cpx #6
        bne @next
        rts
run:    lda table+1,x
        pha
        lda table,x
        pha
        rts
table:  .word first-1, first-1, second-1
second: jsr first
first:  rts

;;; a table at the start of ROM that counts from 1 | wt6014 source-only
rare:   ldx #1
        lda levels-1,x
        sta DA0                 ;~ pwm-zero
        rts
        .org $F000
levels: .byte 0, 1

;;; a label inside a jump table | stack=4
rare:   ldx value
        lda table,x
        sta pointer
        lda table+1,x
        sta pointer+1
        jmp (pointer)
table:  .word first, first
more:   .word second
second: jsr first
first:  rts

;;; a label inside a table with a checked index | stack=4
rare:   lda value
        cmp #3
        bcs first
        asl a
        tax
        lda table,x
        sta pointer
        lda table+1,x
        sta pointer+1
        jmp (pointer)
table:  .word first, first
more:   .word second
second: jsr first
first:  rts

;;; a mask that is wider than its table | stack=4
rare:   lda value
        and #3
        tax
        lda low,x
        sta pointer
        lda high,x
        sta pointer+1
        jmp (pointer)
low:    .lobytes first, first, second
high:   .hibytes first, first, second
second: jsr first
first:  rts

;;; a mask that is wider than its table of words | stack=4
rare:   lda value
        and #7
        asl a
        tax
        lda table,x
        sta pointer
        lda table+1,x
        sta pointer+1
        jmp (pointer)
table:  .word first, first, second
second: jsr first
first:  rts

;;; an entry that leads to a 65C02 instruction
rare:   lda value
        and #1
        tax
        lda low,x
        sta pointer
        lda high,x
        sta pointer+1
        jmp (pointer)
low:    .lobytes first, second
high:   .hibytes first, second
first:  rts
second: nop
        .byte $1A               ;~ illegal-opcode
        rts

;;; a routine that calls itself by way of a table
rare:   ldx value
        lda high,x
        pha
        lda low,x
        pha
        rts
low:    .lobytes first-1, second-1
high:   .hibytes first-1, second-1
first:  rts
second: jsr rare                ;~ stack-unbounded
        rts

;;; a dispatcher that is called again with a known index | stack=6
rare:   ldx #1
        jsr run
        rts
run:    lda low,x
        sta pointer
        lda high,x
        sta pointer+1
        jmp (pointer)
low:    .lobytes first, second
high:   .hibytes first, second
first:  rts
second: ldx #0
        jsr run
        rts

;;; one helper for two levels of calls | stack=6
rare:   lda #<first
        sta pointer
        lda #>first
        sta pointer+1
        jsr call
        rts
call:   jmp (pointer)
first:  lda #<second
        sta pointer
        lda #>second
        sta pointer+1
        jsr call
        rts
second: rts

;;; one helper for a table and the table below it | stack=6
rare:   lda value
        and #1
        tax
        lda low,x
        sta pointer
        lda high,x
        sta pointer+1
        jsr call
        rts
call:   jmp (pointer)
first:  lda flag
        and #1
        tax
        lda low2,x
        sta pointer
        lda high2,x
        sta pointer+1
        jsr call
        rts
second: inx
third:  rts
low:    .lobytes first, second
high:   .hibytes first, second
low2:   .lobytes second, third
high2:  .hibytes second, third

;;; a handler address that is three calls away | stack=10
rare:   lda #<work
        ldx #>work
        jsr first
        rts
first:  jsr second
        rts
second: jsr third
        rts
third:  jsr call
        rts
call:   sta pointer
        stx pointer+1
        jmp (pointer)
work:   rts

;;; a hook that is copied from ROM, and replaced later | stack=6
reset:  ldx #CHIP::STACK_TOP
        txs
        ldx #1
:       lda hooks,x
        sta pointer,x
        dex
        bpl :-
@loop:  sta WDT
        jsr call
        jsr change
        jmp @loop
call:   jmp (pointer)
change: bit PA_DATA
        bmi first
        lda #<first
        sta pointer
        lda #>first
        sta pointer+1
first:  rts
second: jsr @deeper
        rts
@deeper:
        jsr first
        rts
hooks:  .word second

;;; a hook whose low byte alone is changed
rare:   bit flag
        bmi @run
        bvs @low
        lda #<first
        sta pointer
        lda #>first
        sta pointer+1
        rts
@low:   lda #<second
        sta pointer
        rts
@run:   jmp (pointer)           ;~ stack-unbounded
second: jsr first
first:  rts

;;; a hook that is set from a table of words by a subroutine | stack=6
rare:   bit flag
        bmi @run
        lda value
        asl a
        tay
        jsr choose
        rts
@run:   jmp (pointer)
choose: lda table,y
        sta pointer
        lda table+1,y
        sta pointer+1
        rts
table:  .word first, second
second: jsr @deeper
        rts
@deeper:
        jsr first
first:  rts

;;; a table of big-endian words | stack=4
rare:   lda value
        asl a
        tax
        lda table,x
        pha
        inx
        lda table,x
        pha
        rts
table:  .dbyt first-1, second-1
second: jsr first
first:  rts

;;; two tables side by side, one of which leads to the other | stack=4
rare:   ldx value
        lda keys+1,x
        pha
        lda keys,x
        pha
        rts
keys:   .word first-1, second-1
modes:  .word rare2-1, first-1
second: ldx flag
        lda modes+1,x
        pha
        lda modes,x
        pha
        rts
rare2:  inx
first:  rts
