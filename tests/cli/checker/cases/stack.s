;;; a counted loop that pushes and one that pulls | stack=10
rare:   ldx #7
:       lda buffer,x
        pha
        dex
        bpl :-
        ldx #0
:       pla
        sta buffer,x
        inx
        cpx #8
        bne :-
        rts

;;; both interrupts, and INT0 twice | stack=15
rare:   lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D
        sta INT_CTRL
        cli
        rts
int1:   pha
        php
        plp
        pla
        rti
int0:   pha
        pla
        rti

;;; INT0 is never enabled | stack=6
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
int1:   pha
        pla
        rti
int0:   pha
        pla
        rti

;;; the I flag doesn't hold off INT0 | stack=8
rare:   lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D
        sta INT_CTRL
        rts

;;; the deep call is under SEI | stack=7
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        php
        sei
        jsr first
        plp
        rts
first:  jsr second
second: rts

;;; a handler enables the other | stack=12
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
int1:   pha
        lda #INT_CTRL::IEN_D
        sta INT_CTRL
        pla
        rti

;;; BRK needs no enable | stack=5
rare:   brk
        nop
        rts

;;; a forgotten pull
rare:   pha
        rts                     ;~ stack-unbalanced

;;; an early exit that skips two pulls
rare:   pha
        txa
        pha
        bit flag
        bmi @out
        pla
        tax
        pla
@out:   rts                     ;~ stack-unbalanced

;;; one pull too many
rare:   pla
        rts                     ;~ stack-unbalanced

;;; a handler that ends in RTS
int1:   inc flag
        rts                     ;~ stack-unbalanced

;;; a handler that jumps to a subroutine
int0:   jmp work
work:   rts                     ;~ stack-unbalanced

;;; a subroutine that ends in RTI
rare:   inx
        rti                     ;~ stack-unbalanced

;;; a handler that forgets to pull
int1:   pha
        lda TIMER
        rti                     ;~ stack-unbalanced

;;; S set inside a subroutine
rare:   ldx #CHIP::STACK_TOP
        txs
        rts                     ;~ stack-unbalanced

;;; a push and a pull under the same condition | stack=3
rare:   lda flag
        beq :+
        pha
:       inx
        lda flag
        beq :+
        pla
:       rts

;;; a frame dropped with TXS | stack=5
rare:   tsx
        stx temp
        pha
        pha
        pha
        ldx temp
        txs
        rts

;;; room made and dropped by counting S | stack=4
rare:   tsx
        dex
        dex
        txs
        sta $0101,x
        tsx
        inx
        inx
        txs
        rts

;;; a restart from deep inside | stack=5
rare:   pha
        jsr fatal
        pla
        rts
fatal:  jmp reset

;;; a routine that calls itself
rare:   dex
        beq @done
        jsr rare                ;~ stack-unbounded
@done:  rts

;;; two that call each other
rare:   bit flag
        bmi @done
        jsr other
@done:  rts
other:  jsr rare                ;~ stack-unbounded
        rts

;;; a routine that calls its own tail | stack=4
rare:   jsr @once
@once:  inx
        rts

;;; a handler that lets itself in
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
int1:   cli                     ;~ stack-unbounded
        inc flag
        rti

;;; CLI just before RTI | stack=5
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
int1:   inc flag
        cli
        rti

;;; a computed stack pointer
rare:   ldx value
        txs                     ;~ stack-unbounded
@loop:  sta WDT
        jmp @loop

;;; digits are pushed, then pulled | stack=5
rare:   ldx #0
@more:  lda value
        and #7
        pha
        inx
        lsr value
        lsr value
        lsr value
        bne @more
@out:   pla
        sta PC_DATA
        dex
        bne @out
        rts

;;; a masked number of pushes
rare:   lda value
        and #3
        tax
        tay
@in:    pha
        dex
        bpl @in
@out:   pla                     ;~ stack-unbounded
        dey
        bpl @out
        rts

;;; a byte is sent with its bits on the stack | stack=5
rare:   ldx #8
@bit:   asl a
        pha
        bcc @low
        jsr high
        jmp @next
@low:   jsr low
@next:  pla
        dex
        bne @bit
        rts
high:   inc temp
low:    rts

;;; a push under a flag that a call keeps | stack=5
rare:   bit flag
        bpl :+
        pha
:       jsr work
        bit flag
        bpl :+
        pla
:       rts
work:   inc temp
        rts

;;; a push under a mask | stack=3
rare:   lda flag
        and #$0C
        beq :+
        pha
