; Start-up code for cc65 on a WT6016.

        .export __STARTUP__: absolute = 1
        .import _main, copydata, zerobss, __SOFT_START__, __SOFT_SIZE__
        .importzp sp

reset:  ldx #$9F
        txs
        cld
        lda #<(__SOFT_START__ + __SOFT_SIZE__)
        sta sp
        lda #>(__SOFT_START__ + __SOFT_SIZE__)
        sta sp+1
        jsr zerobss
        jsr copydata
        jmp _main

idle:   rti

        .segment "VECTORS"
        .word idle, reset, idle
