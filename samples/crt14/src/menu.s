; The keys and the OSD. MENU steps through the controls, and MINUS and PLUS change the one shown.
;
; The PWMs can be read back, so they hold the values themselves.

        .include "board.inc"
        .include "wt6804.inc"
        .include "modes.inc"
        .include "osd_text.inc"
        .include "osd_screens.inc"

        .export menu_tick, menu_slow_tick, menu_close

OPEN_SLOW_TICKS = 50                    ; 5 s after the last key
OSD_LEFT = 34                           ; centres the 30 columns
LOWEST_DUTY = 1                         ; a PWM is unstable at 0
HIGHEST_DUTY = 255

        .zeropage
control:        .res 1                  ; an index into the tables below
until_close:    .res 1                  ; 0 while the menu is closed

        .rodata

.proc control_pwms
        .byte PWM_BRIGHTNESS, PWM_CONTRAST, PWM_H_SIZE, PWM_V_SIZE, PWM_H_POSITION, PWM_V_POSITION
.endproc

.proc control_labels
        .byte STR_BRIGHTNESS, STR_CONTRAST, STR_H_SIZE, STR_V_SIZE, STR_H_POSITION, STR_V_POSITION
.endproc

CONTROL_COUNT = .sizeof(control_pwms)

        .code

.proc menu_tick
        lda PB_DATA
        and #ALL_KEYS
        eor #ALL_KEYS
        jsr keys_update
        beq done
        bit video_state
        bmi done                        ; the OSD needs syncs
        ldx until_close
        beq menu_open
        ldx #OPEN_SLOW_TICKS
        stx until_close
        cmp #KEY_MENU
        beq next_control
        bne adjust
done:   rts
.endproc

.proc menu_slow_tick
        lda until_close
        beq done
        dec until_close
        beq menu_close
done:   rts
.endproc

.proc menu_close
        lda #0
        sta until_close
        ldx #OSD_CONTROL
        jmp osd_set_register
.endproc

.proc next_control
        inc control
        lda control
        cmp #CONTROL_COUNT
        beq menu_close
        jmp draw_label
.endproc

; In: A = the keys.
.proc adjust
        ldy control
        ldx control_pwms,y
        ldy DA0,x
        cmp #KEY_PLUS
        bne lower
        cpy #HIGHEST_DUTY
        beq done
        inc DA0,x
        jmp draw_value

lower:  cpy #LOWEST_DUTY
        beq done
        dec DA0,x
        jmp draw_value
done:   rts
.endproc

.proc menu_open
        lda #0
        sta control
        lda #OPEN_SLOW_TICKS
        sta until_close

        lda sync_h_count
        ldx sync_h_count + 1
        jsr osd_set_line
        lda #OSD_LEFT
        ldx #OSD_HPOS
        jsr osd_set_register
        ldy video_state
        lda mode_osd_top,y
        ldx #OSD_VPOS
        jsr osd_set_register
        lda mode_osd_height,y
        ldx #OSD_HEIGHT
        jsr osd_set_register

        lda #<osd_screen_control
        ldx #>osd_screen_control
        jsr osd_play
.endproc                                ; falls through

.proc draw_label
        lda #OSD_ROW_CHARACTERS + SCREEN_CONTROL::LABEL_ROW
        ldx #SCREEN_CONTROL::LABEL_COLUMN
        jsr osd_begin
        ldy control
        lda control_labels,y
        ldx #SCREEN_CONTROL::LABEL_WIDTH
        jsr osd_print
        jsr i2c_stop
.endproc                                ; falls through

.proc draw_value
        local_var value
        ldy control
        ldx control_pwms,y
        lda DA0,x
        sta value

        lda #OSD_ROW_CHARACTERS + SCREEN_CONTROL::BAR_ROW
        ldx #SCREEN_CONTROL::BAR_COLUMN
        jsr osd_begin
        lda value
        ldy #HIGHEST_DUTY
        ldx #SCREEN_CONTROL::BAR_WIDTH
        jsr osd_write_bar
        jsr i2c_stop

        lda #OSD_ROW_CHARACTERS + SCREEN_CONTROL::VALUE_ROW
        ldx #SCREEN_CONTROL::VALUE_COLUMN
        jsr osd_begin
        lda value
        ldx #0
        ldy #SCREEN_CONTROL::VALUE_WIDTH
        jsr osd_write_number
        jmp i2c_stop
.endproc
