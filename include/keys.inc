; Debounces up to eight keys, and repeats those that are held.

.ifndef __KEYS_INC__
__KEYS_INC__ = 1

.include "drivers.inc"

; Times count calls of keys_update.
driver_count KEYS_DEBOUNCE, 4, 255
driver_count KEYS_REPEAT_DELAY, 80, 255
driver_count KEYS_REPEAT_PERIOD, 8, 255
driver_default KEYS_REPEATING, 0        ; a mask of the keys that repeat

driver_var keys_down, 1                 ; debounced
driver_var keys_sample, 1
driver_var keys_until_settled, 1
driver_var keys_until_repeat, 1

.pushseg
.code

; Takes a sample. Call it once a tick.
; In:  A = a bit set for each key that is down.
; Out: A = the keys that were just pressed, or repeat now; Z set if there are none.
; Clobbers X.
.proc keys_update
        cmp keys_sample
        beq steady
        sta keys_sample
        lda #KEYS_DEBOUNCE
        sta keys_until_settled
none:   lda #0
        rts

steady: cmp keys_down
        beq held
        dec keys_until_settled
        bne none
        ldx #KEYS_REPEAT_DELAY
        stx keys_until_repeat
        tax
        eor keys_down
        stx keys_down
        and keys_down
        rts

held:   dec keys_until_repeat
        bne none
        ldx #KEYS_REPEAT_PERIOD
        stx keys_until_repeat
        and #KEYS_REPEATING
        rts
.endproc

.popseg

.endif
