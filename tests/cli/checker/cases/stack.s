;;; a call before S is set | wt6016
reset:  sta WDT
        bit PA_DATA
        bmi reset
        jsr nothing             ;~ stack-pointer-unset
        jsr nothing
        jmp reset
nothing:
        rts

;;; S set as on other 6502s | wt6016
reset:  ldx #$FF
        txs
@loop:  sta WDT
        bit PA_DATA
        bmi @loop
        pha                     ;~ stack-pointer-unset
        pla
        jmp @loop

;;; an interrupt before S is set | wt6016
reset:  sta WDT
        lda #INT_CTRL::IEN_X
        sta INT_CTRL
        cli                     ;~ stack-pointer-unset
@loop:  sta WDT
        jmp @loop

;;; S as it is after reset | wt6014 stack=2
reset:  sta WDT
        jsr nothing
        jmp reset
nothing:
        rts

;;; no stack at all | stack=0
reset:  sta WDT
        jmp reset

;;; one byte too deep for the variables | wt6014
reset:  sta WDT
        bit PA_DATA
        bmi reset
        jsr work                ;~ stack-overflow
        jmp reset
work:   pha
        sta $FD
        pla
        rts

;;; just deep enough for the variables | wt6014 stack=3
reset:  sta WDT
        bit PA_DATA
        bmi reset
        jsr work
        jmp reset
work:   pha
        sta $FC
        pla
        rts

;;; too deep only with the interrupt | wt6014
reset:  lda #INT_CTRL::IEN_X
        sta INT_CTRL
        cli
@loop:  sta WDT
        jsr work                ;~ stack-overflow
        jmp @loop
work:   sta $FB
        rts

;;; into an array that is only reserved | wt6014 image=
reset:  sta WDT
        bit PA_DATA
        bmi reset
        jsr work                ;~ stack-overflow
        jmp reset
work:   rts
        .zeropage
        .res 114

;;; out of RAM | wt6014
reset:  ldx #$82
        txs
@loop:  sta WDT
        bit PA_DATA
        bmi @loop
        pha
        pha
        pha
        pha                     ;~ stack-overflow
        pla
        pla
        pla
        pla
        jmp @loop

;;; a counted loop that pushes too much | wt6016
reset:  ldx #CHIP::STACK_TOP
        txs
@loop:  sta WDT
        bit PA_DATA
        bmi @loop
        jsr work                ;~ stack-overflow
        jmp @loop
work:   ldx #170
:       pha
        dex
        bne :-
        ldx #170
:       pla
        dex
        bne :-
        rts

;;; a main loop that leaks
reset:  ldx #CHIP::STACK_TOP
        txs
@loop:  sta WDT
        bit PA_DATA
        bmi @loop
        pha
        jmp @loop               ;~ stack-overflow

;;; a counted loop that pushes and one that pulls | stack=10
rare:   ldx #7
:       lda buffer,x
        pha
        dex
        bpl :-
        ldx #0
:       pla
        sta buffer,x
        inx
        cpx #8
        bne :-
        rts

;;; both interrupts, and INT0 twice | stack=15
rare:   lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D
        sta INT_CTRL
        cli
        rts
int1:   pha
        php
        plp
        pla
        rti
int0:   pha
        pla
        rti

;;; INT0 is never enabled | stack=6
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
int1:   pha
        pla
        rti
int0:   pha
        pla
        rti

;;; the I flag doesn't hold off INT0 | stack=8
rare:   lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D
        sta INT_CTRL
        rts

;;; the deep call is under SEI | stack=7
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        php
        sei
        jsr first
        plp
        rts
first:  jsr second
second: rts

;;; a handler enables the other | stack=12
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
int1:   pha
        lda #INT_CTRL::IEN_D
        sta INT_CTRL
        pla
        rti

;;; BRK needs no enable | stack=5
rare:   brk
        nop
        rts

;;; a forgotten pull
rare:   pha
        rts                     ;~ stack-unbalanced

;;; an early exit that skips two pulls
rare:   pha
        txa
        pha
        bit flag
        bmi @out
        pla
        tax
        pla
@out:   rts                     ;~ stack-unbalanced

;;; one pull too many
rare:   pla
        rts                     ;~ stack-unbalanced

;;; a handler that ends in RTS
int1:   inc flag
        rts                     ;~ stack-unbalanced

;;; a handler that jumps to a subroutine
int0:   jmp work
work:   rts                     ;~ stack-unbalanced

;;; a subroutine that ends in RTI
rare:   inx
        rti                     ;~ stack-unbalanced

;;; a handler that forgets to pull
int1:   pha
        lda TIMER
        rti                     ;~ stack-unbalanced

;;; S set inside a subroutine
rare:   ldx #CHIP::STACK_TOP
        txs
        rts                     ;~ stack-unbalanced

;;; a push and a pull under the same condition | stack=3
rare:   lda flag
        beq :+
        pha
:       inx
        lda flag
        beq :+
        pla
:       rts

;;; a frame dropped with TXS | stack=5
rare:   tsx
        stx temp
        pha
        pha
        pha
        ldx temp
        txs
        rts

;;; room made and dropped by counting S | stack=4
rare:   tsx
        dex
        dex
        txs
        sta $0101,x
        tsx
        inx
        inx
        txs
        rts

;;; a restart from deep inside | stack=5
rare:   pha
        jsr fatal
        pla
        rts
fatal:  jmp reset

;;; a routine that calls itself
rare:   dex
        beq @done
        jsr rare                ;~ stack-unbounded
@done:  rts

;;; two that call each other
rare:   bit flag
        bmi @done
        jsr other
@done:  rts
other:  jsr rare                ;~ stack-unbounded
        rts

;;; a routine that calls its own tail | stack=4
rare:   jsr @once
@once:  inx
        rts

;;; a handler that lets itself in
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
int1:   cli                     ;~ stack-unbounded
        inc flag
        rti

;;; CLI just before RTI | stack=5
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
int1:   inc flag
        cli
        rti

;;; a computed stack pointer
rare:   ldx value
        txs                     ;~ stack-unbounded
@loop:  sta WDT
        jmp @loop
