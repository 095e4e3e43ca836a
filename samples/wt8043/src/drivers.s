; The drivers that this firmware uses, and their settings.

        .include "board.inc"

VIDEO_CONFIRMATIONS = 10                ; 50 ms, since the WT8043 has to time whole frames

        .include "timer.inc"
        .include "ddc.inc"
        .include "video.inc"
