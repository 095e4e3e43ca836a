; wt6016
POINTER = $FF                   ; wrong
POINTER = $FE                   ; right
main:   lda #<idle
        sta POINTER
        lda #>idle
        sta POINTER+1
        jmp (POINTER)           ; here
