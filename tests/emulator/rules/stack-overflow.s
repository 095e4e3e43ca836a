; wt6014
        .zeropage
buffer: .res 120
        .code
main:
        ldx #7                  ; wrong
        ldx #6                  ; right
@push:  pha                     ; here
        dex
        bne @push
        jmp idle
