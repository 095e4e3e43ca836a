; wt6014 wt6016
        .zeropage
level:  .res 2
        .code
main:   lda #9
        sta level+1             ; wrong
        sta level               ; right
        lda level               ; here
        sta DA0
        rts
