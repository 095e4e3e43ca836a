; wt6014 wt6016
reset:
        cld                     ; right
        clc
        lda #9
        adc #1                  ; here
        sta DA0
        jmp idle
main:
