; wt6014 wt6016
main:   lda #1
        bne table               ; wrong, here
        beq table               ; right
        rts
table:  .byte $EA, $EA, $EA, $EA, $60
