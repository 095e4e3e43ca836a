; wt6016: S wraps from $00 to $FF, where there is no RAM
main:
        ldx #159                ; wrong
        ldx #158                ; right
@push:  pha                     ; here
        dex
        bne @push
        jmp idle
