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

;;; split tables and RTS | stack=6
rare:   ldx value
        lda high,x
        pha
        lda low,x
        pha
        rts
low:    .lobytes first-1, second-1, third-1
high:   .hibytes first-1, second-1, third-1
first:  rts
second: jsr @deeper
        rts
@deeper:
        jsr first
        rts
third:  rts

;;; a fault in the last entry of split tables
rare:   ldx value
        lda low,x
        sta pointer
        lda high,x
        sta pointer+1
        jmp (pointer)
first:  rts
second: lda WDT                 ;~ read-write-only
        rts
low:    .lobytes first, second
high:   .hibytes first, second

;;; a table of words with a checked index | stack=4
rare:   lda value
        cmp #3
        bcs first
        asl a
        tax
        lda table,x
        sta pointer
        lda table+1,x
        sta pointer+1
        jmp (pointer)
table:  .word first, first, second, $1234
first:  rts
second: jsr first
        rts

;;; a table of words read with INY | stack=4
rare:   lda value
        asl a
        tay
        lda table,y
        sta pointer
        iny
        lda table,y
        sta pointer+1
        jmp (pointer)
table:  .word first, second
first:  rts
second: jsr first
        rts

;;; a table of words with an index that is kept doubled | stack=5
rare:   ldx value
        lda table+1,x
        pha
        lda table,x
        pha
        rts
table:  .word first-1, first-1, second-1
first:  rts
second: php
        jsr first
        plp
        rts

;;; a search that picks the entry | stack=5
rare:   ldx #2
@next:  lda keys,x
        cmp value
        beq @found
        dex
        bpl @next
        rts
@found: lda high,x
        pha
        lda low,x
        pha
        rts
keys:   .byte $10, $12, $16
low:    .lobytes first-1, first-1, second-1
high:   .hibytes first-1, first-1, second-1
first:  rts
second: php
        jsr first
        plp
        rts

;;; an index that counts from 1 | stack=5
rare:   ldx value
        beq first
        lda high-1,x
        pha
        lda low-1,x
        pha
        rts
low:    .lobytes first-1, second-1
high:   .hibytes first-1, second-1
first:  rts
second: php
        jsr first
        plp
        rts

;;; records with an address in each | source-only stack=5
rare:   ldx value
        lda menu+1,x
        sta pointer
        lda menu+2,x
        sta pointer+1
        jmp (pointer)
menu:   .byte 1
        .word first
        .byte 2
        .word second
first:  rts
second: php
        jsr first
        plp
        rts

;;; a call through a helper | stack=7
rare:   ldx value
        lda low,x
        sta pointer
        lda high,x
        sta pointer+1
        jsr call
        rts
call:   jmp (pointer)
low:    .lobytes first, second
high:   .hibytes first, second
first:  rts
second: php
        jsr first
        plp
        rts

;;; a state machine in a pointer | stack=5
rare:   bit flag
        bmi @run
        lda #<first
        ldx #>first
        jmp become
@run:   jmp (pointer)
first:  lda #<second
        ldx #>second
become: sta pointer
        stx pointer+1
        rts
second: lda #<third
        sta pointer
        lda #>third
        sta pointer+1
        rts
third:  php
        jsr @deeper
        plp
@deeper:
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

;;; a jump that can't be worked out
rare:   lda PC_DATA
        sta pointer
        lda PA_DATA
        sta pointer+1
        jmp (pointer)           ;~ stack-unbounded

;;; the same jump with its targets stated | stack=4 image=stack-unbounded
rare:   lda PC_DATA
        sta pointer
        lda PA_DATA
        sta pointer+1
        jmp (pointer)           ; wtasm: targets(first, second)
first:  rts
second: jsr first
        rts

;;; an RTS that jumps to what can't be worked out
rare:   lda PC_DATA
        pha
        lda PA_DATA
        pha
        rts                     ;~ stack-unbounded
