; Start-up and the main loop.

        .include "board.inc"
        .include "startup.inc"
        .include "power.inc"
        .include "settings.inc"

        .export serve_urgent
        .import display_init, display_watch, display_tick, display_slow_tick, burn_in_slow_tick
        .import keypad_init, keypad_read, menu_press, menu_tick, menu_slow_tick

        .code

.proc reset
        startup
        jsr power_init
        jsr display_init
        jsr keypad_init
        jsr settings_init
        jsr ddc_ci_init
        jsr timer_init
        lda #INT_CTRL::IEN_T | INT_CTRL::IEN_D
        sta INT_CTRL
        cli

        jsr i2c_init
        jsr osd_reset                   ; it may have been on when the chip was reset
        jsr settings_load
        jsr power_degauss
.endproc                                ; falls through

.proc main_loop
        sta WDT
        jsr timer_wait
        jsr serve_urgent
        jsr display_tick
        jsr keypad_read
        jsr menu_press
        jsr menu_tick
        jsr settings_tick

        jsr timer_poll_slow
        bcc main_loop
        jsr power_slow_tick
        jsr display_slow_tick
        jsr burn_in_slow_tick
        jsr menu_slow_tick
        jmp main_loop
.endproc

; What can't wait for a redraw or a save to end. It also runs after every I2C transfer, so nothing
; that it calls may use the bus: such work is left to the main loop, by a flag.
.proc serve_urgent
        jsr display_watch
        jmp ddc_ci_poll
.endproc

        .segment "VECTORS"
        .addr ddc_ci_handler, reset, timer_handler
