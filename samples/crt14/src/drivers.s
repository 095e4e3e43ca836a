; The drivers that this firmware uses, and their settings.

        .include "board.inc"

KEYS_REPEATING     = KEY_MINUS | KEY_PLUS
KEYS_REPEAT_PERIOD = 4

        .include "timer.inc"
        .include "keys.inc"
        .include "ddc.inc"
        .include "video.inc"
        .include "osd_print.inc"
        .include "osd_play.inc"
        .include "osd_values.inc"
