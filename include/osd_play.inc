; Plays the project's screens to the WT6804.

.ifndef __OSD_PLAY_INC__
__OSD_PLAY_INC__ = 1

.include "osd.inc"
.include "osd_screens.inc"

.if OSD_SCREENS_USE_STRINGS
        .include "osd_print.inc"
.endif

.pushseg
.code

; Draws a screen, in osd_language.
; In:  A and X = the low and high byte of its stream's address, such as osd_screen_menu.
; Clobbers A, X and Y.
.proc osd_play
        local_var stream, 2
        local_var operation
        sta stream
        stx stream + 1
        jsr fetch_operation
        jmp start                       ; as every stream does

next:   jsr fetch_operation
        cmp #OSD_OP_START
        bcs restart
        cmp #OSD_OP_SEND
        bcs send
        cmp #OSD_OP_FILL
        bcs fill
    .if ::OSD_SCREENS_USE_STRINGS
        cmp #OSD_OP_END
        bne text
    .endif
        jmp i2c_stop

restart:
        jsr i2c_stop
start:  lda #OSD_ADDRESS
        jsr i2c_start
send:   jsr fetch
        jsr i2c_write
        dex
        bne send
        beq next                        ; always

fill:   jsr fetch
        jsr osd_fill
        jmp next

    .if ::OSD_SCREENS_USE_STRINGS
text:   cmp #OSD_OP_BY_LANGUAGE
        beq by_language
        jsr fetch
      .if ::OSD_STRING_COUNT > 256
        pha
        jsr fetch
        tay
        pla
      .endif
        ldx osd_language
        jsr osd_string_open
character:
        jsr osd_string_next
        bcs next
        ldx operation                   ; OSD_OP_STRING is 1 and OSD_OP_WIDE_STRING is 2
        jsr osd_fill
        jmp character

by_language:
        ldy osd_language
        lda (stream),y
        jsr i2c_write
        ldx #OSD_LANGUAGE_COUNT
:       jsr fetch
        dex
        bne :-
        beq next                        ; always
    .endif

; Out: A = the operation, X = its count.
fetch_operation:
        jsr fetch
        sta operation
        and #OSD_OP_COUNT
        tax
        lda operation
        rts

; Out: A = the stream's next byte. Keeps X.
fetch:  ldy #0
        lda (stream),y
        inc stream
        bne :+
        inc stream + 1
:       rts
.endproc

.popseg

.endif
