;;; A is loaded
int1:   lda TIMER
        rti                     ;~ handler-clobbers

;;; X is changed by a subroutine
int0:   pha
        jsr work
        pla
        rti                     ;~ handler-clobbers
work:   ldx #3
        rts

;;; restored in the wrong order
int1:   pha
        txa
        pha
        tya
        pha
        pla
        tax
        pla
        tay
        pla
        rti                     ;~ handler-clobbers

;;; Y is changed on one path
int1:   bit flag
        bpl :+
        iny
:       rti                     ;~ handler-clobbers

;;; A is lost in saving X
int1:   txa
        pha
        ldx #0
        pla
        tax
        rti                     ;~ handler-clobbers

;;; the saved copy is overwritten
int1:   sta temp
        jsr work
        lda temp
        rti                     ;~ handler-clobbers
work:   lda #1
        sta temp
        rts

;;; saved on the stack | int1=45
int1:   pha
        txa
        pha
        tya
        pha
        lda TIMER
        pla
        tay
        pla
        tax
        pla
        rti

;;; saved in variables, with a store by an unknown index
int1:   sta temp
        stx value
        ldx flag
        lda DDC_DATA
        sta buffer,x
        ldx value
        lda temp
        rti

;;; saved and restored by subroutines
int1:   jsr save
        lda #1
        tax
        jsr restore
        rti
save:   sta temp
        stx value
        rts
restore:
        ldx value
        lda temp
        rts

;;; a subroutine that saves what it uses
int0:   jsr work
        rti
work:   pha
        tya
        pha
        ldy #9
        pla
        tay
        pla
        rts

;;; counted up and down again
int1:   inx
        stx temp
        dex
        rti

;;; read back from the stack
int1:   pha
        txa
        pha
        tsx
        lda $0103,x
        sta temp
        pla
        tax
        pla
        rti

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
