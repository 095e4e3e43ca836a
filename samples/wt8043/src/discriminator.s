; Reads the mode from the WT8043's pins.

        .include "board.inc"
        .include "modes.inc"

        .export discriminator_read

        .code

; Out: A = the mode, or VIDEO_UNKNOWN.
.proc discriminator_read
        local_var port_b
        local_var port_c
        lda PB_DATA
        and #MODE_PORT_B_MASK
        sta port_b
        lda PC_DATA
        and #MODE_PORT_C_MASK
        sta port_c

        ldx #MODE_COUNT - 1
try:    lda port_b
        cmp mode_port_b,x
        bne next
        lda port_c
        cmp mode_port_c,x
        bne next
        txa
        rts

next:   dex
        bpl try
        lda #VIDEO_UNKNOWN
        rts
.endproc
