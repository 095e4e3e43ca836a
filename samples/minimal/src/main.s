; Fades one PWM output up, a step on each timer tick, and feeds the watchdog.

        .export reset, int0, int1

TICK    = 4                             ; in the timer's steps of 1.024 ms
DIMMEST = 1                             ; a PWM must never be 0

        .zeropage
ticks:  .res 1                          ; counted up by int1

        .code
.proc reset
        sei
        cld
        ldx #<CHIP::STACK_TOP           ; a WT6016 starts with S past its RAM
        txs
        lda #0
        sta ticks
        lda #TICK
        sta TIMER                       ; a write starts the timer
        lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        jmp main
.endproc

.proc main
        sta WDT                         ; any value restarts the watchdog
        lda ticks
        bne @show
        lda #DIMMEST
@show:  sta DA0
        jmp main
.endproc

; The timer has run out.
.proc int1
        pha
        lda TIMER                       ; a read clears the interrupt
        lda #TICK
        sta TIMER
        inc ticks
        pla
        rti
.endproc

; DDC, which stays off.
.proc int0
        rti
.endproc
