; Writes bars and numbers to the next cells of a run on the WT6804.
;
; A routine exists only if the project's font has its characters.

.ifndef __OSD_VALUES_INC__
__OSD_VALUES_INC__ = 1

.include "osd.inc"
.include "osd_font.inc"

.pushseg
.code

.if .defined(GLYPH_BAR_0) && .defined(GLYPH_BAR_4)

; Writes a bar, filled to the nearest quarter of a cell.
; In:  A = a value, up to Y = the value of a full bar; X = 1 to 30 cells.
; Clobbers A, X and Y.
.proc osd_write_bar
        QUARTERS = 4
        local_var value
        local_var full
        local_var cells
        sta value
        sty full
        stx cells

        txa                             ; Y = value * cells * 4 / full, by adding and subtracting
        asl a
        asl a
        tax
        tya
        lsr a
        ldy #0
add:    clc
        adc value
        bcs subtract
        cmp full
        bcc added
subtract:
        sbc full
        iny
added:  dex
        bne add

cell:   tya
        tax
        sec
        sbc #QUARTERS
        ldy #0
        bcc :+
        tay
        ldx #QUARTERS
:       lda glyphs,x
        jsr i2c_write
        dec cells
        bne cell
        rts

        .rodata
glyphs: .byte GLYPH_BAR_0, GLYPH_BAR_1, GLYPH_BAR_2, GLYPH_BAR_3, GLYPH_BAR_4
        .code
.endproc

.endif

.if .defined(GLYPH_ZERO) && .defined(GLYPH_U0039) && .defined(GLYPH_SPACE)

.assert GLYPH_U0039 = GLYPH_ZERO + 9, error, "the font's ten digits must have consecutive codes"

; Writes a number in decimal, aligned to the right. One that is too large shows as nines.
; In:  A and X = its low and high byte; Y = 1 to 5 cells.
; Clobbers A, X and Y.
.proc osd_write_number
        clc
        jmp osd_write_digits
.endproc

.ifdef GLYPH_U002E
; The same for a number of tenths. Y = 2 to 5 digits, and the point takes one more cell.
.proc osd_write_tenths
        sec
.endproc                                ; falls through
.endif

; In: the carry says whether the last digit is a decimal.
.proc osd_write_digits
        local_var rest, 2
        local_var decimals
        local_var has_begun
        sta rest
        stx rest + 1
        lda #0
        sta has_begun
        rol a
        sta decimals

place:  dey
        ldx #0
count:  lda rest
        cmp powers_low,y
        lda rest + 1
        sbc powers_high,y
        bcc counted
        sta rest + 1
        lda rest
        sbc powers_low,y
        sta rest
        inx
        cpx #9
        bne count

counted:
        txa
        ora has_begun
        sta has_begun
        bne digit
        lda #GLYPH_SPACE
        cpy decimals
        beq digit
        bcs write                       ; a leading zero
digit:
    .ifdef ::GLYPH_U002E
        cpy decimals
        bcs :+
        lda #GLYPH_U002E
        jsr i2c_write
    .endif
:       txa
        clc
        adc #GLYPH_ZERO
write:  jsr i2c_write
        tya
        bne place
        rts

        .rodata
powers_low:
        .lobytes 1, 10, 100, 1000, 10000
powers_high:
        .hibytes 1, 10, 100, 1000, 10000
        .code
.endproc

.endif

.popseg

.endif
