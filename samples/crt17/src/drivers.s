; The drivers that this firmware uses, and their settings.

        .include "board.inc"

        .import serve_urgent

I2C_YIELD        = serve_urgent
EEPROM_PAGE_SIZE = 16
KEYS_REPEATING   = KEY_MINUS | KEY_PLUS

        .include "timer.inc"
        .include "keys.inc"
        .include "ddc_ci.inc"
        .include "video.inc"
        .include "sync_frequency.inc"
        .include "eeprom.inc"
        .include "osd_play.inc"
        .include "osd_values.inc"
