; wt6014 wt6016: padding made of NOPs is code
main:   clc                     ; here
        .res 5, $E8             ; wrong
        .res 5, $EA             ; right
        rts
