; An I2C master: the chip's own where it has one, or else two port pins. It must be the only master,
; and no slave may stretch the clock.
;
;       i2c_init        Frees the bus. Clobbers A and X.
;       i2c_start       START, then the address byte in A. Sets the carry if no slave answers.
;       i2c_write       Sends A. Sets the carry if it isn't acknowledged.
;       i2c_read        A = the next byte. Call it with the carry set for the last one.
;       i2c_stop        STOP, which must follow every i2c_start. Keeps the carry.
;
; All but i2c_init keep X and Y, and none waits for ever. There is no repeated START.
;
; If I2C_YIELD names a routine, i2c_stop calls it, so that urgent work goes on during a long series
; of transfers. It may change any register, and must leave the bus alone.

.ifndef __I2C_INC__
__I2C_INC__ = 1

.include "drivers.inc"

driver_default I2C_BIT_BANGED, !CHIP::HAS_I2C

; The pins, on port B or C. The chip's own master has PB4 and PB5.
driver_default I2C_PORT_OE, PB_OE
driver_default I2C_PORT_DATA, PB_DATA
driver_default I2C_SCL, 1 << 4
driver_default I2C_SDA, 1 << 5
driver_default I2C_OTHER_OUTPUTS, 0     ; the port's other output enables, which can't be read back

.if I2C_SCL & (I2C_SCL - 1) || I2C_SDA & (I2C_SDA - 1) || I2C_SCL * I2C_SDA = 0 || I2C_SCL = I2C_SDA
        .fatal "I2C_SCL and I2C_SDA must be different masks of one bit each, such as 1 << 4"
.endif
.assert (I2C_SCL | I2C_SDA) & I2C_OTHER_OUTPUTS = 0, error, "I2C_OTHER_OUTPUTS includes SCL or SDA"

; Both pins' data bits stay 0, so enabling one pulls it low. These are values for I2C_PORT_OE.
I2C_RELEASED = I2C_OTHER_OUTPUTS
I2C_SCL_LOW  = I2C_OTHER_OUTPUTS | I2C_SCL
I2C_SDA_LOW  = I2C_OTHER_OUTPUTS | I2C_SDA
I2C_BOTH_LOW = I2C_SCL_LOW | I2C_SDA_LOW

.pushseg
.code

; Writes A to I2C_PORT_OE, and lets half a clock period pass. Keeps the registers and flags.
.proc i2c_drive
        sta I2C_PORT_OE
        nop
        nop
        rts
.endproc

; A slave that was sending when the chip was reset holds SDA until it has been clocked to a 1.
.proc i2c_free_bus
    .if ::I2C_OTHER_OUTPUTS
        lda I2C_PORT_DATA
        and #I2C_OTHER_OUTPUTS
        ora #<~I2C_BOTH_LOW
    .else
        lda #<~I2C_BOTH_LOW
    .endif
        sta I2C_PORT_DATA
        ldx #10                         ; looks: before and after each of 9 clocks
look:   lda #I2C_RELEASED
        jsr i2c_drive
        lda I2C_PORT_DATA
        and #I2C_SDA
        bne done
        dex
        beq done
        lda #I2C_SCL_LOW
        jsr i2c_drive
        bne look                        ; always
done:   rts
.endproc

; The end of i2c_stop.
.macro i2c_yield_and_return
    .ifdef ::I2C_YIELD
        php
        txa
        pha
        tya
        pha
        jsr I2C_YIELD
        pla
        tay
        pla
        tax
        plp
    .endif
        rts
.endmacro

.if I2C_BIT_BANGED
        .include "i2c_bit_banged.inc"
.else
        .include "i2c_on_chip.inc"
.endif

.popseg

.endif
