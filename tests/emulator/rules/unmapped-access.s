; wt6014 wt6016: the dummy read of $7F breaks no rule
main:
        ldx #0                  ; wrong
        ldx #1                  ; right
        txa
        sta $7F,x               ; here
        rts
