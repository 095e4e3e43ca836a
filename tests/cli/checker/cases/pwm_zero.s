;;; a constant
rare:   lda #0
        sta DA3                 ;~ pwm-zero
        rts

;;; through a register and a variable
rare:   ldx #1
        dex
        stx temp
        ldy temp
        sty DA13                ;~ pwm-zero
        rts

;;; on one of two paths
rare:   lda #0
        bit flag
        bmi @set
        lda #$40
@set:   sta DA0                 ;~ pwm-zero
        rts

;;; as an argument, reported once
rare:   lda #5
        jsr set
        lda #0
        jsr set
        lda #0
        jmp set
set:    sta DA1                 ;~ pwm-zero
        rts

;;; as a result
rare:   jsr level
        sta DA1                 ;~ pwm-zero
        rts
level:  lda value
        sec
        sbc #8
        bcs @done
        lda #0
@done:  rts

;;; in a counted loop
rare:   lda #0
        ldx #13
@next:  sta DA0,x               ;~ pwm-zero
        dex
        bpl @next
        rts

;;; from the middle of a table
rare:   ldx #3
@next:  lda presets,x
        sta DA0,x               ;~ pwm-zero
        dex
        bpl @next
        rts
presets:
        .byte $80, $00, $20, $10

;;; from a table with a masked index
rare:   lda PC_DATA
        and #3
        tay
        lda presets,y
        sta DA2                 ;~ pwm-zero
        rts
presets:
        .byte $80, $40, $00, $10

;;; in the last lap of a fade
rare:   ldx #40
@next:  stx DA0                 ;~ pwm-zero
        dex
        bpl @next
        rts

;;; through a pointer
rare:   lda #0
        sta pointer
        sta pointer+1
        ldy #4
        sta (pointer),y         ;~ pwm-zero
        rts

;;; through the mirror | wt6014
rare:   lda #0
        sta $0102               ;~ pwm-zero
        rts

;;; after a test for zero that goes the wrong way
rare:   lda value
        bne @done
        sta DA0                 ;~ pwm-zero
@done:  rts

;;; in a handler
int1:   pha
        lda #0
        sta DA5                 ;~ pwm-zero
        pla
        rti

;;; a fade that stops at 1
rare:   ldx #40
@next:  stx DA0
        dex
        bne @next
        rts

;;; a clamp
rare:   lda #0
        jsr set
        rts
set:    cmp #0
        bne @store
        lda #1
@store: sta DA0
        rts

;;; a table that ends in zero
rare:   ldx #0
@next:  lda presets,x
        beq @done
        sta DA0,x
        inx
        bne @next
@done:  rts
presets:
        .byte $80, $40, $20, 0

;;; pairs of register and value
rare:   ldy #4
@next:  ldx pairs,y
        lda pairs+1,y
        sta 0,x
        dey
        dey
        bpl @next
        rts
pairs:  .byte DA0, $80, PC_OE, 0, INT_CTRL, 0

;;; zero only with the carry that says so
rare:   jsr find
        bcs @none
        sta DA0
@none:  rts
find:   lda PC_DATA
        bmi @fail
        lda #9
        clc
        rts
@fail:  lda #0
        sec
        rts

;;; zero only for an argument that is never given
rare:   ldx #2
        jsr look_up
        sta DA0
        rts
look_up:
        cpx #3
        bcs @none
        lda presets,x
        ldx #0
        rts
@none:  lda #0
        rts
presets:
        .byte 1, 2, 3

;;; two tests of the same thing
rare:   ldx #0
        lda flag
        and value
        beq :+
        ldx #7
:       lda flag
        and value
        beq :+
        stx DA0
:       rts

;;; a variable that a handler changes
rare:   lda #0
        sta value
@wait:  bit flag
        bpl @wait
        lda value
        sta DA0
        rts
int1:   inc value
        rti

;;; zero through an unknown index into the zero page
rare:   ldx value
        lda #0
        sta 0,x
        sta 1,x
        rts

;;; a clear that runs into the registers
rare:   lda #0
        tax
@next:  sta $80,x               ;~ pwm-zero
        inx
        cpx #$81
        bne @next
        rts

;;; a PWM level that counts down to its floor
rare:   ldx value
        dex
        beq @done
        stx value
        stx DA0
@done:  rts

;;; a PWM level that is raised past its top
rare:   ldx value
        cpx #$FF
        bne @done
        inx
        stx DA0                 ;~ pwm-zero
@done:  rts

