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

;;; a handler that tests the B flag
int1:   pha
        txa
        pha
        tsx
        lda $0103,x
        and #$10
        bne @break
        lda TIMER
@break: pla
        tax
        pla
        rti

;;; a handler that peeks at its flags
int1:   sta temp
        pla
        pha
        and #$10
        lda temp
        rti

;;; a handler that restarts the firmware
int1:   lda #0
        jmp reset

;;; a handler that never returns
int0:   ldx #0
@hang:  jmp @hang

;;; X is kept in Y, and Y on the stack
int1:   pha
        tya
        pha
        txa
        tay
        ldx #3
        stx temp
        tya
        tax
        pla
        tay
        pla
        rti

;;; two handlers share their exit
int0:   pha
        txa
        pha
        ldx #1
        bne leave
int1:   pha
        txa
        pha
        ldx #2
leave:  stx temp
        pla
        tax
        pla
        rti

;;; a handler with many variables
int1:   sta temp
        stx value
        sty flag
        .repeat 30, n
        lda $90+n
        sta $B0+n
        .endrepeat
        ldy flag
        ldx value
        lda temp
        rti

;;; saved in variables, with a store through a pointer
int1:   sta temp
        sty value
        ldy #0
        lda DDC_DATA
        sta (pointer),y
        ldy value
        lda temp
        rti

;;; a register is stored in a ring, and not restored
int1:   ldx value
        sta buffer,x
        lda TIMER
        rti                     ;~ handler-clobbers

;;; A is logged, and then lost
int1:   stx temp
        ldx value
        sta buffer,x
        lda TIMER
        ldx temp
        rti                     ;~ handler-clobbers

;;; the wrong variable is restored
int1:   sta temp
        stx value
        ldx #1
        ldx temp
        lda value
        rti                     ;~ handler-clobbers

;;; Y changes deep in a loop of calls
int1:   pha
        txa
        pha
        ldx #3
@next:  jsr outer
        dex
        bne @next
        pla
        tax
        pla
        rti                     ;~ handler-clobbers
outer:  bit flag
        bpl inner
        rts
inner:  tay
        rts

;;; an early exit that restores nothing
int1:   pha
        lda flag
        beq @out
        lda TIMER
        pla
@out:   rti                     ;~ stack-unbalanced

;;; a test before the save
int1:   lda flag
        pha
        pla
        rti                     ;~ handler-clobbers

;;; both handlers keep A in one variable
rare:   lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D
        sta INT_CTRL
        cli
        rts
int0:   sta temp
        lda DDC_DATA
        lda temp
        rti
int1:   sta temp
        lda TIMER
        lda temp                ;~ handler-clobbers
        rti
