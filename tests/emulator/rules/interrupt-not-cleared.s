; wt6014 wt6016
main:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        lda #1
        sta TIMER
        cli
        rts
int1:   sta WDT
        bit INT_STAT            ; wrong
        bit TIMER               ; right
        sta TIMER
        rti                     ; here
