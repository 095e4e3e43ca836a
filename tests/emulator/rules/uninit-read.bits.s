; wt6014 wt6016: a byte may be copied, and some of its bits used, before all are set
        .zeropage
flags:  .res 2
        .code
main:   lda flags               ; here
        ora #$01
        pha
        php
        plp
        pla
        sta flags+1
        asl flags+1             ; wrong
        lsr flags+1             ; right
        bcs :+
:       rts