;;; a ramp that starts at zero
rare:   ldx #0
@next:  stx DA0                 ;~ pwm-zero
        inx
        bne @next
        rts

;;; a ramp that wraps before it is stored
rare:   ldx #1
@next:  inx
        stx DA0                 ;~ pwm-zero
        bne @next
        rts

;;; zero is what a delay leaves
rare:   ldx #10
@wait:  dex
        bne @wait
        stx DA4                 ;~ pwm-zero
        rts

;;; zero is what a called delay leaves
rare:   jsr delay
        sty DA4                 ;~ pwm-zero
        rts
delay:  ldy #200
@wait:  dey
        bne @wait
        rts

;;; zero by masking
rare:   lda value
        and #$F0
        and #$0F
        sta DA1                 ;~ pwm-zero
        rts

;;; zero by shifting
rare:   lda #$80
        asl a
        sta DA1                 ;~ pwm-zero
        rts

;;; zero by way of the stack
rare:   lda #0
        pha
        lda #9
        sta DA0
        pla
        sta DA1                 ;~ pwm-zero
        rts

;;; a PWM is counted down to zero
rare:   lda #1
        sta DA2
        dec DA2                 ;~ pwm-zero
        rts

;;; zero for the fifth of five cases
rare:   ldx value
        lda #1
        dex
        beq @set
        lda #2
        dex
        beq @set
        lda #4
        dex
        beq @set
        lda #8
        dex
        beq @set
        lda #0
@set:   sta DA0                 ;~ pwm-zero
        rts

;;; zero on one path, and other work before the store
rare:   lda #$40
        bit flag
        bmi :+
        lda #0
:       ldx value
        beq :+
        inc temp
:       sta DA0                 ;~ pwm-zero
        rts

;;; zero through two calls
rare:   ldx #3
        lda #0
        jsr outer
        rts
outer:  pha
        inc temp
        pla
        jsr inner
        rts
inner:  sta DA0,x               ;~ pwm-zero
        rts

;;; zero to any of eight PWMs
rare:   lda value
        and #7
        tax
        lda #0
        sta DA0,x               ;~ pwm-zero
        rts

;;; shadows are cleared, then set, then sent
rare:   lda #0
        ldx #7
:       sta buffer,x
        dex
        bpl :-
        ldx #7
:       lda levels,x
        sta buffer,x
        dex
        bpl :-
        lda buffer
        sta DA0
        lda buffer+3
        sta DA3
        rts
levels: .byte 1, 2, 3, 4, 5, 6, 7, 8

;;; a default that a call replaces through a pointer
rare:   lda #0
        sta value
        jsr load
        lda value
        sta DA0
        rts
load:   ldy #0
        lda PC_DATA
        ora #1
        sta (pointer),y
        rts

;;; a sum that starts at zero
rare:   lda #0
        ldx value
@next:  clc
        adc #3
        dex
        bne @next
        sta DA0
        rts

;;; a product that starts at zero
rare:   lda #0
        ldx #8
@bit:   lsr value
        bcc :+
        clc
        adc temp
:       ror a
        dex
        bne @bit
        sta DA0
        rts

;;; a count of set bits
rare:   ldx #0
        lda value
@bit:   lsr a
        bcc :+
        inx
:       cmp #0
        bne @bit
        stx DA0
        rts

;;; a quotient that starts at zero
rare:   ldx #0
        lda value
        ora #$80
@next:  cmp #10
        bcc @done
        sbc #10
        inx
        bne @next
@done:  stx DA0
        rts

;;; a byte that is shifted in
rare:   lda #0
        sta temp
        ldx #8
@bit:   lda PC_DATA
        lsr a
        lda temp
        bcc :+
        ora #1
:       asl a
        sta temp
        dex
        bne @bit
        lda temp
        sta DA0
        rts

;;; a long table of settings with a zero
rare:   ldy #0
@next:  ldx pairs,y
        bmi @done
        lda pairs+1,y
        sta 0,x                 ;~ pwm-zero
        iny
        iny
        bne @next
@done:  rts
pairs:  .byte PC_OE, 0, DA0, 1, DA1, 2, DA2, 0, $FF

;;; a row of a table with a zero
rare:   lda value
        and #1
        asl a
        asl a
        tay
        ldx #0
@next:  lda rows,y
        sta DA0,x               ;~ pwm-zero
        iny
        inx
        cpx #4
        bne @next
        rts
rows:   .byte 1, 2, 3, 4, 5, 6, 0, 8

;;; a table whose entry 0 is never used
rare:   lda value
        and #3
        beq @done
        tax
        lda levels,x
        sta DA0
