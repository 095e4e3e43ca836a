TIMER_PERIOD        = 2
TIMER_SLOW_TICKS    = 3
KEYS_DEBOUNCE       = 1
KEYS_REPEAT_DELAY   = 5
KEYS_REPEAT_PERIOD  = 2
KEYS_REPEATING      = %01
I2C_BIT_BANGED      = 1
I2C_PORT_OE         = PC_OE
I2C_PORT_DATA       = PC_DATA
I2C_SCL             = 1 << 7
I2C_SDA             = 1 << 0
I2C_OTHER_OUTPUTS   = %0110
I2C_YIELD           = count_yield
EEPROM_PAGE_SIZE    = 16
OSD_DOTS            = 510
OSD_OUTPUT_BITS     = $F0
SYNC_CONTROL_BITS   = 0
SYNC_SEPARATES      = 0
VIDEO_CONFIRMATIONS = 2

        .include "startup.inc"
        .include "timer.inc"
        .include "keys.inc"
        .include "ddc.inc"
        .include "eeprom.inc"
        .include "osd_play.inc"
        .include "video.inc"

        .zeropage
yields:         .res 1
slow_ticks:     .res 1

        .code

.proc reset
        startup
        lda #%11111011                  ; PC1 is high and PC2 is low
        sta PC_DATA
        lda #I2C_OTHER_OUTPUTS
        sta PC_OE
        lda #PA_FUNC::EHO | PA_FUNC::EVO
        sta PA_FUNC
        jsr i2c_init
        jsr sync_init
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
        jsr video_poll
        jsr timer_poll_slow
        bcc main_loop
        inc slow_ticks
        jmp main_loop
.endproc

; Changes all that it may.
.proc count_yield
        inc yields
        ldx #0
        ldy #0
        sec
        rts
.endproc

.proc show_screen
        lda sync_h_count
        ldx sync_h_count + 1
        jsr osd_set_line
        lda #<osd_screen_ends
        ldx #>osd_screen_ends
        jmp osd_play
.endproc

; In: Y = how many bytes.
.proc write_edid
        lda #<edid
        ldx #>edid
        jmp eeprom_write
.endproc

        .segment "VECTORS"
        .addr ddc_handler, reset, timer_handler
