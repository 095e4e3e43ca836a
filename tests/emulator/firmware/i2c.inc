; An I2C master: the WT6016's own, or two pins of port C. `i2c_send` sets the carry if there is no acknowledge.
; `i2c_receive` ends a read.

.if CHIP::HAS_I2C

i2c_init:
        rts

i2c_start:
        lda #I2C_CTRL::ENI2C | I2C_CTRL::MSS
        sta I2C_CTRL
        rts

i2c_stop:
        lda #I2C_CTRL::ENI2C
        sta I2C_CTRL
@busy:  lda I2C_STAT
        and #I2C_STAT::BB
        bne @busy
        rts

i2c_receive:
        jsr clock_byte
        lda I2C_DATA
        rts

i2c_send:
        sta I2C_DATA
clock_byte:
        lda #0
        sta I2C_ADDR
@wait:  lda INT_STAT
        lsr a
        bcc @wait
        lda I2C_STAT
        and #I2C_STAT::ACK
        cmp #1
        rts

.else

SCL = PC_OE::PC6OE
SDA = PC_OE::PC7OE

        .zeropage
shift:  .res 1

        .code
i2c_init:
        lda #<~(SCL | SDA)
        sta PC_DATA
        rts

i2c_start:
        lda #SDA
        jsr pull
        lda #SDA | SCL
        bne pull

i2c_stop:
        lda #SDA | SCL
        jsr pull
        lda #SDA
        jsr pull
        lda #0
; A: the lines to hold low
pull:   sta PC_OE
        nop
        rts

i2c_receive:
        lda #$FF
i2c_send:
        sta shift
        ldx #9
        sec
@bit:   rol shift
        lda #SCL
        bcs @set
        lda #SCL | SDA
@set:   jsr pull
        and #SDA
        jsr pull
        ldy PC_DATA
        cpy #SDA
        ora #SCL
        jsr pull
        dex
        bne @bit
        lda shift
        rts

.endif

PLL_ON = $80
CLEAR  = $06
SHOW   = $80

; Each transfer is its length and its bytes.
greeting:
        .byte 4, $7A, $8F, 25, PLL_ON
        .byte 4, $7A, $8F, 17, CLEAR
        .byte 5, $7A, $82, $40 | 3, "HI"
        .byte 5, $7A, $A2, $40 | 3, 7, 7
        .byte 4, $7A, $8F, 17, SHOW
        .byte 0

        .zeropage
position:       .res 1
left:           .res 1

        .code
greet:  lda #0
        sta position
@transfer:
        jsr @next
        beq @done
        sta left
        jsr i2c_start
@byte:  jsr @next
        jsr i2c_send
        dec left
        bne @byte
        jsr i2c_stop
        jmp @transfer
@next:  inc position
        ldx position
        lda greeting-1,x
@done:  rts
