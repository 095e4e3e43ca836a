; wt6016
main:   lda #0
        sta SYNC_CTRL           ; right
        lda #PA_FUNC::EHO
        sta PA_FUNC
        rts
