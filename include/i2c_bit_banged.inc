; i2c.inc on two port pins. Between calls within a transfer, SCL is low.

.ifndef __I2C_INC__
        .fatal "include i2c.inc, of which this file is a part"
.endif

.proc i2c_init
        jmp i2c_free_bus
.endproc

.proc i2c_start
        pha
        lda #I2C_SDA_LOW
        jsr i2c_drive
        lda #I2C_BOTH_LOW
        sta I2C_PORT_OE
        pla
.endproc                                ; falls through

.proc i2c_write
        sec                             ; leaves SDA to the slave's acknowledge
.endproc                                ; falls through

; Clocks out A and then the carry, and replaces both by what was on SDA meanwhile.
.proc i2c_exchange
        local_var bits
        local_var bits_left
        sta bits
        lda #9
        sta bits_left
next:   rol bits
        lda #I2C_SCL_LOW
        bcs :+
        lda #I2C_BOTH_LOW
:       sta I2C_PORT_OE
        eor #I2C_SCL
        nop
        sta I2C_PORT_OE
        pha                             ; a bit takes 19 cycles with SCL high and 28 with it low
        lda I2C_PORT_DATA
        and #I2C_SDA
        cmp #1
        pla
        eor #I2C_SCL
        sta I2C_PORT_OE
        dec bits_left
        bne next
        lda bits
        rts
.endproc

.proc i2c_read
        lda #$FF
        jmp i2c_exchange
.endproc

.proc i2c_stop
        lda #I2C_BOTH_LOW
        jsr i2c_drive
        lda #I2C_SDA_LOW
        jsr i2c_drive
        lda #I2C_RELEASED
        sta I2C_PORT_OE
        i2c_yield_and_return
.endproc
