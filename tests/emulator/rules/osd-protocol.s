; wt6014 wt6016
main:   jsr i2c_init
        jsr i2c_start
        lda #$7A
        jsr i2c_send
        lda #$8F
        jsr i2c_send
        lda #12
        jsr i2c_send
        lda #0                  ; wrong
        lda #1                  ; right
        jsr i2c_send
        jmp i2c_stop
        .include "i2c.inc"
