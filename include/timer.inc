; A steady tick from the timer, and a slow one counted from it.

.ifndef __TIMER_INC__
__TIMER_INC__ = 1

.include "drivers.inc"

driver_count TIMER_PERIOD, 5, 255       ; of a tick, in steps of 1.024 ms
driver_count TIMER_SLOW_TICKS, 20, 128  ; ticks in a slow tick

driver_var timer_ticks, 1               ; counts up, and wraps
driver_var timer_last_wait, 1
driver_var timer_last_slow, 1

.pushseg
.code

; Starts the timer. The firmware sets IEN_T and clears the I flag.
; Clobbers A.
.proc timer_init
        lda #TIMER_PERIOD
        sta TIMER
        rts
.endproc

; The INT1 handler. With other causes enabled, jump here if TIM is set.
.proc timer_handler
        pha
        lda TIMER                       ; clears TOUT
        lda #TIMER_PERIOD               ; the timer stops at zero
        sta TIMER
        inc timer_ticks
        pla
        rti
.endproc

; Waits until there has been a tick since it last returned.
; Clobbers A.
.proc timer_wait
wait:   lda timer_ticks
        cmp timer_last_wait
        beq wait
        sta timer_last_wait
        rts
.endproc

; Sets the carry once for each slow tick. None is lost if it is called at least every 128 ticks.
; Clobbers A.
.proc timer_poll_slow
        lda timer_ticks
        sec
        sbc timer_last_slow
        cmp #TIMER_SLOW_TICKS
        bcc done
        lda timer_last_slow
        adc #TIMER_SLOW_TICKS - 1       ; and the carry
        sta timer_last_slow
        sec
done:   rts
.endproc

.popseg

.endif