@done:  rts
levels: .byte 0, 2, 3, 4

;;; a table whose middle entry is never used
rare:   lda value
        and #3
        cmp #2
        beq @done
        tax
        lda levels,x
        sta DA0
@done:  rts
levels: .byte 1, 2, 0, 4

;;; a table that is shorter than its mask
rare:   lda value
        and #3
        tax
        lda levels,x
        sta DA0
        lda sizes
        rts
levels: .byte 1, 2, 3
sizes:  .byte 0, 0

;;; a table of six PWMs with an index from a search
rare:   ldx #5
@next:  cmp codes,x
        beq @found
        dex
        bpl @next
        rts
@found: ldy where,x
        lda value
        ora #1
        sta 0,y
        rts
codes:  .byte $10, $12, $16, $18, $1A, $20
where:  .byte DA0, DA1, DA2, DA3, DA4, DA13

;;; a search whose miss is caught by its caller
rare:   jsr find
        bmi @none
        lda #0
        sta buffer,x
        lda #$80
        sta DA0,x
@none:  rts
find:   ldx #5
@next:  cmp codes,x
        beq @found
        dex
        bpl @next
@found: txa
        rts
codes:  .byte $10, $12, $16, $18, $1A, $20

;;; a search that always finds, with no test for a miss
rare:   lda value
        ldx #3
@next:  cmp limits,x
        bcs @found
        dex
        bpl @next
@found: lda #$80
        sta DA0,x
        lda levels,x
        sta DA5
        rts
limits: .byte 0, 10, 20, 30
levels: .byte 1, 2, 3, 4

;;; a search for a code that is known to be there
rare:   lda value
        ldx #3
@next:  cmp codes,x
        beq @found
        dex
        bpl @next
@found: lda #$80
        sta DA0,x
        rts
codes:  .byte 1, 10, 20, 30

;;; a search that ends at its last entry, which is the default
rare:   lda value
        ldx #3
@next:  cmp codes,x
        beq @found
        dex
        bne @next
@found: lda levels,x
        sta DA0
        rts
codes:  .byte 0, 10, 20, 30
levels: .byte 1, 2, 3, 4

;;; a clamp after a subtraction
rare:   lda value
        sec
        sbc #4
        bcc @low
        bne @set
@low:   lda #1
@set:   sta value
        sta DA0
        rts

;;; a clamp after a sum
rare:   lda value
        clc
        adc #4
        bcc @set
        lda #$FF
@set:   sta DA0
        rts

;;; a sum that wraps to zero and is not clamped
rare:   lda value
        clc
        adc #1
        bcc @done
        sta DA0                 ;~ pwm-zero
@done:  rts

;;; a fade in place that tests too late
rare:   dec DA0                 ;~ pwm-zero
        bne rare
        rts

;;; a fade in place that stops in time
rare:   dec DA0
        lda DA0
        cmp #1
        bne rare
        rts

;;; a PWM is raised in place, then checked
rare:   lda #$FE
        sta DA0
        inc DA0
        beq rare
        rts

;;; a mode says whether the level is used
rare:   ldx #0
        lda #0
        bit flag
        bmi :+
        inx
        lda #5
:       cpx #0
        beq :+
        sta DA0
:       rts

;;; a variable says whether the level is used
rare:   lda #0
        sta temp
        sta value
        bit flag
        bmi :+
        inc temp
        lda #5
        sta value
:       lda temp
        beq :+
        lda value
        sta DA0
:       rts

;;; the same pin is tested twice
rare:   ldx #0
        bit PC_DATA
        bmi :+
        ldx #5
:       bit PC_DATA
        bmi :+
        stx DA0                 ;~ pwm-zero
:       rts

;;; a result that is zero only for a failure that is tested later
rare:   jsr get
        sta temp
        txa
        bne @done
        lda temp
        sta DA0
@done:  rts
get:    ldx #1
        lda #0
        bit PC_DATA
        bmi @out
        dex
        lda #7
@out:   rts

;;; five results with a carry that says which is good
rare:   jsr get
        bcs @done
        sta DA0
@done:  rts
get:    ldx value
        beq @a
        dex
        beq @b
        dex
        beq @c
        dex
        beq @d
        lda #0
        sec
        rts
@a:     lda #1
        clc
        rts
@b:     lda #2
        clc
        rts
@c:     lda #3
        clc
        rts
@d:     lda #4
        clc
        rts

;;; zero means to leave the level alone
rare:   lda #0
        jsr set
        lda #9
set:    tax
        beq @done
        stx DA0
