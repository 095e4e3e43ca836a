;;; a 65C02 instruction
rare:   nop
        .byte $1A               ;~ illegal-opcode
        rts

;;; an undocumented instruction with an operand
rare:   bit flag
        bpl @done
        .byte $A7, $80          ;~ illegal-opcode
@done:  rts

;;; an illegal opcode after a delay
rare:   ldx #200
@wait:  dex
        bne @wait
        .byte $DB               ;~ illegal-opcode
        rts

;;; no return before unused ROM
rare:   lda #1
        sta temp                ;~ runaway

;;; no return before a table | image=illegal-opcode
rare:   lda table
        sta temp                ;~ runaway
table:  .byte $02, $04, $08, $10

;;; a call into reserved space
rare:   jsr $4000               ;~ runaway
        rts

;;; a jump to a variable
rare:   jmp value               ;~ runaway

;;; a jump to unused ROM
rare:   jmp $FF00               ;~ runaway

;;; a branch that is not always taken | image=illegal-opcode
rare:   lda PC_DATA
        bne done                ;~ runaway
table:  .byte $02, $04
done:   rts

;;; a table that forgets what RTS adds | source-only
rare:   ldx value
        lda high,x
        pha
        lda low,x
        pha
        rts                     ;~ runaway
low:    .byte <first, <second
high:   .byte >first, >second
first:  lda #1
        rts
second: lda #2
        rts

;;; a pointer across two pages of RAM | wt6016
rare:   lda #<done
        sta $FF
        lda #>done
        sta $0100
        jmp ($FF)               ;~ jmp-indirect-wrap
done:   rts

;;; a pointer across two pages of ROM
rare:   jmp (vector)            ;~ jmp-indirect-wrap
done:   rts
        .org $F8FF
vector: .word done

;;; a pointer that ends its page
rare:   jmp (vector)
done:   rts
        .org $F8FE
vector: .word done

;;; data behind branches that are always taken | stack=2
rare:   lda #1
        bne :+
        .byte $02, $FF
:       clc
        bcc :+
        .byte $12
:       lda value
        ora #$80
        bmi :+
        .byte $22
:       lda flag
        beq :+
        bne :+
        .byte $32
:       rts

;;; data behind a branch on a carry that a call leaves alone
rare:   sec
        jsr nothing
        bcs :+
        .byte $02
:       rts
nothing:
        lda #0
        rts

;;; data behind the branch of a loop that always ends early
rare:   ldy #0
@next:  lda (pointer),y
        beq done
        sta temp
        iny
        bne @next
text:   .byte $02, "text", 0
done:   rts

;;; BIT skips an instruction
rare:   jsr second
first:  lda #5
        .byte $2C
second: lda #7
        .byte $2C
third:  lda #9
        sec
        .byte $24
        clc
        sta DA0
        rts

;;; a fault behind the skip
rare:   lda #0
        .byte $2C
other:  lda #7
        sta DA0                 ;~ pwm-zero
        rts

;;; tail calls, fall-through and several entries | stack=5
rare:   jsr first
        jsr second
        jmp third
first:  inx
second: iny
        bne third
        rts
third:  pha
        pla
        rts

;;; text behind the call | stack=4
rare:   jsr print
        .byte $02, "Hi", 0
        lda WDT                 ;~ read-write-only
        rts
print:  pla
        sta pointer
        pla
        sta pointer+1
        ldy #0
@next:  inc pointer
        bne :+
        inc pointer+1
:       lda (pointer),y
        beq @done
        sta temp
        bne @next
@done:  lda pointer+1
        pha
        lda pointer
        pha
        rts

;;; a return to the caller's caller | stack=4
rare:   jsr give_up
        inx
        rts
give_up:
        bit flag
        bmi @stay
        pla
        pla
@stay:  rts

;;; a delay with an unknown count and no return
rare:   ldx value
        jmp delay
delay:  dex
        bne delay               ;~ runaway

;;; a copy loop with no return
rare:   ldx #7
@next:  lda buffer,x
        sta PC_DATA
        dex
        bpl @next               ;~ runaway

;;; a long delay with no return
rare:   ldy #0
@outer: ldx #0
@inner: dex
        bne @inner
        dey
        bne @outer              ;~ runaway

;;; a delay by argument with no return
rare:   lda value
        clc
        adc temp
        tax
        jsr delay
        rts
delay:  dex
        bne delay               ;~ runaway

;;; a sum that may carry, before a 65C02 instruction | source-only
rare:   lda value
        clc
        adc temp
        bcc @done
        sta value
        .byte $1A               ;~ illegal-opcode
@done:  rts

;;; a 65C02 instruction after a test of two variables
rare:   lda value
        and flag
        beq @done
        .byte $DA               ;~ illegal-opcode
@done:  rts

;;; no return after a test of two variables
done:   rts
rare:   lda value
        eor flag
        beq done
        inc temp                ;~ runaway

;;; a 65C02 instruction in a subroutine that tests its argument
rare:   lda PC_DATA
        jsr work
        rts
work:   cmp #5
        bcc @done
        .byte $64, $80          ;~ illegal-opcode
@done:  rts

;;; a fault before a 65C02 instruction
rare:   lda (pointer),y
        beq @done
        lda WDT                 ;~ read-write-only
        .byte $80, $00          ;~ illegal-opcode
@done:  rts

;;; a call that never returns, with data behind it | stack=4
rare:   bit flag
        bmi @fine
        jsr fatal
        .byte $02, $03
@fine:  rts
fatal:  jmp fatal

