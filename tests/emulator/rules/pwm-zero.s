; wt6014 wt6016
main:   ldx #3
@fade:  stx DA2                 ; here
        dex
        bpl @fade               ; wrong
        bne @fade               ; right
        rts
