; === a zero-page symbol defined below its use
        lda later               ;! zero-page-missed
later = $12
;= AD 12 00
; === a zero-page variable declared below its use
        lda count               ;! zero-page-missed
        .zeropage
count:  .res 1
;= AD 80 00
; === a zero-page symbol hidden by a use in an outer scope
count = $12
        .proc outer
          lda count
          .scope
            lda count           ;! zero-page-missed: ::name
          .endscope
        .endproc
;= A5 12 AD 12 00
; === no warning where there is no shorter form, or the size is stated
        jmp later
        lda later,y
        lda a:later
later = $12
;= 4C 12 00 B9 12 00 AD 12 00
; === the warning is allowed on its line
        lda later               ; wtasm: allow(zero-page-missed)
later = $12
;= AD 12 00
; === ifdef turns false after a use
DEBUG = 1
        .proc routine
          .ifdef DEBUG
            .byte 1
          .endif
          .byte DEBUG
          .ifdef DEBUG          ;! ifdef-shadowed: ::DEBUG
            .byte 2
          .endif
        .endproc
;= 01 01
; === text that is not ASCII
        .byte "Größe"           ;! non-ascii-text: 2 bytes
;= 47 72 C3 B6 C3 9F 65
