; wt6014 wt6016: two waits of 261 ms fit into the watchdog's 524, and three don't
main:
        lda #2                  ; wrong
        lda #1                  ; right
        sta $80
@wait:  lda #255
        sta TIMER
:       lda INT_STAT
        and #INT_STAT::TOUT
        beq :-
        bit TIMER
        dec $80
        bpl @wait
        rts
