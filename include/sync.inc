; Reads the SYNC processor, which measures V and H in turn. It polls INT_STAT, which clears EXT.

.ifndef __SYNC_INC__
__SYNC_INC__ = 1

.include "drivers.inc"

; For SYNC_CTRL, which can't be read back. By default HSO and VSO are positive.
driver_default SYNC_CONTROL_BITS, SYNC_CTRL::HOP | SYNC_CTRL::VOP

; Whether to try the separator when there is H but no V.
.ifdef SYNC_CTRL::COMPOSITE
        driver_default SYNC_SEPARATES, 1
.else
        driver_default SYNC_SEPARATES, 0
    .if SYNC_SEPARATES
        .fatal "this chip has no sync separator: leave SYNC_SEPARATES undefined"
    .endif
.endif

SYNC_FEWEST_H  = 8                      ; fewer pulses than these, under 1 kHz, are no H sync
SYNC_MISSING_V = 2048                   ; the count has overflowed twice

; The counts go on past ten bits: OVF1 adds 1024, and OVF2 adds 2048.
driver_var sync_h_count, 2              ; the frequency over 122.07 Hz
driver_var sync_v_count, 2              ; 31,250 Hz over the frequency
driver_var sync_status, 1               ; SYNC_STAT at the latest count, for its polarities
driver_var sync_composite, 1            ; not 0 while the separator is on

.pushseg
.code

; Clobbers A.
.proc sync_init
        lda #SYNC_CONTROL_BITS
        sta SYNC_CTRL
        rts
.endproc

; Takes a count if one is ready, and then sets the carry.
; Clobbers A and X.
.proc sync_poll
        local_var high
        lda INT_STAT
        and #INT_STAT::FRDY
        clc
        beq done
        lda SYNC_STAT                   ; first, since reading the count starts the next
        sta sync_status
        and #SYNC_STAT::OVF2 | SYNC_STAT::OVF1
        lsr a
        lsr a
        sta high
        lda SYNC_COUNT
        asl a
        rol high
        asl a
        rol high
        eor sync_status                 ; takes F1 and F0 from there
        and #<~(SYNC_STAT::F1 | SYNC_STAT::F0)
        eor sync_status
        ldx high

        bit sync_status
        bmi is_h
        sta sync_v_count
        stx sync_v_count + 1
        sec
done:   rts

is_h:   sta sync_h_count
        stx sync_h_count + 1
    .if ::SYNC_SEPARATES
        jsr sync_choose_source
    .endif
        sec
        rts
.endproc

; Out: carry set if there is an H sync.
.proc sync_has_h
        lda sync_h_count
        cmp #SYNC_FEWEST_H
        lda sync_h_count + 1
        sbc #0
        rts
.endproc

.if SYNC_SEPARATES
; While there is H but no V, tries the VSYNC pin and the separator in turn.
.proc sync_choose_source
        jsr sync_has_h
        lda #0
        bcc choose
        lda sync_v_count + 1
        cmp #>SYNC_MISSING_V
        bcc done
        lda sync_composite
        eor #SYNC_CTRL::COMPOSITE
choose: sta sync_composite
        ora #SYNC_CONTROL_BITS
        sta SYNC_CTRL
done:   rts
.endproc
.endif

.popseg

.endif