;;; a call that jumps back to the main loop
reset:  ldx #CHIP::STACK_TOP
        txs
main:   sta WDT
        bit PA_DATA
        bmi main
        jsr work                ;~ stack-unbounded
        jmp main
work:   bit PC_DATA
        bmi main
        rts

;;; a call that drops its return and jumps to the main loop | stack=2
reset:  ldx #CHIP::STACK_TOP
        txs
main:   sta WDT
        bit PA_DATA
        bmi main
        jsr work
        jmp main
work:   bit PC_DATA
        bmi @out
        rts
@out:   pla
        pla
        jmp main

;;; a skip over a zero-page load
rare:   bit flag
        bmi @other
        lda #1
        .byte $2C
@other: lda value
        sta temp
        rts

;;; a skip whose hidden entry nobody uses
rare:   clc
        .byte $24
unused: sec
        ldx #1
        .byte $2C
spare:  ldx temp
        rts

;;; a skip by CMP
rare:   bit flag
        bmi @other
        clc
        .byte $C9
@other: sec
        rts

;;; a skip that reads a write-only address
rare:   bit flag
        bmi @other
        sec
        .byte $24
@other: clc
        rts

;;; a fault in the third call of a chain of handlers
int0:   pha
        jsr first
        pla
        rti
first:  bit flag
        bvc second
        rts
second: jsr third
        rts
third:  lda PC_OE               ;~ read-write-only
        rts

;;; a fault behind a flag that starts as zero
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta flag
@loop:  sta WDT
        lda flag
        beq @loop
        lda WDT                 ;~ read-write-only
        jmp @loop
int1:   inc flag
        rti

;;; a fault behind a flag that nothing sets
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta flag
@loop:  sta WDT
        lda flag
        beq @loop
        lda WDT                 ;~ read-write-only
        jmp @loop

;;; a fault behind a counter that takes long
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta flag
        sta value
        sta temp
@loop:  sta WDT
        inc flag
        bne @loop
        inc value
        bne @loop
        inc temp
        lda temp
        cmp #200
        bne @loop
        lda #0
        sta DA0                 ;~ pwm-zero
        jmp @loop

;;; a zero that is set at the start and sent much later
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta value
@loop:  sta WDT
        bit PA_DATA
        bmi @loop
        lda value
        sta DA0                 ;~ pwm-zero
        jmp @loop

;;; BRK as a trap behind a table | stack=5
rare:   bit flag
        bmi @fine
        brk
        .byte $02
@fine:  rts

;;; decimal arithmetic
rare:   sed
        lda #$99
        clc
        adc #2
        cld
        sta DA0
        rts

;;; a handler with no RTI before unused ROM
int1:   inc flag                ;~ runaway

;;; a jump into the middle of an instruction
rare:   jmp @load+1
@load:  lda #$02                ;~ illegal-opcode
        rts

;;; a jump into the vectors
rare:   jmp $FFFA               ;~ runaway

;;; a jump through the reset vector | stack=2
rare:   jmp ($FFFC)

;;; a jump to a register
rare:   jmp $0011               ;~ runaway

;;; a call to a table | image=illegal-opcode
rare:   jsr table               ;~ runaway
        rts
table:  .byte $02, $03

;;; a text that is run into | source-only
rare:   ldx #0                  ;~ runaway
text:   .byte "HH`"

;;; a branch over padding
rare:   clc
        bcc @on
        .res 5, $FF
@on:    rts

;;; NOPs that pad a loop to its page
rare:   inx
        .res 5, $EA
        rts

;;; an absolute operand written by hand
rare:   .byte $8D
        .word value
        rts

;;; a branch that is taken after a comparison for equality
rare:   lda value
        cmp #5
        bne @done
        bcs @done
        .byte $02
@done:  rts

;;; a branch on a constant that is passed in
rare:   lda #1
        jsr work
        rts
work:   tax
        bne @done
        .byte $02
@done:  rts

;;; a branch on what a table holds
rare:   ldx value
        lda levels,x
        bne done
levels: .byte $02, $12
done:   rts

;;; a branch on the carry that a callee always clears
rare:   jsr work
        bcc done
levels: .byte $02, $12
done:   rts
work:   bit flag
        bmi :+
        inx
:       clc
        rts

;;; a branch after a shift that leaves bit 7 clear
rare:   lda value
        lsr a
        bpl done
levels: .byte $02, $12
done:   rts

;;; a branch after a loop
rare:   ldx value
@wait:  dex
        bne @wait
        beq done
levels: .byte $02, $12
done:   rts

;;; a branch on the overflow flag
rare:   clv
        bvc done
levels: .byte $02, $12
done:   rts

;;; a branch after a sum that never carries
rare:   lda value
        clc
        adc #3
        bcc done
levels: .byte $02, $12
done:   rts

;;; a branch after a variable is counted up
rare:   inc value
        bne done
levels: .byte $02, $12
done:   rts

;;; a branch after an index from RAM is counted up
rare:   ldy value
        lda (pointer),y
        sta temp
        iny
        bne done
levels: .byte $02, $12
done:   rts

;;; a branch back, then the end of the code
rare:   ldy #0
@next:  lda (pointer),y
        bne @more
        rts
@more:  sta temp
        iny
        bne @next

;;; a pointer at the end of the zero page | wt6016
rare:   ldx value
        lda low,x
        sta $FF
        lda high,x
        sta $0100
        jmp ($00FF)             ;~ jmp-indirect-wrap
low:    .lobytes first, first
high:   .hibytes first, first
first:  rts
