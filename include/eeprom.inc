; A 24C01 to 24C16 on the I2C bus.
;
; eeprom_read and eeprom_write take the same arguments:
; In:  eeprom_address; A and X = the low and high byte of a buffer's address; Y = 1 to 255 bytes.
; Out: carry set if the EEPROM didn't answer in 20 ms, or refused a byte. Otherwise eeprom_address
;      has moved past the bytes.
; Both clobber A, X and Y.

.ifndef __EEPROM_INC__
__EEPROM_INC__ = 1

.include "i2c.inc"

driver_default EEPROM_DEVICE, $A0       ; the address byte for writing to the first 256 bytes
driver_count EEPROM_PAGE_SIZE, 8, 256   ; which suits every part; from the 24C04 up, 16 is faster

.assert EEPROM_PAGE_SIZE & (EEPROM_PAGE_SIZE - 1) = 0, error, "EEPROM_PAGE_SIZE must be a power of 2"

; So many tries take a little over 20 ms.
.if I2C_BIT_BANGED
        EEPROM_POLLS = 150
.else
        EEPROM_POLLS = 100
.endif

driver_var eeprom_address, 2

.pushseg
.code

.proc eeprom_read
        local_var buffer, 2
        local_var count
        sta buffer
        stx buffer + 1
        sty count
        jsr eeprom_select
        bcs done
        jsr i2c_stop                    ; with no data before it, this writes nothing
        jsr eeprom_device
        ora #1
        jsr i2c_start
        bcs done
        ldy #0
next:   iny
        cpy count
        dey
        jsr i2c_read
        sta (buffer),y
        jsr eeprom_advance
        cpy count
        bne next
        clc
done:   jmp i2c_stop
.endproc

; Returns as the last page's write cycle begins. The next access waits for its end.
.proc eeprom_write
        local_var buffer, 2
        local_var count
        sta buffer
        stx buffer + 1
        sty count
        ldy #0
page:   jsr eeprom_select
        bcs done
next:   lda (buffer),y
        jsr i2c_write
        bcs done
        jsr eeprom_advance
        cpy count
        beq written
        lda eeprom_address
        and #EEPROM_PAGE_SIZE - 1
        bne next
        jsr i2c_stop
        jmp page

written:
        clc
done:   jmp i2c_stop
.endproc

; Opens a transfer and sends eeprom_address, or sets the carry. The part answers only between write
; cycles. Keeps Y.
.proc eeprom_select
        ldx #EEPROM_POLLS
poll:   jsr eeprom_device
        jsr i2c_start
        bcc answered
        dex
        beq done
        jsr i2c_stop
        jmp poll

answered:
        lda eeprom_address
        jmp i2c_write
done:   rts
.endproc

; Out: A = the address byte for writing, which holds the top three bits of eeprom_address.
.proc eeprom_device
        lda eeprom_address + 1
        and #%111
        asl a
        ora #EEPROM_DEVICE
        rts
.endproc

.proc eeprom_advance
        inc eeprom_address
        bne :+
        inc eeprom_address + 1
:       iny
        rts
.endproc

.popseg

.endif
