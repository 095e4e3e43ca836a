; The first thing for the reset code to do.

.ifndef __STARTUP_INC__
__STARTUP_INC__ = 1

; Masks INT1, selects binary arithmetic, sets the stack pointer and zeroes all RAM, as the drivers
; expect. A macro, because there is no stack to call anything with. Clobbers A and X.
.macro startup
        .local @zero_page, @page_1
        sei
        cld
        ldx #CHIP::STACK_TOP
        txs

        lda #0
        ldx #CHIP::RAM_START
@zero_page:
        sta $00,x
        inx
        bne @zero_page
    .if CHIP::RAM_START + CHIP::RAM_SIZE > $200
        .error "`startup` zeroes RAM up to $01FF only"
    .elseif CHIP::RAM_START + CHIP::RAM_SIZE > $100
@page_1:
        sta $0100,x
        inx
        cpx #<(CHIP::RAM_START + CHIP::RAM_SIZE)
        bne @page_1
    .endif
.endmacro

.endif
