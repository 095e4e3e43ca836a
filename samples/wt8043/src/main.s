; Start-up and the main loop.

        .include "board.inc"
        .include "startup.inc"

        .import display_tick

        .code

.proc reset
        startup
        jsr video_init
        jsr ddc_init
        jsr timer_init
        lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D
        sta INT_CTRL
        cli
.endproc                                ; falls through

.proc main_loop
        sta WDT
        jsr timer_wait
        jsr display_tick
        jmp main_loop
.endproc

        .segment "VECTORS"
        .addr ddc_handler, reset, timer_handler
