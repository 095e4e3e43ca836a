; === zero page where the address allows it
low = $12
high = $1234
        lda low
        lda high
        lda low,x
        lda low,y
        ldx low,y
        stx low,y
        jmp low
        lda 255
        lda 256
;= A5 12 AD 34 12 B5 12 B9 12 00 B6 12 96 12 4C 12 00 A5 FF AD 00 01
; === forced sizes
        lda a:$12
        lda a:$12,x
        lda z:later
        sta z:later+1,x
later = $34
;= AD 12 00 BD 12 00 A5 34 95 35
; === the accumulator, with or without its name
        asl
        asl a
        ROR A
;= 0A 0A 6A
; === brackets that only group
        lda 0+($12)
        lda #(1+2)*3
        lda 2*($10+1),x
        jmp ($1234)
;= A5 12 A9 09 B5 22 6C 34 12
; === an operand that starts with a bracket
; ca65: refuses
        lda (1+2)*3             ;= A5 09
; === a zero-page segment gives zero-page labels
        .zeropage
count:  .res 2
        .bss
buffer: .res 4
        .code
        inc count+1
        lda buffer,y
        lda <buffer
        ldx #buffer-buffer
;= E6 81 B9 00 02 A5 00 A2 00
; === branches at their limits
back:   .res 126, $EA
        bne back
        beq ahead
        .res 127, $EA
ahead:  rts
;= 126*EA D0 80 F0 7F 127*EA 60
; === a branch too far
back:   .res 127, $EA
        bne back                ;! branch-range: 129 bytes back
        beq ahead               ;! branch-range: 128 bytes ahead
        .res 128, $EA
ahead:  rts
; === a branch to another module
; ca65: refuses
        .import near
        bcc near                ;= 90 01 EA 60
; --- near.s
        .export near
        nop
near:   rts
; === a branch too far once linked
        .import far
        bcc far                 ;! branch-range: 200 bytes ahead
; --- far.s
        .export far
        .res 200
far:    rts
; === modes that an instruction lacks
        sta #1                  ;! addressing-mode: `sta` takes
        ldx $12,x               ;! addressing-mode
        lda ($12)               ;! addressing-mode: 65C02
        inc                     ;! addressing-mode: needs an operand
        lda ($12,y)             ;! addressing-mode
        stx $1234,y             ;! value-range
; === another CPU's instructions
        stz $12                 ;! other-cpu: 65C02
        lax $12                 ;! other-cpu: undocumented
        rep #$30                ;! other-cpu: 65816
; === another CPU's instructions, even where the source asks for it
; ca65: accepts
        .setcpu "65C02"
        phx                     ;! other-cpu: `phx`
; === a mistyped mnemonic
        ldaa #1                 ;! unknown-instruction: did you mean `lda`?
        .bytee 1                ;! unknown-directive: did you mean `.byte`?
; === the size of a constant that labels give
start:  lda start-start
        lda <(start-start+1) & $101
        lda <(start-start+1) + 255
        lda 1 | (start-start)
        lda 0+(1 || later) & $FFF
        lda a:::later
later:
;= AD 00 00 A5 01 AD 00 01 A5 01 A5 01 AD 0F 10
