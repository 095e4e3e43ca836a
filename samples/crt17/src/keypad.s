; The five keys, which share AD0 through a resistor ladder.

        .include "board.inc"

        .export keypad_init, keypad_read

        .rodata

; The key for each level. Its resistor gives 0, 3, 6, 9 or 12, give or take one.
.proc key_at_level
        .byte KEY_MENU, KEY_MENU
        .byte KEY_UP, KEY_UP, KEY_UP
        .byte KEY_DOWN, KEY_DOWN, KEY_DOWN
        .byte KEY_MINUS, KEY_MINUS, KEY_MINUS
        .byte KEY_PLUS, KEY_PLUS, KEY_PLUS
        .byte 0, 0
.endproc

        .code

; The first sample is ready 2 ms later.
.proc keypad_init
        lda #ADC_CTRL::ENAD0
        sta ADC_CTRL
        rts
.endproc

; Out: A = the key that was just pressed or repeats, or 0.
.proc keypad_read
        lda ADC_DATA
        and #$0F
        tax
        lda key_at_level,x
        jmp keys_update
.endproc
