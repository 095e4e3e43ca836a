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

;;; RAM is cleared through a pointer | wt6016 stack=2
reset:  lda #0
        sta pointer
        lda #1
        sta pointer+1
        ldy #$9F
        lda #0
@next:  sta (pointer),y
        dey
        cpy #$FF
        bne @next
        ldx #$9F
        txs
@loop:  sta WDT
        jsr rare
        jmp @loop

;;; RAM is cleared by pushes | wt6014 stack=2
reset:  bit PA_DATA
        bmi @loop
        ldx #$FF
        txs
        lda #0
        ldx #$80
@next:  pha
        dex
        bne @next
        dex
        txs
@loop:  sta WDT
        sta flag
        jsr rare
        jmp @loop

;;; RAM is cleared by a subroutine, short of its return address | wt6014 stack=2
reset:  jsr clear
@loop:  sta WDT
        jmp @loop
clear:  lda #0
        ldx #$7D
@next:  sta $80,x
        dex
        bpl @next
        rts

;;; RAM is tested by a subroutine | wt6014 stack=4
reset:  jsr test
@loop:  sta WDT
        jsr outer
        jmp @loop
outer:  jsr rare
        rts
test:   ldx #$7D
@next:  lda #$55
        sta $80,x
        cmp $80,x
        bne test
        dex
        bpl @next
        rts

;;; the stack is painted | wt6016 stack=4
reset:  ldx #$9F
        txs
        jsr paint
@loop:  sta WDT
        jsr outer
        jmp @loop
outer:  jsr rare
        rts
paint:  ldx #$9D
        lda #$AA
@next:  sta $0100,x
        dex
        bne @next
        rts

;;; RAM is cleared from one below it | wt6014
reset:  ldx #$80
        lda #0
@next:  sta $7F,x
        dex
        bne @next
@loop:  sta WDT
        jsr rare
        jmp @loop

;;; a variable in the stack's page | wt6016
reset:  ldx #$9F
        txs
@loop:  sta WDT
        sta $019C
        bit PA_DATA
        bmi @loop
        jsr outer               ;~ stack-overflow
        jmp @loop
outer:  jsr rare
        rts

;;; an array that a loop fills up to the stack | wt6014
reset:  sta WDT
        bit PA_DATA
        bmi reset
        ldx #15
@next:  lda PC_DATA
        sta $EE,x
        dex
        bpl @next
        jsr outer               ;~ stack-overflow
        jmp reset
outer:  jsr rare
        rts

;;; an array with a masked index that ends in the stack | wt6014
reset:  sta WDT
        bit PA_DATA
        bmi reset
        jsr outer               ;~ stack-overflow
        jmp reset
outer:  lda PC_DATA
        and #15
        tax
        sta $EE,x
        jsr rare
        rts

;;; a variable through the mirror | wt6014
reset:  sta WDT
        bit PA_DATA
        bmi reset
        jsr outer               ;~ stack-overflow
        jmp reset
outer:  sta $01FC
        jsr rare
        rts

;;; S is set on one path only | wt6016
reset:  bit PA_DATA
        bpl :+
        ldx #$9F
        txs
:       jsr rare                ;~ stack-pointer-unset
@loop:  sta WDT
        jmp @loop

;;; S is one too high after a warm start | wt6016
reset:  ldx #$9F
        txs
@loop:  sta WDT
        bit PA_DATA
        bmi @loop
        ldx #$A0
        txs
        php                     ;~ stack-pointer-unset
        plp
        jmp @loop

;;; S is set by way of A | wt6016 stack=2
reset:  lda #$A0
        tax
        dex
        txs
@loop:  sta WDT
        jsr rare
        jmp @loop

;;; S is what a clearing loop leaves | wt6014 stack=2
reset:  lda #0
        ldx #$7F
@next:  sta $80,x
        dex
        bpl @next
        txs
@loop:  sta WDT
        jsr rare
        jmp @loop

;;; S is what a delay leaves | wt6014 stack=2
reset:  ldx #0
@next:  dex
        bne @next
        dex
        txs
@loop:  sta WDT
        jsr rare
        jmp @loop

;;; S is set again in each lap | stack=2
reset:  ldx #CHIP::STACK_TOP
        txs
        sta WDT
        jsr rare
        jmp reset
