        .include "startup.inc"
        .include "timer.inc"
        .include "keys.inc"
        .include "ddc_ci.inc"
        .include "eeprom.inc"
        .include "osd_play.inc"
        .include "osd_values.inc"
        .include "video.inc"
        .include "sync_frequency.inc"

POLL_DDC_CI = 1
POLL_VIDEO  = 2

        .zeropage
polls:          .res 1                  ; what the main loop does
video_changes:  .res 1

        .bss
buffer:         .res 20

        .code

.proc reset
        startup
        jsr sync_init
        jsr video_init
        jsr ddc_ci_init
        jsr timer_init
        lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D
        sta INT_CTRL
        cli
        jsr i2c_init
.endproc                                ; falls through

.proc main_loop
        sta WDT
        jsr timer_wait
        lda polls
        and #POLL_DDC_CI
        beq :+
        jsr ddc_ci_poll
:       lda polls
        and #POLL_VIDEO
        beq main_loop
        jsr video_poll
        bcc main_loop
        inc video_changes
        jmp main_loop
.endproc

; In: X = 0 for the blank screen, 1 for the other.
.proc play_screen
        lda screens_low,x
        ldy screens_high,x
        pha
        tya
        tax
        pla
        jmp osd_play

screens_low:
        .lobytes osd_screen_blank, osd_screen_everything
screens_high:
        .hibytes osd_screen_blank, osd_screen_everything
.endproc

; In: Y = how many bytes.
.proc read_buffer
        lda #<buffer
        ldx #>buffer
        jmp eeprom_read
.endproc

.proc write_buffer
        lda #<buffer
        ldx #>buffer
        jmp eeprom_write
.endproc

; Counts in A, X and Y together until tick 64. Out: Z set if they stayed in step.
.proc keep_registers
        local_var laps
        lda #0
        tax
        tay
next:   inx
        iny
        clc
        adc #1
        sta laps
        cpx laps
        bne done
        cpy laps
        bne done
        bit timer_ticks
        bvc next
        cmp laps
done:   rts
.endproc

        .segment "VECTORS"
        .addr ddc_ci_handler, reset, timer_handler
