; The outputs on port C: the DPMS levels, muting and the degaussing coil.

        .include "board.inc"
        .include "power.inc"

DEGAUSS_SLOW_TICKS = 20                 ; 2 s, in which the coil's thermistor lets the field die away

        .zeropage
power_level:    .res 1
outputs:        .res 1                  ; what port C was last given
degauss_left:   .res 1

        .rodata

.proc level_outputs
        .byte MUTE                                      ; on
        .byte MUTE | LED_AMBER                          ; standby
        .byte MUTE | LED_AMBER | SCAN_OFF               ; suspend
        .byte MUTE | LED_AMBER | SCAN_OFF | HEATER_OFF  ; off
.endproc

        .code

.proc power_init
        lda #POWER::OFF
        sta power_level
        lda #ALL_OUTPUTS
        sta PC_OE
        bne set_outputs                 ; always
.endproc

; Changes the level, and mutes.
; In: X = a POWER level. Keeps X.
.proc power_set
        stx power_level
        lda outputs
        and #DEGAUSS_OFF
        ora level_outputs - POWER::ON,x
        jmp set_outputs
.endproc

.proc power_mute
        lda outputs
        ora #MUTE
        jmp set_outputs
.endproc

.proc power_unmute
        lda outputs
        and #<~MUTE
        jmp set_outputs
.endproc

; Does nothing while the coil is already on, so that no host can keep it on.
.proc power_degauss
        lda degauss_left
        bne done
        lda #DEGAUSS_SLOW_TICKS
        sta degauss_left
        lda outputs
        and #<~DEGAUSS_OFF
        jmp set_outputs
done:   rts
.endproc

.proc power_slow_tick
        lda degauss_left
        beq done
        dec degauss_left
        bne done
        lda outputs
        ora #DEGAUSS_OFF
        jmp set_outputs
done:   rts
.endproc

.proc set_outputs
        sta outputs
        sta PC_DATA
        rts
.endproc
