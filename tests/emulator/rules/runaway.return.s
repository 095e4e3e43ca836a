; wt6014 wt6016
main:   lda #$40
        pha
        pha
        pla                     ; right
        pla                     ; right
        rts                     ; here
