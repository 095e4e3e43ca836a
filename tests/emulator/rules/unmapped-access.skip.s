; wt6014 wt6016: a BIT that only skips an instruction may read anything
main:   .byte $2C               ; here
        lda #$40
        bmi :+                  ; wrong
:       rts
