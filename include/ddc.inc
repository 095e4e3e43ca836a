; Serves the project's EDID over DDC1 and DDC2B, from INT0.
;
; INT0 may interrupt itself as soon as its cause is cleared, so the handler clears it last.

.ifndef __DDC_INC__
__DDC_INC__ = 1

.include "drivers.inc"
.include "edid.inc"

.assert EDID_SIZE = 128 || EDID_SIZE = 256, error, "DDC2B reaches one extension block at most"

DDC_EDID_ADDRESS = $A0

driver_var ddc_offset, 1                ; of the next byte to send
driver_var ddc_control, 1               ; for DDC_CTRL, which must be written after every byte

.pushseg
.code

; Makes the interface acknowledge the EDID's address. The firmware then sets IEN_D.
; Clobbers A.
.proc ddc_init
        lda #DDC_EDID_ADDRESS | DDC_CTRL::ENACK
        sta ddc_control
        sta DDC_CTRL
        rts
.endproc

; The INT0 handler.
.proc ddc_handler
        pha
        lda DDC_STAT
        bpl ddc1
        and #DDC_STAT::RW | DDC_STAT::START | DDC_STAT::STOP
        beq seek
        and #DDC_STAT::RW | DDC_STAT::STOP
        cmp #DDC_STAT::RW
        bne release
        jsr ddc_next_byte
        sta DDC_DATA
release:
        lda ddc_control
        sta DDC_CTRL
        pla
        rti

seek:   lda DDC_DATA                    ; the EDID is read-only, so every byte written is an offset
        sta ddc_offset
        jmp release

ddc1:   jsr ddc_next_byte
        sta DDC_DATA
        pla
        rti
.endproc

; Out: A = the byte at ddc_offset, which moves on. Keeps X and Y.
.proc ddc_next_byte
        local_var saved_x
        stx saved_x
        lda ddc_offset
        and #EDID_SIZE - 1
        tax
        inc ddc_offset
        lda edid,x
        ldx saved_x
        rts
.endproc

.popseg

.endif
