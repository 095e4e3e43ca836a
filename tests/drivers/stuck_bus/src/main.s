        .include "startup.inc"
        .include "eeprom.inc"

        .code

.proc reset
        startup
        jsr i2c_init
.endproc                                ; falls through

.proc main_loop
        sta WDT
        jmp main_loop
.endproc

.proc ignore
        rti
.endproc

        .segment "VECTORS"
        .addr ignore, reset, ignore
