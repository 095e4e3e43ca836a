; The firmware's side of DDC/CI: feature $10 has 16 bits, and feature $02 is momentary.

        .include "drivers.inc"

        .zeropage
set_code:       .res 1
set_value:      .res 2
saves:          .res 1

        .code

.proc ddc_ci_on_get
        cmp #$02
        beq momentary
        cmp #$10
        sec
        bne done
        lda set_value
        sta ddc_ci_value
        lda set_value + 1
        sta ddc_ci_value_high
        lda #100
        sta ddc_ci_maximum
        lda set_value + 1
        sta ddc_ci_maximum_high
        clc
done:   rts

momentary:
        inc ddc_ci_type
        clc
        rts
.endproc

.proc ddc_ci_on_set
        sta set_code
        lda ddc_ci_value
        sta set_value
        lda ddc_ci_value_high
        sta set_value + 1
        rts
.endproc

.proc ddc_ci_on_save
        inc saves
        rts
.endproc

        .rodata

; 288 characters: more than a page, and a whole number of fragments.
.proc ddc_ci_capabilities
    .repeat 72, number
        .byte .sprintf("%03d ", number)
    .endrepeat
        .byte 0
.endproc