:       inx
        lda flag
        and #$0C
        beq :+
        pla
:       rts

;;; a push under a comparison | stack=3
rare:   lda flag
        cmp #7
        bne :+
        pha
:       inx
        lda flag
        cmp #7
        bne :+
        pla
:       rts

;;; a push under a shifted bit | stack=3
rare:   lda flag
        lsr a
        bcc :+
        pha
:       inx
        lda flag
        lsr a
        bcc :+
        pla
:       rts

;;; a push that Y remembers | stack=3
rare:   ldy #0
        bit PC_DATA
        bpl :+
        pha
        iny
:       inx
        dey
        bne :+
        pla
:       rts

;;; an error exit that restores S | stack=7
rare:   tsx
        stx temp
        jsr outer
        rts
outer:  pha
        jsr inner
        pla
        rts
inner:  bit PC_DATA
        bmi fail
        rts
fail:   ldx temp
        txs
        sec
        rts

;;; an error exit that drops two calls | stack=6
rare:   jsr outer
        rts
outer:  jsr inner
        rts
inner:  bit PC_DATA
        bmi fail
        rts
fail:   pla
        pla
        pla
        pla
        rts

;;; an argument on the stack | stack=5
rare:   lda #5
        pha
        jsr work
        pla
        rts
work:   tsx
        lda $0103,x
        sta DA0
        rts

;;; a result on the stack | stack=5
rare:   lda #0
        pha
        jsr work
        pla
        sta DA0
        rts
work:   tsx
        lda #9
        sta $0103,x
        rts

;;; an argument that the callee takes off | stack=5
rare:   lda #5
        pha
        jsr work
        rts
work:   pla
        tax
        pla
        tay
        pla
        sta DA0
        tya
        pha
        txa
        pha
        rts

;;; registers are pushed by a subroutine
int1:   jsr save
        ldx #1
        lda #2
        jmp restore
save:   sta temp
        pla
        sta pointer
        pla
        sta pointer+1
        lda temp
        pha
        txa
        pha
        lda pointer+1
        pha
        lda pointer
        pha
        rts
restore:
        pla
        tax
        pla
        rti

;;; one byte behind the call | stack=4
rare:   jsr work
        .byte $02
        rts
work:   tsx
        inc $0101,x
        bne :+
        inc $0102,x
:       rts

;;; a byte behind the call, skipped by a sum | stack=4
rare:   jsr work
        .byte $02, $12
        rts
work:   pla
        clc
        adc #2
        tax
        pla
        adc #0
        pha
        txa
        pha
        rts

;;; a long text behind the call | stack=4
rare:   jsr print
        .byte "A text that is longer than the laps that are told apart in the main line", 0
        lda WDT                 ;~ read-write-only
        rts
print:  pla
        sta pointer
        pla
        sta pointer+1
        ldy #1
@next:  lda (pointer),y
        beq @done
        jsr put
        iny
        bne @next
@done:  tya
        clc
        adc pointer
        tax
        lda pointer+1
        adc #0
        pha
        txa
        pha
        rts
put:    sta PC_DATA
        rts

;;; a handler masks itself before it lets INT0 in | stack=11
rare:   lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D
        sta INT_CTRL
        cli
        rts
int1:   inc flag
        rti

;;; enables are kept in a shadow | stack=6
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta flag
        cli
@loop:  sta WDT
        bit PA_DATA
        bmi @loop
        jsr enable
        jmp @loop
enable: lda flag
        ora #INT_CTRL::IEN_T
        sta flag
        sta INT_CTRL
        rts
int1:   pha
        lda TIMER
        lda flag
        and #<~INT_CTRL::IEN_T
        sta flag
        sta INT_CTRL
        pla
        rti

;;; a PWM by an unknown index enables nothing | stack=2
rare:   ldx value
        lda temp
        sta DA0,x
        rts

;;; a bit-banged byte with the flags on the stack | stack=4
rare:   sec
        rol a
@bit:   php
        pha
        lda PC_DATA
        and #$FE
        bcc :+
        ora #1
:       sta PC_DATA
        pla
        plp
        asl a
        bne @bit
        jsr @done
@done:  rts

;;; a deep chain | stack=22
rare:   jsr @a
        rts
@a:     jsr @b
        rts
@b:     jsr @c
        rts
@c:     jsr @d
        rts
@d:     jsr @e
        rts
@e:     jsr @f
        rts
@f:     jsr @g
        rts
@g:     jsr @h
        rts
@h:     jsr @i
        rts
