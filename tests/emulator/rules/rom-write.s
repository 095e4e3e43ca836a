; wt6014 wt6016
main:
        lda #>table             ; wrong
        lda #0                  ; right
        sta $81
        lda #$90
        sta $80
        ldy #0
        sta ($80),y             ; here
        rts
table:  .byte 1
