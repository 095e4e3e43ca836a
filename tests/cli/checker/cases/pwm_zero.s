;;; a constant
rare:   lda #0
        sta DA3                 ;~ pwm-zero
        rts

;;; through a register and a variable
rare:   ldx #1
        dex
        stx temp
        ldy temp
        sty DA13                ;~ pwm-zero
        rts

;;; on one of two paths
rare:   lda #0
        bit flag
        bmi @set
        lda #$40
@set:   sta DA0                 ;~ pwm-zero
        rts

;;; as an argument, reported once
rare:   lda #5
        jsr set
        lda #0
        jsr set
        lda #0
        jmp set
set:    sta DA1                 ;~ pwm-zero
        rts

;;; as a result
rare:   jsr level
        sta DA1                 ;~ pwm-zero
        rts
level:  lda value
        sec
        sbc #8
        bcs @done
        lda #0
@done:  rts

;;; in a counted loop
rare:   lda #0
        ldx #13
@next:  sta DA0,x               ;~ pwm-zero
        dex
        bpl @next
        rts

;;; from the middle of a table
rare:   ldx #3
@next:  lda presets,x
        sta DA0,x               ;~ pwm-zero
        dex
        bpl @next
        rts
presets:
        .byte $80, $00, $20, $10

;;; from a table with a masked index
rare:   lda PC_DATA
        and #3
        tay
        lda presets,y
        sta DA2                 ;~ pwm-zero
        rts
presets:
        .byte $80, $40, $00, $10

;;; in the last lap of a fade
rare:   ldx #40
@next:  stx DA0                 ;~ pwm-zero
        dex
        bpl @next
        rts

;;; through a pointer
rare:   lda #0
        sta pointer
        sta pointer+1
        ldy #4
        sta (pointer),y         ;~ pwm-zero
        rts

;;; through the mirror | wt6014
rare:   lda #0
        sta $0102               ;~ pwm-zero
        rts

;;; after a test for zero that goes the wrong way
rare:   lda value
        bne @done
        sta DA0                 ;~ pwm-zero
@done:  rts

;;; in a handler
int1:   pha
        lda #0
        sta DA5                 ;~ pwm-zero
        pla
        rti

;;; a fade that stops at 1
rare:   ldx #40
@next:  stx DA0
        dex
        bne @next
        rts

;;; a clamp
rare:   lda #0
        jsr set
        rts
set:    cmp #0
        bne @store
        lda #1
@store: sta DA0
        rts

;;; a table that ends in zero
rare:   ldx #0
@next:  lda presets,x
        beq @done
        sta DA0,x
        inx
        bne @next
@done:  rts
presets:
        .byte $80, $40, $20, 0

;;; pairs of register and value
rare:   ldy #4
@next:  ldx pairs,y
        lda pairs+1,y
        sta 0,x
        dey
        dey
        bpl @next
        rts
pairs:  .byte DA0, $80, PC_OE, 0, INT_CTRL, 0

;;; zero only with the carry that says so
rare:   jsr find
        bcs @none
        sta DA0
@none:  rts
find:   lda PC_DATA
        bmi @fail
        lda #9
        clc
        rts
@fail:  lda #0
        sec
        rts

;;; zero only for an argument that is never given
rare:   ldx #2
        jsr look_up
        sta DA0
        rts
look_up:
        cpx #3
        bcs @none
        lda presets,x
        ldx #0
        rts
@none:  lda #0
        rts
presets:
        .byte 1, 2, 3

;;; two tests of the same thing
rare:   ldx #0
        lda flag
        and value
        beq :+
        ldx #7
:       lda flag
        and value
        beq :+
        stx DA0
:       rts

;;; a variable that a handler changes
rare:   lda #0
        sta value
@wait:  bit flag
        bpl @wait
        lda value
        sta DA0
        rts
int1:   inc value
        rti

;;; zero through an unknown index into the zero page
rare:   ldx value
        lda #0
        sta 0,x
        sta 1,x
        rts
