;;; an empty handler | int0=13 int1=13
rare:   rts

;;; the longer of two paths | int1=28
int1:   bit flag
        bmi @done
        inc value
        inc temp
@done:  rti

;;; a counted loop | int1=45
int1:   stx temp
        ldx #5
@wait:  dex
        bne @wait
        ldx temp
        rti

;;; nested loops with a count as an argument | int1=5148
int1:   stx temp
        sty value
        ldy #10
        jsr delay
        ldy value
        ldx temp
        rti
delay:  ldx #101
@wait:  dex
        bne @wait
        dey
        bne delay
        rts

;;; a loop with an unknown count | int1=1301
int1:   stx temp
        ldx value
@wait:  dex
        bne @wait
        ldx temp
        rti

;;; a loop with a masked count | int1=91
int1:   pha
        lda value
        and #7
        sta temp
@wait:  dec temp
        bpl @wait
        pla
        rti

;;; a wait for the hardware | int1=none
int1:   bit PA_DATA
        bpl int1
        rti

;;; a loop that shifts a marker out | int1=some
int1:   pha
        lda #1
@bit:   lsr PC_DATA
        rol a
        bcc @bit
        pla
        rti

;;; a loop that shifts until nothing is left | int1=some
int1:   pha
        lda value
@bit:   inc temp
        lsr a
        bne @bit
        pla
        rti

;;; a loop that counts up to a limit | int1=some
int1:   pha
        txa
        pha
        ldx value
@next:  inx
        cpx #8
        bcc @next
        pla
        tax
        pla
        rti

;;; a loop that counts up to an equal | int1=some
int1:   pha
        txa
        pha
        ldx value
@next:  inx
        cpx #8
        bne @next
        pla
        tax
        pla
        rti

;;; a loop up to a variable | int1=some
int1:   pha
        txa
        pha
        ldx #0
@next:  inx
        cpx value
        bcc @next
        pla
        tax
        pla
        rti

;;; a loop until it equals a variable | int1=some
int1:   pha
        txa
        pha
        ldx #0
@next:  inx
        cpx value
        bne @next
        pla
        tax
        pla
        rti

;;; a wait with a timeout | int1=some
int1:   stx temp
        ldx #50
@wait:  bit PA_DATA
        bmi @done
        dex
        bne @wait
@done:  ldx temp
        rti

;;; a division by subtraction | int1=some
int1:   pha
        lda value
        sec
@next:  sbc #10
        bcs @next
        pla
        rti

;;; a count in A | int1=some
int1:   pha
        lda value
@next:  sec
        sbc #1
        bne @next
        pla
        rti

;;; a multiplication | int1=some
int1:   pha
        txa
        pha
        lda #0
        ldx #8
@bit:   lsr value
        bcc :+
        clc
        adc temp
:       ror a
        ror flag
        dex
        bne @bit
        pla
        tax
        pla
        rti

;;; a counter in a variable, and an indexed store | int1=some source-only
int1:   pha
        txa
        pha
        lda #4
        sta temp
@next:  ldx value
        sta buffer,x
        dec temp
        bne @next
        pla
        tax
        pla
        rti

;;; a loop that is tested at its top | int1=some
int1:   stx temp
        ldx #4
@top:   dex
        bmi @done
        inc value
        jmp @top
@done:  ldx temp
        rti

;;; a loop that is entered at its test | int1=some
int1:   stx temp
        ldx #4
        jmp @test
@body:  inc value
@test:  dex
        bpl @body
        ldx temp
        rti

;;; a checksum of a message of any length | int0=some
int0:   pha
        txa
        pha
        lda #$6E
        ldx #0
@next:  eor buffer,x
        bpl :+
        inc temp
:       inx
        cpx value
        bne @next
        pla
        tax
        pla
        rti

;;; a ring that is drained | int1=some
int1:   pha
        txa
        pha
        ldx temp
@next:  cpx value
        beq @done
        lda buffer,x
        inx
        jmp @next
@done:  pla
        tax
        pla
        rti

;;; a count in steps of two that may never meet | int1=none
int1:   pha
        txa
        pha
        ldx #0
@next:  inx
        inx
        cpx value
        bne @next
        pla
        tax
        pla
        rti

;;; a limit that runs away | int1=none
int1:   pha
        txa
        pha
        ldx #0
@next:  inc value
        inx
        cpx value
        bne @next
        pla
        tax
        pla
        rti

;;; a limit that the other handler changes | int1=none
int0:   inc value
        rti
int1:   pha
        txa
        pha
        ldx #0
@next:  inx
        cpx value
        bne @next
        pla
        tax
        pla
        rti

;;; a limit in the hardware | int1=none
int1:   stx temp
        ldx #0
@next:  inx
        cpx PC_DATA
        bne @next
        ldx temp
        rti

;;; a count that is sometimes skipped | int1=none
int1:   stx temp
        ldx #0
@next:  bit PC_DATA
        bmi :+
        inx
:       cpx value
        bne @next
        ldx temp
        rti

;;; a search with no end | int1=none
int1:   pha
        txa
        pha
        ldx #0
@next:  inx
        lda $80,x
        bne @next
        pla
        tax
        pla
        rti

;;; a counter that a callee keeps | int1=some
int1:   pha
        txa
        pha
        ldx #8
@next:  jsr work
        dex
        bne @next
        pla
        tax
        pla
        rti
work:   txa
        pha
        ldx #3
@wait:  dex
        bne @wait
        pla
        tax
        rts

;;; a counter of two bytes | int1=some
int1:   pha
        lda #2
        sta temp
        lda #0
        sta value
@next:  dec value
        bne @next
        dec temp
        bne @next
        pla
        rti
