; Start-up and the main loop.

        .include "board.inc"
        .include "startup.inc"

        .import display_init, display_tick, menu_tick, menu_slow_tick

        .code

.proc reset
        startup
        jsr display_init
        jsr ddc_init
        jsr timer_init
        lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D
        sta INT_CTRL
        cli
        jsr i2c_init
        jsr osd_reset                   ; it may have been on when the chip was reset
.endproc                                ; falls through

.proc main_loop
        sta WDT
        jsr timer_wait
        jsr display_tick
        jsr menu_tick
        jsr timer_poll_slow
        bcc main_loop
        jsr menu_slow_tick
        jmp main_loop
.endproc

        .segment "VECTORS"
        .addr ddc_handler, reset, timer_handler