@done:  rts

;;; a default that a callee replaces
rare:   lda #0
        jsr fix
        sta DA0
        rts
fix:    cmp #0
        bne @done
        lda #1
@done:  rts

;;; a default that a long callee replaces
rare:   lda #0
        jsr fix
        sta DA0
        rts
fix:    bit flag
        bmi :+
        inc temp
:       bvs :+
        dec temp
:       ldx buffer
        beq :+
        stx buffer+1
:       cmp #0
        bne @done
        lda #1
@done:  rts

;;; a level that a callee raises
rare:   lda #0
        sta value
        jsr raise
        lda value
        sta DA0
        rts
raise:  inc value
        rts

;;; a level that a callee may raise
rare:   lda #0
        sta value
        jsr raise
        lda value
        beq @done
        sta DA0
@done:  rts
raise:  bit flag
        bmi @done
        inc value
@done:  rts

;;; settings are copied, then sent by one routine
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta value
        jsr load
@loop:  sta WDT
        jsr send
        jmp @loop
load:   ldx #1
:       lda levels,x
        sta flag,x
        dex
        bpl :-
        rts
send:   lda value
        sta DA0
        rts
levels: .byte 1, 2

;;; a level that is set before it is first sent
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta value
        sta flag
@loop:  sta WDT
        bit PA_DATA
        bmi :+
        lda #$40
        sta value
        sta flag
:       lda flag
        beq @loop
        lda value
        sta DA0
        jmp @loop

;;; a level that is set before it is first sent, by subroutines
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta value
        sta flag
@loop:  sta WDT
        jsr poll
        jsr send
        jmp @loop
poll:   bit PA_DATA
        bmi :+
        lda #$40
        sta value
        sta flag
:       rts
send:   lda flag
        beq :+
        lda value
        sta DA0
:       rts

;;; a level that is only sent when a flag says so
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta value
        sta flag
@loop:  sta WDT
        jsr send
        jsr poll
        jmp @loop
poll:   bit PA_DATA
        bmi :+
        lda #$40
        sta value
        sta flag
:       rts
send:   lda flag
        beq :+
        lda value
        sta DA0
:       rts

;;; a level that waits for a flag that nothing sets
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta value
        sta flag
@loop:  sta WDT
        lda flag
        beq @loop
        lda value
        sta DA0
        jmp @loop

;;; zero as an argument, beside one that is tested
rare:   ldx #1
        lda #0
        jsr set
        rts
set:    cpx #2
        bcs @done
        sta DA0                 ;~ pwm-zero
@done:  rts

;;; zero as an argument that another rules out
rare:   ldx #2
        lda #0
        jsr set
        rts
set:    cpx #2
        bcs @done
        sta DA0
@done:  rts

;;; the last of 14 levels is zero, sent by a subroutine
rare:   ldx #0
@next:  lda levels,x
        jsr set
        inx
        cpx #14
        bne @next
        rts
set:    sta DA0,x               ;~ pwm-zero
        rts
levels: .byte 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0

;;; the last of a row of equal levels is zero
rare:   ldx #0
@next:  lda levels,x
        sta DA0                 ;~ pwm-zero
        jsr nothing
        inx
        cpx #40
        bne @next
nothing:
        rts
levels: .res 39, 1
        .byte 0

;;; a fade with a delay in each step
rare:   ldx #200
@next:  stx DA0                 ;~ pwm-zero
        jsr delay
        dex
        cpx #$FF
        bne @next
        rts
delay:  ldy #100
@wait:  dey
        bne @wait
        rts

;;; a fade in a variable, with its delay inside
rare:   lda #$FF
        sta value
@next:  dec value
        lda value
        sta DA0                 ;~ pwm-zero
        ldy #100
@wait:  dey
        bne @wait
        lda value
        bne @next
        rts

;;; a fade through a subroutine
rare:   lda #100
        sta value
@next:  lda value
        jsr set
        dec value
        bpl @next
        rts
set:    sta DA0                 ;~ pwm-zero
        rts

;;; a fade from an unknown level
rare:   ldx value
@next:  dex
        stx DA0                 ;~ pwm-zero
        bne @next
        rts

;;; a fade from an unknown level that stops in time
rare:   ldx value
@next:  stx DA0
        dex
        bne @next
        rts

;;; a level from a subroutine that is three calls away
rare:   lda #0
        jsr first
        rts
first:  jsr second
        rts
second: jsr third
        rts
third:  jsr fourth
        rts
fourth: sta DA0                 ;~ pwm-zero
        rts
