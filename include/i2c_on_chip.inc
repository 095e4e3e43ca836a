; i2c.inc on the chip's own master, at 62.5 kHz. It polls INT_STAT, which clears EXT.
;
; After a bus fault the interface is no longer master, so the rest of the transfer fails at once.

.ifndef __I2C_INC__
        .fatal "include i2c.inc, of which this file is a part"
.elseif !CHIP::HAS_I2C
        .fatal "this chip has no I2C master: leave I2C_BIT_BANGED undefined, or set it to 1"
.elseif I2C_PORT_OE <> PB_OE || I2C_SCL <> 1 << 4 || I2C_SDA <> 1 << 5
        .fatal "the chip's I2C master is on PB4 and PB5: set I2C_BIT_BANGED = 1 to use other pins"
.endif

.proc i2c_init
        jsr i2c_free_bus
.endproc                                ; falls through

; Resets the interface, and sets the carry.
.proc i2c_abandon
        lda #0
        sta I2C_CTRL
        lda #I2C_CTRL::ENI2C
        sta I2C_CTRL
        sec
        rts
.endproc

.proc i2c_start
        local_var patience
        sta I2C_DATA
        lda #0
        sta patience
wait:   dec patience
        beq i2c_abandon
        lda I2C_STAT
        and #I2C_STAT::BB               ; the last STOP may still be under way
        bne wait
        lda #I2C_CTRL::ENI2C | I2C_CTRL::MSS
        sta I2C_CTRL
        bne i2c_clock_byte              ; always
.endproc

.proc i2c_write
        sta I2C_DATA
        bit I2C_STAT
        bpl i2c_abandon                 ; MS is clear
.endproc                                ; falls through

; Sets the carry if the byte isn't acknowledged, or hasn't gone in 1 ms.
.proc i2c_clock_byte
        local_var patience
        lda #0
        sta I2C_ADDR
        sta patience
wait:   dec patience
        beq i2c_abandon
        lda INT_STAT
        and #INT_STAT::I2C
        beq wait
        lda I2C_STAT
        and #I2C_STAT::AL
        bne i2c_abandon
        lda I2C_STAT
        and #I2C_STAT::ACK
        cmp #1
        rts
.endproc

.proc i2c_read
        lda #$FF
        bit I2C_STAT
        bpl done                        ; MS is clear, and setting MSS would send a START
        lda #I2C_CTRL::ENI2C | I2C_CTRL::MSS
        bcs :+
        lda #I2C_CTRL::ENI2C | I2C_CTRL::MSS | I2C_CTRL::MACK
:       sta I2C_CTRL
        jsr i2c_clock_byte
        lda I2C_DATA
done:   rts
.endproc

.proc i2c_stop
        lda #I2C_CTRL::ENI2C
        sta I2C_CTRL
        i2c_yield_and_return
.endproc
