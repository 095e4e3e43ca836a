; The WT6804's registers and display RAM. A missing chip is not an error: nothing is shown.
;
; To write cells, call osd_begin, then any of i2c_write, osd_fill, osd_print and the routines of
; osd_values.inc, and then i2c_stop.

.ifndef __OSD_INC__
__OSD_INC__ = 1

.include "i2c.inc"
.include "wt6804.inc"

driver_default OSD_DOTS, 774            ; on a line; these keep the PLL in range from 16.8 kHz up
driver_default OSD_OUTPUT_BITS, OSD_OUTPUT::DEFAULT

.assert OSD_DOTS .mod 12 = 6 && OSD_DOTS <= 1530, error, "OSD_DOTS must be 12n + 6, up to 1530"
.assert OSD_OUTPUT_BITS & OSD_OUTPUT::VCO = 0, error, "OSD_OUTPUT_BITS must leave VCO at 0"

.pushseg
.code

; Gives every register its default, which switches the display off.
; Clobbers A and X.
.proc osd_reset
        lda #OSD_ROW_RESET
        ldx #OSD_COLUMN_RESET
        jsr osd_address_cell
        lda #0
        jsr i2c_write
        jmp i2c_stop
.endproc

; Sets the PLL for OSD_DOTS on a line.
; In:  A and X = the low and high byte of the H frequency, in the unit of sync_h_count.
; Clobbers A, X and Y.
.proc osd_set_line
        LOW_BAND_END = 26000000 / ::OSD_DOTS * 1024 / 125000
        MIDDLE_BAND_END = 2 * LOW_BAND_END
        local_var count_low
        sta count_low
        ldy #OSD_OUTPUT_BITS | 1
        cmp #<LOW_BAND_END
        txa
        sbc #>LOW_BAND_END
        bcc found
        iny
        lda count_low
        cmp #<MIDDLE_BAND_END
        txa
        sbc #>MIDDLE_BAND_END
        bcc found
        iny
found:  tya
        ldx #OSD_OUTPUT
        jsr osd_set_register
        lda #OSD_DOTS / 12
        ldx #OSD_HRES
.endproc                                ; falls through

; In:  X = a register, such as OSD_CONTROL; A = its value.
; Clobbers A.
.proc osd_set_register
        pha
        lda #OSD_ROW_REGISTERS
        jsr osd_address_cell
        pla
        jsr i2c_write
        jmp i2c_stop
.endproc

; Opens a run of cells, which must end within its row.
; In:  A = the row + OSD_ROW_CHARACTERS or OSD_ROW_ATTRIBUTES; X = the first column.
; Clobbers A and X.
.proc osd_begin
        pha
        txa
        ora #OSD_COLUMN_RUN
        tax
        pla
.endproc                                ; falls through

; In:  A = the row byte, X = the column byte.
.proc osd_address_cell
        pha
        lda #OSD_ADDRESS
        jsr i2c_start
        pla
        jsr i2c_write
        txa
        jmp i2c_write
.endproc

; Writes A to the next X cells of a run; none if X is 0.
; Clobbers X.
.proc osd_fill
        cpx #0
        beq done
next:   pha
        jsr i2c_write
        pla
        dex
        bne next
done:   rts
.endproc

.popseg

.endif
