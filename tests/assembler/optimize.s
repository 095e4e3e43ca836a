; === unreferenced code and data are dropped
; flags: --optimize
        jsr used                ;= 20 04 10
        rts                     ;= 60
        .proc unused
          jsr only_from_unused
          rts
        .endproc
        .proc used
          lda table             ;= AD 08 10
          rts                   ;= 60
        .endproc
        .proc only_from_unused
          rts
        .endproc
        .rodata
        .proc spare
          .byte 1
        .endproc
        .proc table
          .byte 2               ;= 02
        .endproc
; === a proc that is fallen into stays, in another module too
; flags: --optimize
        jmp first               ;= 4C 03 10
        .proc first
          inx                   ;= E8
        .endproc
        .proc second
          bne first             ;= D0 FD
        .endproc
; --- next.s
        .proc third
          rts                   ;= 60
        .endproc
        .proc fourth
          rts
        .endproc
; === kept by a flag or a comment
; flags: --optimize --keep by_flag
        rts                     ;= 60
        .proc by_flag
          .byte 1               ;= 01
        .endproc
        .proc neither
          .byte 2
        .endproc
        .proc by_comment        ; wtasm: keep
          .byte 3               ;= 03
        .endproc
; === a name to keep that doesn't exist
; flags: --optimize --keep rutine
; error: undefined-symbol: did you mean `routine`?
routine: rts
; === a dropped proc needs no imports
; flags: --optimize
        .import nowhere
        rts                     ;= 60
        .proc unused
          jmp nowhere
        .endproc
; === zero page once the address is known
; flags: --optimize
        .import shared
        lda later               ;= A5 12
        inc shared              ;= E6 80
        lda a:later             ;= AD 12 00
        jmp next                ;= 4C 0A 10
next:   rts                     ;= 60
later = $12
; --- shared.s
        .export shared: absolute
        .zeropage
shared: .res 1
; === an indexed address would wrap on the WT6016
; flags: --optimize --chip wt6016
        .export reset, int0 = reset, int1 = reset
reset:  lda buffer,x            ;= BD 80 00
        lda buffer              ;= A5 80 @FFFA 00 C0 00 C0 00 C0
        .bss
buffer: .res 200
; === but means the same on the WT6014, whose page 1 is a mirror
; flags: --optimize --chip wt6014
        .export reset, int0 = reset, int1 = reset
reset:  lda buffer,x            ;= B5 80 @FFFA 00 F0 00 F0 00 F0
        .bss
buffer: .res 20
; === a far branch becomes long
; flags: --optimize
back:   beq ahead               ;= D0 03 4C 87 10
        .res 130, $EA           ;= 130*EA
ahead:  bcc back                ;= B0 03 4C 00 10
        bne ahead               ;= D0 F9
; === one long branch pushes another out of reach
; flags: --optimize
        bne near                ;= F0 03 4C 87 10
        beq far                 ;= D0 03 4C 8A 10
        .res 125, $EA           ;= 125*EA
near:   .res 3, $EA             ;= 3*EA
far:    rts                     ;= 60
; === a distance that the source counts on stays
; flags: --optimize
        bne *+5                 ;= D0 03
        lda later               ;= AD 12 00
        lda later               ;= A5 12
later = $12
; === a distance that the linker can follow shrinks
; flags: --optimize
start:  lda later               ;= A5 12
end:    .byte end-start         ;= 02
later = $12
; === an instruction that BIT skips keeps its size
; flags: --optimize
        .byte $2C               ;= 2C
        lda later               ;= AD 12 00
later = $12
; === alignment holds after a drop
; flags: --optimize
        jmp aligned             ;= 4C 04 11 253*00
        .segment "PAGED"
        rts                     ;= 60
        .proc unused
          .res 9, 1
        .endproc
        .align 4, $EE           ;= 3*EE
aligned: rts                    ;= 60
; === procs that never run together share their locals
; flags: --optimize --chip wt6014
        .export reset, int0 = int1, int1
        .macro variable name
          .pushseg
          .segment "LOCALS"
name:     .res 1
          .popseg
        .endmacro
        .proc reset
          jsr left              ;= 20 09 F0
          jsr right             ;= 20 0F F0
          jmp reset             ;= 4C 00 F0
        .endproc
        .proc left
          variable own
          sta own               ;= 85 80
          jsr inner             ;= 20 12 F0
          rts                   ;= 60
        .endproc
        .proc right
          variable own
          sta own               ;= 85 80
          rts                   ;= 60
        .endproc
        .proc inner
          variable own
          sta own               ;= 85 81
          rts                   ;= 60
        .endproc
        .proc int1
          variable own
          sta own               ;= 85 82
          rti                   ;= 40 @FFFA 15 F0 00 F0 15 F0
        .endproc
; === recursion can't use locals
; flags: --optimize --chip wt6014
        .export reset, int0 = reset, int1 = reset
        .proc reset             ;! locals-recursion
          .segment "LOCALS"
own:      .res 1
          .code
          sta own
          jsr reset
          rts
        .endproc
