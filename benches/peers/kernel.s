; Keeps a WT6016's CPU busy: sieves the primes below 100 and sums their squares, again and again.
; Under sim65, with SIM65 defined, it ends after 8,192 rounds.

LIMIT   = 100
flags   = $80                           ; LIMIT bytes
prime   = $F0
factor  = $F1
sum     = $F2                           ; 2 bytes
rounds  = $F4                           ; 2 bytes
cursor  = $F6                           ; 2 bytes
WATCHDOG = $1C

.ifdef SIM65
        .segment "HEADER"
        .byte "sim65", 2, 0, 0
        .addr $C000, reset
.else
        .segment "VECTORS"
        .addr unused, reset, unused
.endif

        .code
.proc reset
        cld
        ldx #$9F
        txs
        lda #flags
        sta cursor
        lda #0
        sta cursor+1
        sta sum
        sta sum+1
        sta rounds
        sta rounds+1
round:  sta WATCHDOG
        jsr sieve
        inc rounds
        bne round
        inc rounds+1
    .ifdef ::SIM65
        lda rounds+1
        eor #>8192
        bne round
        jmp $FFF9                       ; sim65 exits with A
    .else
        jmp round
    .endif
.endproc

.proc sieve
        ldy #LIMIT-1
        lda #1
mark:   sta (cursor),y
        dey
        bpl mark
        ldx #2
test:   lda flags,x
        beq next
        stx prime
        txa
strike: clc
        adc prime
        cmp #LIMIT
        bcs found
        tay
        pha
        lda #0
        sta (cursor),y
        pla
        bne strike
found:  jsr add_square
next:   inx
        cpx #LIMIT
        bne test
        rts
.endproc

.proc add_square
        stx factor
        lda #0
        ldy #8
        lsr factor
step:   bcc shift
        clc
        adc prime
shift:  ror a
        ror factor
        dey
        bne step
        tay
        clc
        lda factor
        adc sum
        sta sum
        tya
        adc sum+1
        sta sum+1
        rts
.endproc

unused: rti