@i:     jsr @j
        rts
@j:     rts

;;; two routines that jump to each other | stack=2
rare:   dex
        beq done
        jmp other
other:  dey
        bne rare
done:   rts

;;; interrupts are off while the deep call runs | stack=6
rare:   lda #0
        sta INT_CTRL
        jsr first
        lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
first:  jsr second
second: rts
int1:   inc flag
        rti

;;; a handler that masks its source and then clears the I flag | stack=5
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
int1:   stx temp
        ldx #0
        stx INT_CTRL
        cli
        inc flag
        sei
        ldx #INT_CTRL::IEN_T
        stx INT_CTRL
        ldx temp
        rti

;;; unused vectors that restart | wt6014 stack=2
reset:
int0:
int1:   sta WDT
        jsr rare
        jmp reset

;;; a handler that calls what the main line calls | stack=9
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        jsr work
        rts
int1:   jsr work
        rti
work:   inc flag
        rts

;;; a handler that is also called
rare:   php
        jsr int1
        plp
        rts
int1:   rti                     ;~ stack-unbalanced

;;; a handler that is called with a frame made by hand | stack=5
rare:   lda #>back
        pha
        lda #<back
        pha
        php
        jmp int1
back:   rts
int1:   inc flag
        rti

;;; a handler that returns somewhere else
int1:   pla
        pla
        pla
        jmp reset

;;; a handler that returns by PLP and RTS
int1:   plp
        rts                     ;~ stack-unbalanced

;;; PHP that is pulled by PLA
rare:   php
        pla
        sta temp
        rts

;;; a push in a loop that is tried again
rare:   pha
        bit PC_DATA
        bmi rare                ;~ stack-unbounded
        pla
        rts                     ;~ stack-unbalanced

;;; a counted loop that forgets to pull
rare:   ldx #3
@next:  pha
        dex
        bne @next
        rts                     ;~ stack-unbalanced

;;; a loop that is left with its counter pushed
rare:   ldx #3
@next:  txa
        pha
        bit PC_DATA
        bmi @out
        pla
        tax
        dex
        bne @next
@out:   rts                     ;~ stack-unbalanced

;;; a tail call with a byte pushed
rare:   pha
        jmp work
work:   inx
        rts                     ;~ stack-unbalanced

;;; an address that comes in A and X
rare:   pha
        txa
        pha
        rts                     ;~ stack-unbounded

;;; two saved registers are left
rare:   txa
        pha
        tya
        pha
        inc temp
        rts                     ;~ stack-unbalanced

;;; two saved variables are left
rare:   lda pointer+1
        pha
        lda pointer
        pha
        jsr work
        inc temp
        rts                     ;~ stack-unbalanced
work:   rts

;;; two constants are left
rare:   lda #1
        pha
        pha
        rts                     ;~ stack-unbalanced

;;; a saved pointer is restored | stack=6
rare:   lda pointer+1
        pha
        lda pointer
        pha
        jsr work
        pla
        sta pointer
        pla
        sta pointer+1
        rts
work:   rts

;;; two pulls too many in the outermost call
rare:   pla
        pla
        rts                     ;~ stack-unbalanced

;;; a main line that returns
reset:  ldx #CHIP::STACK_TOP
        txs
@loop:  sta WDT
        bit PA_DATA
        bmi @loop
        rts                     ;~ stack-unbalanced

;;; a handler that falls into a subroutine
int1:   pha
        lda TIMER
        pla
work:   inc flag
        rts                     ;~ stack-unbalanced

;;; digits from a table are pushed above a zero
rare:   lda #0
        pha
@more:  lda PC_DATA
        and #3
        tay
        lda digits,y
        pha
        bit PA_DATA
        bpl @more               ;~ stack-unbounded
@out:   pla
        sta temp
        bne @out
        rts
digits: .byte "0123"

;;; a handler keeps its flags on the stack during a loop | stack=6
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
int1:   sec
@wait:  php
        bit PC_DATA
        bmi @done
        plp
        rol value
        jmp @wait
@done:  plp
        rti

;;; a handler keeps its flags in a variable | stack=7
rare:   lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        rts
int1:   pha
        php
        pla
        sta temp
        lda temp
        pha
        plp
        pla
        rti

;;; a subroutine that is called with interrupts off, then on | stack=9
rare:   jsr work
        lda #INT_CTRL::IEN_T
        sta INT_CTRL
        cli
        jsr work
        sei
        rts
work:   jsr inner
inner:  rts
int1:   inc flag
        rti
