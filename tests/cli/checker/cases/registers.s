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

;;; reserved bits from a table
rare:   ldx #1
@next:  lda settings,x
        sta PB_OE,x             ;~ reserved-bits
        dex
        bpl @next
        rts
settings:
        .byte $01, $01

;;; reserved bits from a table with a masked index
rare:   lda value
        and #3
        tax
        lda settings,x
        sta SYNC_CTRL           ;~ reserved-bits
        rts
settings:
        .byte $01, $02, $43, $00

;;; reserved bits in one of five cases
rare:   ldx value
        lda #1
        dex
        beq @set
        lda #2
        dex
        beq @set
        lda #4
        dex
        beq @set
        lda #$48
        dex
        beq @set
        lda #0
@set:   sta SYNC_CTRL           ;~ reserved-bits
        rts

;;; port B is read, changed and written
rare:   lda PB_DATA
        ora #$C1
        sta PB_DATA
        lda PB_DATA
        and #$FE
        sta PB_DATA
        rts

;;; port B is shifted in place
rare:   lsr PB_DATA             ;~ reserved-bits
        rts

;;; reserved bits by a complement
rare:   lda #$0F
        eor #$FF
        sta PB_OE               ;~ reserved-bits
        rts

;;; an enable is cleared in place
rare:   lda INT_STAT
        and #<~INT_CTRL::IEN_T
        sta INT_CTRL            ;~ split-register-rmw
        rts

;;; read in one routine and written in another
rare:   jsr get
        ora #1
        jsr put
        rts
get:    lda SYNC_STAT
        rts
put:    sta SYNC_CTRL           ;~ split-register-rmw
        rts

;;; set or cleared, then written back
rare:   lda SYNC_STAT
        bit flag
        bmi :+
        ora #1
        bne @put
:       and #$FE
@put:   sta SYNC_CTRL           ;~ split-register-rmw
        rts

;;; toggled by a variable
rare:   lda DDC_STAT
        eor value
        sta DDC_CTRL            ;~ split-register-rmw
        rts

;;; written back after a wait
rare:   lda DDC_STAT
        ldx #20
@wait:  dex
        bne @wait
        ora #1
        sta DDC_CTRL            ;~ split-register-rmw
        rts

;;; polled, then written back
rare:   lda DDC_STAT
        bpl rare
        ora #1
        sta DDC_CTRL            ;~ split-register-rmw
        rts

;;; a status that is known to be zero is stored
rare:   lda INT_STAT
        and #INT_STAT::TOUT
        bne @done
        sta INT_CTRL
@done:  rts

;;; a status that was compared is stored
rare:   lda SYNC_STAT
        and #3
        tax
        lda settings,x
        sta SYNC_CTRL
        rts
settings:
        .byte 3, 2, 1, 0

;;; an echo of DDC data
rare:   lda DDC_DATA
        sta DDC_DATA
        rts

;;; one register's status in another's control
rare:   lda DDC_STAT
        and #1
        sta SYNC_CTRL
        rts

;;; a shadow of port B that starts cleared and is repaired on use
rare:   lda #0
        sta value
        jsr send
        rts
send:   lda value
        ora #$C0
        sta PB_DATA
        rts

;;; a shadow of port B that starts cleared
rare:   lda #0
        sta value
        jsr send
        rts
send:   lda value
        ora #1
        sta PB_DATA             ;~ reserved-bits
        rts

;;; a mask from a table of bits
rare:   lda value
        and #7
        tax
        lda bits,x
        sta PC_OE
        lda value
        and #3
        tax
        lda bits,x
        sta PB_OE
        rts
bits:   .byte 1, 2, 4, 8, 16, 32, 64, 128

;;; a mask from a table of bits, by a loose index
rare:   ldx value
        lda bits,x
        sta PB_OE
        rts
bits:   .byte 1, 2, 4, 8, 16, 32, 64, 128

