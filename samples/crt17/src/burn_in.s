; Ages the tube in the factory: the chip makes its own syncs, and shows its test patterns in turn.

        .include "board.inc"

        .export burn_in_start, burn_in_stop, burn_in_slow_tick

PATTERN_SLOW_TICKS = 30                 ; 3 s
BURN_IN = SYNC_TEST::SELF | SYNC_TEST::H48K | SYNC_TEST::ENPAT

        .zeropage
pattern:        .res 1                  ; an index into patterns
until_next:     .res 1                  ; 0 outside burn-in

        .rodata

.proc patterns
        .byte BURN_IN                                   ; cross hatch
        .byte BURN_IN | SYNC_TEST::PAT0                 ; white
        .byte BURN_IN | SYNC_TEST::PAT1                 ; inverted cross hatch
.endproc

        .code

; The caller gives SYNC_TEST its next value.
.proc burn_in_stop
        lda #0
        sta until_next
        rts
.endproc

.proc burn_in_slow_tick
        lda until_next
        beq done
        dec until_next
        bne done
        ldx pattern
        inx
        cpx #.sizeof(patterns)
        bne show_pattern
        beq burn_in_start
done:   rts
.endproc

.proc burn_in_start
        ldx #0
.endproc                                ; falls through

; In: X = an index into patterns.
.proc show_pattern
        stx pattern
        lda patterns,x
        sta SYNC_TEST
        lda #PATTERN_SLOW_TICKS
        sta until_next
        rts
.endproc
