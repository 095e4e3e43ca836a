; wt6014 wt6016
main:   lda #DDC_CTRL::ENACK
        sta DDC_CTRL
        lda #INT_CTRL::IEN_D
        sta INT_CTRL
        rts
int0:   lda #$FF                ; here
        sta DDC_DATA
        bit DDC_STAT
        bpl :+
        lda #0
        sta DDC_CTRL            ; right
:       rti
