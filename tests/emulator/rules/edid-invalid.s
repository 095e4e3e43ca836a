; wt6014 wt6016
main:   jmp serve_ddc
edid:   .byte 0, $FF, $FF, $FF, $FF, $FF, $FF, 0
        .res 119, 0
        .byte 7                 ; wrong
        .byte 6                 ; right
        .include "ddc.inc"
