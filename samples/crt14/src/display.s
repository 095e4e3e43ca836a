; Follows the video signal: presets for each mode, muting and DPMS.

        .include "board.inc"
        .include "modes.inc"

        .export display_init, display_tick
        .import menu_close

SETTLING_TICKS = 12                     ; for the deflection to lock, before the picture shows

        .zeropage
until_unmute:   .res 1

        .rodata

; Port C for each video state from VIDEO_UNKNOWN on.
.proc idle_outputs
        .byte MUTE                                      ; out of range
        .byte MUTE | LED_AMBER                          ; standby
        .byte MUTE | LED_AMBER | SCAN_OFF               ; suspend
        .byte MUTE | LED_AMBER | SCAN_OFF | HEATER_OFF  ; off
.endproc

        .code

.proc display_init
        lda #ALL_OUTPUTS
        sta PC_DATA
        sta PC_OE
        lda #<~(PA_DATA::PA7W | PA_DATA::PA6W)
        sta PA_DATA                     ; HSO and VSO rest low while they don't pass the syncs
        jsr sync_init
        jmp video_init
.endproc

.proc display_tick
        jsr video_poll
        bcs follow_video
        lda until_unmute
        beq done
        dec until_unmute
        bne done
        lda #0
        sta PC_DATA
done:   rts
.endproc

; In: A = the new video state.
.proc follow_video
        tax
        bpl enter_mode
        lda #0
        sta until_unmute
        sta PA_FUNC                     ; the deflection sees neither a strange mode nor a DDC1 clock
        cpx #VIDEO_CHANGING
        bne idle
        lda PC_DATA                     ; the power stays as it is until the signal is known
        ora #MUTE
        sta PC_DATA
        jmp menu_close

idle:   lda idle_outputs - VIDEO_UNKNOWN,x
        sta PC_DATA
        rts
.endproc

; In: X = the mode.
.proc enter_mode
        apply_mode_presets
        lda #PA_FUNC::EHO | PA_FUNC::EVO
        sta PA_FUNC
        lda #MUTE
        sta PC_DATA
        lda #SETTLING_TICKS
        sta until_unmute
        rts
.endproc
