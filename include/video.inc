; Mode detection: follows the syncs, and says which mode of the project's table they are.
;
; video_state is the mode's number or a VIDEO_ constant. At the first count that disagrees with it,
; it becomes VIDEO_CHANGING, and stays so until enough counts in a row agree with each other.

.ifndef __VIDEO_INC__
__VIDEO_INC__ = 1

.include "sync.inc"
.include "modes.inc"

; Findings that must repeat the first.
driver_count VIDEO_CONFIRMATIONS, 5, 255

VIDEO_DDC1_V_COUNT = 32                 ; above 1 kHz, VSYNC is the clock of a DDC1 host

driver_var video_state, 1
driver_var video_finding, 1
driver_var video_until_settled, 1

.pushseg
.code

; Clobbers A.
.proc video_init
        lda #VIDEO_CHANGING
        sta video_state
        sta video_finding
        rts
.endproc

; Call it once a tick, after sync_init.
; Out: carry set and A = video_state, if that has just changed.
; Clobbers A and X.
.proc video_poll
        jsr sync_poll
        bcs :+
        rts
:       jsr video_classify
.endproc                                ; falls through

; The same for firmware that finds the mode by itself, as from a WT8043.
; In:  A = a mode's number or a VIDEO_ constant.
; Clobbers A.
.proc video_settle
        cmp video_finding
        beq agrees
        sta video_finding
        lda #VIDEO_CONFIRMATIONS
        sta video_until_settled
        lda #VIDEO_CHANGING
report: cmp video_state
        beq quiet
        sta video_state
        sec
        rts

agrees: cmp video_state
        beq quiet
        dec video_until_settled
        beq report
quiet:  clc
        rts
.endproc

; Out: A = what the latest counts say.
.proc video_classify
        jsr sync_has_h
        lda sync_v_count + 1
        and #>SYNC_MISSING_V
        bcc no_h
        bne no_v
        lda sync_v_count
        cmp #VIDEO_DDC1_V_COUNT
        lda sync_v_count + 1
        sbc #0
        bcc ddc1
        jsr video_find_mode
        txa
        bpl done
        lda #VIDEO_UNKNOWN
done:   rts

no_h:   bne no_sync
        lda #VIDEO_NO_H
        rts
no_sync:
        lda #VIDEO_NO_SYNC
        rts
no_v:   lda #VIDEO_NO_V
        rts
ddc1:   lda #VIDEO_CHANGING
        rts
.endproc

; Stores the top eight bits of a ten-bit count.
.macro video_top_byte count, top
        lda count
        sta top
        lda count + 1
        lsr a
        ror top
        lsr a
        ror top
.endmacro

; Out: X = the mode, or $FF.
.proc video_find_mode
    .if ::MODE_BITS = 10
        h_count = sync_h_count
        v_count = sync_v_count
    .else
        local_var h_count
        local_var v_count
        lda sync_h_count + 1
        ora sync_v_count + 1
        ldx #$FF
        cmp #>1024
        bcc :+
        rts                             ; an overflow
:       video_top_byte sync_h_count, h_count
        video_top_byte sync_v_count, v_count
    .endif

    .if ::SYNC_SEPARATES
        lda sync_composite
        beq separate
        find_mode h_count, v_count      ; composite sync has no polarities to go by
        rts
    .endif
separate:
        find_mode h_count, v_count, sync_status
        rts
.endproc

.popseg

.endif
