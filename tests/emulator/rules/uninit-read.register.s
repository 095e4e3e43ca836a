; wt6016
main:   lda #ADC_CTRL::ENAD0
        sta ADC_CTRL
        ldy #8
@wait:  ldx #0
:       dex
        bne :-
        dey
        bne @wait
        lda ADC_DATA            ; here
        and #$F0                ; wrong
        and #$0F                ; right
        beq :+
:       rts
