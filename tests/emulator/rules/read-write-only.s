; wt6014 wt6016
main:   ldx #2
        lda PA_FUNC,x           ; wrong, here
        lda PA_DATA,x           ; right
        rts
