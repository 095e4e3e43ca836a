; Turns the counts of sync.inc into frequencies for a read-out, rounded to the nearest.

.ifndef __SYNC_FREQUENCY_INC__
__SYNC_FREQUENCY_INC__ = 1

.include "sync.inc"

.pushseg
.code

; Out: A and X = the low and high byte of the H frequency, in tenths of a kHz.
; Clobbers Y.
.proc sync_h_frequency
        FACTOR = 625                    ; over 512 is 1.2207
        local_var count, 2
        local_var product, 2            ; over 2 for each bit of the count so far
        lda sync_h_count
        sta count
        lda sync_h_count + 1
        sta count + 1
        lda #0
        sta product
        lda #>256                       ; half of the divisor
        sta product + 1

        ldy #9
next:   lsr count + 1
        ror count
        bcc :+
        jsr add_factor
:       lsr product + 1
        ror product
        dey
        bne next

        ldy count                       ; the whole 512s
        beq done
:       jsr add_factor
        dey
        bne :-
done:   lda product
        ldx product + 1
        rts

add_factor:
        clc
        lda product
        adc #<FACTOR
        sta product
        lda product + 1
        adc #>FACTOR
        sta product + 1
        rts
.endproc

; Out: A and X = the low and high byte of the V frequency, in Hz; $FFFF for a count of 0.
; Clobbers Y.
.proc sync_v_frequency
        CLOCK_HZ = 31250
        local_var quotient, 2           ; the dividend shifts out as it shifts in
        local_var remainder, 2
        lda sync_v_count + 1
        lsr a
        tax
        lda sync_v_count
        ror a
        clc
        adc #<CLOCK_HZ
        sta quotient
        txa
        adc #>CLOCK_HZ
        sta quotient + 1
        lda #0
        sta remainder
        sta remainder + 1

        ldy #16
next:   asl quotient
        rol quotient + 1
        rol remainder
        rol remainder + 1
        sec
        lda remainder
        sbc sync_v_count
        tax
        lda remainder + 1
        sbc sync_v_count + 1
        bcc :+
        stx remainder
        sta remainder + 1
        inc quotient
:       dey
        bne next
        lda quotient
        ldx quotient + 1
        rts
.endproc

.popseg

.endif
