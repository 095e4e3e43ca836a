; wt6014 wt6016
main:
        lda #$FF                ; wrong
        lda #$FE                ; right
        sta DA0
        inc DA0                 ; here
        rts
