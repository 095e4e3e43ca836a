; Turns the settings into duty cycles.

        .include "board.inc"
        .include "modes.inc"
        .include "settings.inc"

        .export pwms_update

LOWEST_DUTY  = 1                        ; a PWM is unstable at 0
HIGHEST_DUTY = 255

.assert MODE_PRESET_COUNT = SETTING::COUNT - FIRST_GEOMETRY, error, "each geometry setting needs a preset"
.assert MODE_PRESET_COUNT * MODE_COUNT <= 256, error, "mode_presets is too long for one index"

        .rodata

.proc common_pwms
        .byte PWM_BRIGHTNESS, PWM_CONTRAST, PWM_ROTATION, PWM_RED_GAIN, PWM_GREEN_GAIN, PWM_BLUE_GAIN
.endproc

        .code

.proc pwms_update
        jsr update_common
        jmp update_geometry
.endproc

; A common setting spans its PWM: 0 to 100 gives 3 to 253.
.proc update_common
        ldy #.sizeof(common_pwms) - 1
next:   lda settings,y
        lsr a
        clc
        adc settings,y
        adc settings,y
        adc #3
        ldx common_pwms,y
        sta DA0,x
        dey
        bpl next
        rts
.endproc

; A geometry setting moves its PWM by up to 50 either way from the mode's preset.
.proc update_geometry
        local_var preset                ; an index into mode_presets
        lda settings_mode
        sta preset
        ldy #0
next:   ldx preset
        lda settings + FIRST_GEOMETRY,y
        sec
        sbc #SETTING_MIDDLE
        bcc lower
        clc
        adc mode_presets,x
        bcc set
        lda #HIGHEST_DUTY
        bcs set                         ; always

lower:  adc mode_presets,x
        beq lowest
        bcs set
lowest: lda #LOWEST_DUTY

set:    ldx mode_preset_pwms,y
        sta DA0,x
        lda preset
        clc
        adc #MODE_COUNT
        sta preset
        iny
        cpy #MODE_PRESET_COUNT
        bne next
        rts
.endproc
