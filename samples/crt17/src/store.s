; Records in the EEPROM, which survive a power cut at any moment of a save.
;
; Each record has two slots, and a selector byte whose lowest bit says which is in use. A save fills
; the other slot, and only then writes the selector. A cut in the first write spoils a slot that is
; not in use. A cut in the second leaves any value in the selector, but both slots are whole by then.
;
;       $000    the selectors
;       $020    the records: two slots each, of RECORD_SIZE bytes and a check byte

        .include "board.inc"
        .include "store.inc"

SELECTORS = $000
SLOTS     = $020
SLOT_SIZE = RECORD_SIZE + 1
CHECK_MASK = $A5                        ; so that neither a blank slot nor a zeroed one passes

.assert SLOT_SIZE = 8, error, "address_slot multiplies by 8"
.assert SELECTORS + RECORD_COUNT <= SLOTS, error, "the selectors run into the slots"
.assert SLOTS + RECORD_COUNT * 2 * SLOT_SIZE <= EEPROM_SIZE, error, "the records don't fit the EEPROM"

        .zeropage
store_data:     .res RECORD_SIZE
check_byte:     .res 1                  ; must follow store_data
record:         .res 1
selector:       .res 1

        .code

; In:  A = a record.
; Out: store_data; or the carry set if the record was never saved, or there is no EEPROM.
.proc store_load
        jsr read_selector
        bcs done
        jsr address_slot
        jsr eeprom_read
        bcs done
        jsr compute_check
        eor check_byte
        cmp #1
done:   rts
.endproc

; In: A = a record; store_data.
.proc store_save
        jsr read_selector
        bcs done
        jsr compute_check
        sta check_byte
        jmp replace_slot
done:   rts
.endproc

; Makes a record as if it had never been saved.
; In: A = the record.
.proc store_erase
        jsr store_load
        bcs done
        inc check_byte
        jmp replace_slot
done:   rts
.endproc

.proc replace_slot
        inc selector
        jsr address_slot
        jsr eeprom_write
        bcs done
        jsr address_selector
        jmp eeprom_write
done:   rts
.endproc

; In: A = a record. Out: the carry as from eeprom_read.
.proc read_selector
        sta record
        jsr address_selector
        jmp eeprom_read
.endproc

; Out: the arguments for reading or writing the record's selector.
.proc address_selector
        lda record
        clc
        adc #<SELECTORS
        sta eeprom_address
        lda #>SELECTORS
        sta eeprom_address + 1
        lda #<selector
        ldx #>selector
        ldy #1
        rts
.endproc

; Out: the arguments for reading or writing the slot that `selector` names.
.proc address_slot
        lda #0
        sta eeprom_address + 1
        lda selector
        lsr a
        lda record
        rol a
        adc #SLOTS / SLOT_SIZE
    .repeat 3
        asl a
        rol eeprom_address + 1
    .endrepeat
        sta eeprom_address
        lda #<store_data
        ldx #>store_data
        ldy #SLOT_SIZE
        rts
.endproc

; Out: A = the check byte for store_data.
.proc compute_check
        lda #0
        ldx #RECORD_SIZE - 1
next:   clc
        adc store_data,x
        dex
        bpl next
        eor #CHECK_MASK
        rts
.endproc
