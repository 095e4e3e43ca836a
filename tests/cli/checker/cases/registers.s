;;; a load
rare:   lda PB_OE               ;~ read-write-only
        rts

;;; an increment
rare:   inc WDT                 ;~ read-write-only
        rts

;;; a bit test
rare:   bit PA_FUNC             ;~ read-write-only
        rts

;;; a read by a known index
rare:   ldx #PC_OE - PA_DATA
        cmp PA_DATA,x           ;~ read-write-only
        rts

;;; a read through the mirror | wt6014
rare:   ldy $0112               ;~ read-write-only
        rts

;;; a loop that saves too many registers
rare:   ldx #2
@next:  lda PA_DATA,x           ;~ read-write-only
        sta buffer,x
        dex
        bpl @next
        rts

;;; a loop that steps over the write-only ones
rare:   ldx #4
@next:  lda PA_DATA,x
        sta buffer,x
        dex
        dex
        bpl @next
        rts

;;; a shadow copy
rare:   lda value
        ora #PC_OE::PC3OE
        sta value
        sta PC_OE
        rts

;;; a store to the count | wt6014
rare:   sta $16                 ;~ write-read-only
        rts

;;; a shift of the count | wt6014
rare:   lsr SYNC_COUNT          ;~ write-read-only
        rts

;;; a store to the count by index and mirror | wt6014
rare:   ldy #$16
        sta $0100,y             ;~ write-read-only
        rts

;;; the same address has a write side here | wt6016
rare:   lda #0
        sta $16
        rts

;;; set one enable
rare:   lda INT_CTRL
        ora #INT_CTRL::EDGE
        sta INT_CTRL            ;~ split-register-rmw
        rts

;;; increment in place
rare:   inc DDC_CTRL            ;~ split-register-rmw
        rts

;;; the mask first, and by way of the stack
rare:   lda #$FE
        and SYNC_CTRL
        pha
        jsr nothing
        pla
        tax
        stx SYNC_CTRL           ;~ split-register-rmw
nothing:
        rts

;;; save and restore
rare:   lda INT_CTRL
        sta temp
        lda #0
        sta INT_CTRL
        lda temp
        sta INT_CTRL            ;~ split-register-rmw
        rts

;;; port data
rare:   lda PA_DATA
        and #$FE
        sta PA_DATA
        inc PC_DATA
        rts

;;; polarities moved to their own bits
rare:   lda SYNC_STAT
        and #SYNC_STAT::H_POL | SYNC_STAT::V_POL
        lsr a
        lsr a
        lsr a
        lsr a
        sta SYNC_CTRL
        rts

;;; a read, then a new value
rare:   lda DDC_STAT
        bmi @done
        lda #$A0
        sta DDC_CTRL
@done:  rts

;;; a register that is the same both ways
rare:   inc DA0
        lda TIMER
        sta TIMER
        rts

;;; another register's bit | image=
rare:   lda #INT_CTRL::EDGE
        sta PC_OE               ;~ bit-wrong-register
        rts

;;; a status bit in its control register | image=
rare:   ldx #INT_STAT::IRQ
        stx INT_CTRL            ;~ bit-wrong-register
        rts

;;; a wrong bit by way of a shadow and a call | image=
rare:   lda value
        ora #SYNC_CTRL::HOP
        sta value
        jsr send
        rts
send:   lda value
        sta DDC_CTRL            ;~ bit-wrong-register
        rts

;;; one wrong bit among right ones | image=
rare:   lda #DDC_CTRL::ENACK
        ora #INT_CTRL::IEN_X
        sta DDC_CTRL            ;~ bit-wrong-register
        rts

;;; one mask for a pin, and anything for the watchdog
rare:   lda #PC_DATA::PC1W
        sta PC_OE
        sta PC_DATA
        sta WDT
        rts

;;; a bit that is tested, not stored
rare:   lda INT_STAT
        and #INT_STAT::TIM
        sta PC_DATA
        rts

;;; a must-be-0 bit set
rare:   lda #$80
        sta SYNC_CTRL           ;~ reserved-bits
        rts

;;; a must-be-1 bit cleared in an unknown value
rare:   lda value
        and #$7F
        sta PB_DATA             ;~ reserved-bits
        rts

;;; a must-be-0 bit set in an unknown value
rare:   lda value
        ora #$80
        jmp send
send:   sta PB_OE               ;~ reserved-bits
        rts

;;; a pin that only the other chip has | wt6014
rare:   ldy #$40
        sty PB_OE               ;~ reserved-bits
        rts

;;; that pin on its own chip | wt6016
rare:   ldy #$40
        sty PB_OE
        rts

;;; an unknown value, and a repaired one
rare:   lda value
        sta PB_OE
        lda #0
        ora #$C0
        sta PB_DATA
        rts
