; The drivers that this firmware uses, and their settings.

        .include "board.inc"

VIDEO_CONFIRMATIONS = 10                ; ticks: the WT8043 needs a few frames to make up its mind

        .include "timer.inc"
        .include "ddc.inc"
        .include "video.inc"
