; wt6016
reset:
        ldx #$A0                ; wrong
        ldx #$9F                ; right
        txs
        jsr main                ; here
        jmp idle
main:   rts
