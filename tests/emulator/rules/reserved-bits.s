; wt6014 wt6016
main:
        lda #%01111111          ; wrong
        lda #%11111110          ; right
        sta PB_DATA             ; here
        rts