;;; a bit that walks until it is out
rare:   lda #1
@next:  sta PB_OE
        asl a
        cmp #$40
        bne @next
        rts

;;; a bit that walks too far
rare:   lda #1
@next:  sta PB_OE               ;~ reserved-bits
        asl a
        bne @next
        rts

;;; a bit that is moved an unknown number of places
rare:   ldx value
        lda #1
@next:  dex
        bmi @set
        asl a
        bne @next
@set:   sta PB_OE
        rts

;;; a status decides a constant
rare:   lda #0
        bit SYNC_STAT
        bvc :+
        ora #SYNC_CTRL::HOP
:       sta SYNC_CTRL
        rts

;;; a status is moved by rotating
rare:   lda SYNC_STAT
        asl a
        asl a
        asl a
        rol a
        rol a
        and #3
        sta SYNC_CTRL
        rts

;;; a status is added to
rare:   lda DDC_STAT
        clc
        adc #1
        sta DDC_CTRL            ;~ split-register-rmw
        rts

;;; a status is counted in X
rare:   ldx DDC_STAT
        inx
        stx DDC_CTRL            ;~ split-register-rmw
        rts

;;; written back by an index
rare:   ldx #INT_CTRL
        lda 0,x
        ora #$40
        sta 0,x                 ;~ split-register-rmw
        rts

;;; written back through the mirror | wt6014
rare:   lda $011A
        ora #$40
        sta $1A                 ;~ split-register-rmw
        rts

;;; written back by a helper that changes it
rare:   lda INT_STAT
        jsr set
        sta INT_CTRL            ;~ split-register-rmw
        rts
set:    ora #INT_CTRL::IEN_T
        rts

;;; the I2C status is written back | wt6016
rare:   lda I2C_STAT
        and #$70
        sta I2C_CTRL            ;~ split-register-rmw
        rts

;;; the ADC result is written back | wt6016
rare:   lda ADC_DATA
        and #3
        sta ADC_CTRL            ;~ split-register-rmw
        rts

;;; port D is read, changed and written | wt6016
rare:   lda PD_DATA
        and #3
        ora #$1C
        sta PD_CTRL
        rts

;;; a named bit is cleared in the wrong register | image=
rare:   lda value
        and #<~INT_CTRL::IEN_T
        sta PC_OE               ;~ bit-wrong-register
        rts

;;; a named bit by way of a constant | image=
ENABLES = INT_CTRL::IEN_T | INT_CTRL::IEN_S
rare:   lda #ENABLES
        sta PC_OE               ;~ bit-wrong-register
        rts

;;; two registers' bits in one operand | image=
rare:   lda #DDC_CTRL::ENACK | INT_CTRL::IEN_X
        sta DDC_CTRL            ;~ bit-wrong-register
        rts

;;; a named bit in a variable that is never sent
rare:   lda #INT_CTRL::IEN_T
        sta value
        lda #$40
        sta DA0
        rts

;;; a named bit that is tested by BIT
rare:   lda #INT_STAT::TIM
        bit INT_STAT
        beq :+
        lda #1
        sta TIMER
:       rts

;;; a named bit that clears a cause by any write | image=
rare:   lda #INT_CTRL::IEN_X
        sta INT_CTRL
        sta WDT
        rts

;;; a named bit that is shifted to its place
rare:   lda #SYNC_STAT::H_POL
        lsr a
        lsr a
        lsr a
        lsr a
        sta SYNC_CTRL
        rts

;;; a named bit that is tested in a shadow
rare:   lda value
        and #INT_CTRL::IEN_T
        bne :+
        sta PC_OE
:       rts

;;; a named bit that picks from a status
rare:   lda #SYNC_STAT::H_POL
        and SYNC_STAT
        sta PC_DATA
        rts

;;; a status bit of the wrong register | image=
rare:   lda #DDC_STAT::STOP
        sta PC_DATA             ;~ bit-wrong-register
        rts
