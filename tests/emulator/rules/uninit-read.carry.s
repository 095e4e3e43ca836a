; wt6014 wt6016
main:   lda #1
        clc                     ; right
        adc #1
        sta DA0                 ; here
        rts
