; Decides what the tube shows: the picture, a message, the burn-in pattern or nothing.

        .include "board.inc"
        .include "modes.inc"
        .include "power.inc"
        .include "settings.inc"

        .export display_init, display_watch, display_tick, display_slow_tick, display_limit_power
        .exportzp display_has_picture, display_power_limit
        .import burn_in_start, burn_in_stop, menu_close
        .import view_fit_mode, view_out_of_range, view_out_of_range_values

SETTLING_TICKS = 12                     ; for the deflection to lock, before the picture shows

; Without a known mode the deflection runs on the chip's own 31.1 kHz, which is nearly VGA.
FREE_RUNNING      = SYNC_TEST::SELF
FREE_RUNNING_MODE = MODE_640X480_60

        .zeropage
display_has_picture:    .res 1          ; not 0 while a mode is shown
display_power_limit:    .res 1          ; the POWER level that the host has asked for
is_stale:               .res 1
until_unmute:           .res 1

        .code

.proc display_init
        lda #POWER::ON
        sta display_power_limit
        jsr sync_init
        jsr video_init
        jsr blank
        lda #PORT_A_FUNCTIONS
        sta PA_FUNC
        rts
.endproc

; Blanks the picture as soon as the signal changes. display_tick does the rest.
.proc display_watch
        jsr video_poll
        bcs blank
        rts
.endproc

; In: A = a POWER level, at or below which the monitor then stays.
.proc display_limit_power
        cmp display_power_limit
        sta display_power_limit
        bne blank
        rts
.endproc

.proc blank
        jsr power_mute
        jsr burn_in_stop
        lda #FREE_RUNNING               ; the deflection sees neither a strange mode nor a DDC1 clock
        sta SYNC_TEST
        lda #0
        sta display_has_picture
        lda #1
        sta is_stale
        rts
.endproc

.proc display_tick
        lda is_stale
        bne update
        lda until_unmute
        beq done
        dec until_unmute
        bne done
        jmp power_unmute
done:   rts
.endproc

; One signal that is out of range can follow another with no change of state.
.proc display_slow_tick
        lda video_state
        cmp #VIDEO_UNKNOWN
        bne done
        jmp view_out_of_range_values
done:   rts
.endproc

; The signal can change during any I2C transfer. is_stale is then set again, and this runs again.
.proc update
        lda #0
        sta is_stale
        sta until_unmute
        jsr menu_close

        ldx display_power_limit
        cpx #POWER::ON
        bne sleep
        ldx video_state
        bpl show_picture
        cpx #VIDEO_CHANGING
        beq done                        ; the power stays as it is until the signal is known
        cpx #VIDEO_UNKNOWN
        beq show_out_of_range
        cpx #VIDEO_NO_SYNC
        bne dpms
        lda PC_DATA
        and #BURN_IN_OFF
        beq show_burn_in

dpms:   txa
        sec
        sbc #VIDEO_NO_H - POWER::STANDBY
        tax
sleep:  jmp power_set
done:   rts
.endproc

; In: X = the mode.
.proc show_picture
        jsr wake_in_mode
        lda sync_h_count
        ldx sync_h_count + 1
        jsr view_fit_mode
        lda is_stale
        bne done
        lda #0
        sta SYNC_TEST
        lda #SETTLING_TICKS
        sta until_unmute
        sta display_has_picture
done:   rts
.endproc

.proc show_out_of_range
        FREE_RUNNING_H_COUNT = 255
        ldx #FREE_RUNNING_MODE
        jsr wake_in_mode
        lda #<FREE_RUNNING_H_COUNT
        ldx #>FREE_RUNNING_H_COUNT
        jsr view_fit_mode
        jmp view_out_of_range
.endproc

.proc show_burn_in
        ldx #MODE_800X600_75            ; the nearest to the pattern's 47.9 kHz and 74.9 Hz
        jsr wake_in_mode
        lda is_stale
        bne done
        lda #SETTLING_TICKS
        sta until_unmute
        jmp burn_in_start
done:   rts
.endproc

; In: X = the mode whose geometry to take.
.proc wake_in_mode
        jsr settings_select_mode
        ldx #POWER::ON
        jmp power_set
.endproc
