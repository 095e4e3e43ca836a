; wt6014 wt6016
main:   nop
        .byte $1A               ; wrong, here
        .byte $EA               ; right
        rts
