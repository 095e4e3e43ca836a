; wt6014 wt6016: a count that is read only to clear FRDY is not taken
main:   lda #0
        sta SYNC_CTRL
        jsr wait
        bit SYNC_COUNT
        jsr wait
        ldx SYNC_STAT           ; right
        lda SYNC_COUNT          ; here
        ldx SYNC_STAT           ; wrong
        sta $80
        rts
wait:   lda INT_STAT
        and #INT_STAT::FRDY
        beq wait
        rts
