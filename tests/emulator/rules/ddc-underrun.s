; wt6014 wt6016: at 25 kHz a byte lasts 1,440 cycles
main:   lda #INT_CTRL::IEN_D
        sta INT_CTRL
        rts
int0:
        ldx #145                ; wrong, here
        ldx #140                ; right
:       bit DDC_STAT
        nop
        dex
        bne :-
        bit DDC_STAT
        bmi :+
        lda #$FF
        sta DDC_DATA
        rti
:       lda #0
        sta DDC_CTRL
        rti
