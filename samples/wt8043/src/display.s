; Switches the S-correction capacitors and the size presets, while the picture is muted.

        .include "board.inc"
        .include "modes.inc"

        .export display_tick
        .import discriminator_read

SETTLING_TICKS = 12                     ; for the deflection to recover, before the picture shows

        .zeropage
until_unmute:   .res 1

        .code

.proc display_tick
        jsr discriminator_read
        jsr video_settle
        bcs follow_video
        lda until_unmute
        beq done
        dec until_unmute
        bne done
        ldx video_state
        lda mode_s_caps,x
        sta PA_DATA
done:   rts
.endproc

; In: A = the new video state.
.proc follow_video
        tax
        bpl enter_mode
        lda #0
        sta until_unmute
        lda #MUTE | S_CAPS              ; the most capacitance gives the lowest voltage across it
        sta PA_DATA
        rts
.endproc

; In: X = the mode.
.proc enter_mode
        apply_mode_presets
        lda mode_s_caps,x
        ora #MUTE
        sta PA_DATA
        lda #SETTLING_TICKS
        sta until_unmute
        rts
.endproc
