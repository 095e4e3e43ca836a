; Reads the string tables that wtasm generates, compressed or not.
;
; Include it in one module, after the generated constants (osd_text.inc in a project). Other modules
; need only the constants, which also declare the two routines.
;
;               lda #STR_BRIGHTNESS
;               ldx language
;               jsr osd_string_open
;       next:   jsr osd_string_next
;               bcs done
;               jsr send                ; may change any register
;               jmp next
;       done:
;
;                       ROM     Zero page
;       plain           41      2
;       compressed      72      3 + OSD_PAIR_DEPTH, which is 4 at most
;
; More than 256 strings take 4 more bytes of ROM. Neither routine pushes or calls anything.
; One string is open at a time, so interrupt handlers must leave them alone.

.ifndef __OSD_STRINGS_INC__
__OSD_STRINGS_INC__ = 1

.ifndef OSD_STRING_COUNT
        .fatal "osd_strings.inc needs the generated string constants: include osd_text.inc first"
.endif

.pushseg
.segment "ZEROPAGE"

.proc osd_string_pointer
        .res 2
.endproc

.if OSD_STRINGS_COMPRESSED
; The second halves of the pairs that are being expanded, and how many there are.
.proc osd_string_pending
        .res ::OSD_PAIR_DEPTH
.endproc

.proc osd_string_depth
        .res 1
.endproc
.endif

.segment "CODE"

; Opens a string.
; In:  A = its ID, X = the language; with more than 256 strings, Y = the ID's high byte.
; Clobbers A, X and Y. The decimal flag must be clear.
.proc osd_string_open
.if ::OSD_STRING_COUNT > 256
        sty osd_string_pointer + 1
        asl a
        rol osd_string_pointer + 1      ; leaves the carry clear
        tay
        lda osd_text + OSD_LANGUAGE_COUNT,x
        adc osd_string_pointer + 1
.else
        asl a
        tay
        lda osd_text + OSD_LANGUAGE_COUNT,x
        adc #0                          ; the bit that the shift pushed out
.endif
        sta osd_string_pointer + 1
        lda osd_text,x
        sta osd_string_pointer

        lda (osd_string_pointer),y
        tax
        iny
        lda (osd_string_pointer),y
        sta osd_string_pointer + 1
        stx osd_string_pointer
.if ::OSD_STRINGS_COMPRESSED
        lda #0
        sta osd_string_depth
.endif
        rts
.endproc

; Fetches the next character of the open string.
; Out: carry clear and A = its code; or carry set at the end, however often it is called.
; Clobbers A, X and Y.
.proc osd_string_next
.if ::OSD_STRINGS_COMPRESSED
        ldx osd_string_depth
        beq fetch
        dex
        ldy osd_string_pending,x
        bne expand                      ; always: no pair holds the end mark

fetch:  lda (osd_string_pointer,x)      ; X is 0
        sec
        beq done
        tay
        inc osd_string_pointer
        bne expand
        inc osd_string_pointer + 1

expand: cpy #OSD_FIRST_PAIR
        bcc glyph
        lda osd_dictionary - 1 + OSD_PAIR_COUNT,y
        sta osd_string_pending,x
        inx
        lda osd_dictionary - 1,y
        tay
        bcs expand                      ; always

glyph:  stx osd_string_depth
        lda osd_dictionary - 1,y
.else
        ldy #0
        lda (osd_string_pointer),y
        cmp #OSD_STRING_END
        beq done                        ; with the carry set
        clc
        inc osd_string_pointer
        bne done
        inc osd_string_pointer + 1
.endif
done:   rts
.endproc

.popseg

.endif
