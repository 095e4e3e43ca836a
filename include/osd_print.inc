; Writes the project's strings, compressed or not, to the WT6804.

.ifndef __OSD_PRINT_INC__
__OSD_PRINT_INC__ = 1

.include "osd.inc"
.include "osd_font.inc"
.include "osd_text.inc"
.include "osd_strings.inc"

driver_var osd_language, 1              ; a LANG_ constant

.pushseg
.code

; Writes a string to the next cells of a run.
; In:  A = its ID, and with more than 256 strings Y = the ID's high byte;
;      X = a width to fill up with spaces, or 0.
; Clobbers A, X and Y.
.proc osd_print
        local_var cells_left
        stx cells_left
        ldx osd_language
        jsr osd_string_open
next:   jsr osd_string_next
        bcs pad
        jsr i2c_write
        dec cells_left
        jmp next

pad:    ldx cells_left
        bmi done
    .ifdef ::GLYPH_SPACE
        lda #GLYPH_SPACE
    .else
        lda #0                          ; what a cleared cell holds
    .endif
        jmp osd_fill
done:   rts
.endproc

.popseg

.endif
