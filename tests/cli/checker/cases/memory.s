;;; a missing hash
rare:   lda $40                 ;~ unmapped-access
        rts

;;; a store between RAM and ROM
rare:   stx $0200               ;~ unmapped-access
        rts

;;; an array that isn't there
rare:   ldx value
        lda $0300,x             ;~ unmapped-access
        rts

;;; the other chip's register | wt6014
rare:   lda $1F                 ;~ unmapped-access
        rts

;;; a loop that clears past RAM | wt6016
rare:   lda #0
        tax
@next:  sta $0190,x             ;~ unmapped-access
        inx
        cpx #$20
        bne @next
        rts

;;; a loop over the PWMs that goes one too far
rare:   lda #$80
        ldx #14
@next:  sta DA0,x               ;~ unmapped-access
        dex
        bpl @next
        rts

;;; a known pointer
rare:   lda #0
        sta pointer
        lda #$40
        sta pointer+1
        ldy value
        lda (pointer),y         ;~ unmapped-access
        rts

;;; RAM through the mirror | wt6014
rare:   sta $0190
        lda $0190
        rts

;;; a search with no known end
rare:   ldx #0
@next:  lda $F0,x
        beq @done
        inx
        bne @next
@done:  rts

;;; an unknown index
rare:   ldx value
        lda flag
        sta DA0,x
        sta buffer,x
        rts

;;; a store to a table
rare:   sta table               ;~ rom-write
        rts
table:  .byte 1

;;; a store to a table by an unknown index
rare:   ldy value
        sta table,y             ;~ rom-write
        rts
table:  .byte 1

;;; code that changes itself
rare:   inc @load+1             ;~ rom-write
@load:  lda #1
        rts

;;; a pointer to ROM as an argument
rare:   lda #<table
        ldx #>table
        jsr fill
        rts
fill:   sta pointer
        stx pointer+1
        ldy #0
        sta (pointer),y         ;~ rom-write
        rts
table:  .byte 1

;;; a pointer to RAM as an argument
rare:   lda #<buffer
        ldx #>buffer
        jsr fill
        rts
fill:   sta pointer
        stx pointer+1
        ldy #0
        sta (pointer),y
        rts

;;; clearing all RAM before anything is pushed | wt6016 stack=2
reset:  ldx #CHIP::STACK_TOP
        txs
        lda #0
        tax
@next:  cpx #$A0
        bcs :+
        sta $0100,x
:       cpx #$80
        bcc :+
        sta 0,x
:       inx
        bne @next
@loop:  sta WDT
        jsr nothing
        jmp @loop
nothing:
        rts

;;; testing all RAM before anything is pushed | wt6014 stack=2
reset:  ldx #$80
@next:  lda #$55
        sta 0,x
        cmp 0,x
        bne reset
        inx
        bne @next
@loop:  sta WDT
        jsr nothing
        jmp @loop
nothing:
        rts

;;; a wrong EDID checksum
edid:   .byte 0, $FF, $FF, $FF, $FF, $FF, $FF, 0 ;~ edid-invalid
        .res 10, 0
        .byte 1, 3
        .res 108, 0

;;; a right EDID checksum
edid:   .byte 0, $FF, $FF, $FF, $FF, $FF, $FF, 0
        .res 10, 0
        .byte 1, 3
        .res 107, 0
        .byte 2

;;; a ROM checksum | wt6016
rare:   lda #0
        sta pointer
        tay
        ldx #$C0
@page:  stx pointer+1
@next:  eor (pointer),y
        iny
        bne @next
        inx
        bne @page
        rts

;;; a read of the gap among the registers
rare:   lda $0E                 ;~ unmapped-access
        rts

;;; a pointer in reserved space
rare:   ldy #0
        lda ($40),y             ;~ unmapped-access
        rts

;;; a pointer in write-only registers
rare:   ldy #0
        lda (PB_OE),y           ;~ read-write-only
        rts

;;; a store through a pointer in reserved space
rare:   lda #0
        sta ($40),y             ;~ unmapped-access
        rts

;;; a pointer that wraps out of the zero page
rare:   ldx #0
        sta ($7F,x)             ;~ unmapped-access
        rts

;;; an index that wraps in the zero page
rare:   ldx #$FF
        lda value,x
        ldy #$90
        lda $FFF0,y
        rts

;;; a store with a base below address 0
rare:   ldy value
        sta buffer-$90+$10000,y
        rts

;;; the other chip's RAM | wt6016
rare:   sta $01A0               ;~ unmapped-access
        rts

;;; the other chip's ROM | wt6014
rare:   lda $C000               ;~ unmapped-access
        rts

;;; the gap through the mirror | wt6014
rare:   sta $0140               ;~ unmapped-access
        rts

;;; a copy with its pointers swapped
rare:   lda #<table
        sta pointer
        lda #>table
        sta pointer+1
        ldy #3
@next:  lda buffer,y
        sta (pointer),y         ;~ rom-write
        dey
        bpl @next
        rts
table:  .byte 1, 2, 3, 4

;;; a wrong checksum in an extension
edid:   .byte 0, $FF, $FF, $FF, $FF, $FF, $FF, 0
        .res 10, 0
        .byte 1, 3
        .res 106, 0
        .byte 1, 1
        .byte 2, 3              ;~ edid-invalid
        .res 126, 0

;;; an extension that is stored elsewhere
edid:   .byte 0, $FF, $FF, $FF, $FF, $FF, $FF, 0
        .res 10, 0
        .byte 1, 3
        .res 106, 0
        .byte 1, 1

;;; an index is added to a pointer, with its carry | wt6016
rare:   lda #$10
        ldx #1
        clc
        adc value
        bcc :+
        inx
:       sta pointer
        stx pointer+1
        ldy #0
        lda (pointer),y
        rts

;;; a pointer is counted up, with its carry | wt6016
rare:   lda #1
        sta pointer+1
        inc pointer
        bne :+
        inc pointer+1
:       ldy #0
        lda (pointer),y
        rts

;;; a read that runs past RAM | wt6016
rare:   ldx #0
@next:  lda $0180,x             ;~ unmapped-access
        sta temp
        inx
        cpx #$21
        bne @next
        rts

;;; a sum that runs down into the registers | wt6014
rare:   ldx #$20
        lda #0
@next:  eor $70,x               ;~ unmapped-access
        dex
        bpl @next
        rts

;;; a sum that reads one too many, at length | wt6016
rare:   ldx #0
        lda #0
@next:  eor $0100,x             ;~ unmapped-access
        inx
        cpx #$A1
        bne @next
        rts
