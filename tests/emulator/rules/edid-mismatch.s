; wt6014 wt6016: with the packed EDID
main:   jsr serve_ddc
        lda #0
        sta DDC_CTRL            ; wrong
        rts
        .include "ddc.inc"
