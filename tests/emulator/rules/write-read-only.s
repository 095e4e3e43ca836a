; ro-timer: no shipped chip has a register that can only be read
main:   lda #1
        sta TIMER               ; wrong, here
        bit TIMER               ; right
        rts
