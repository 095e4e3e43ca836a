; Firmware that does next to nothing by itself, so that scenarios can work the registers through it.
; With DEMO defined it serves its EDID and greets on the OSD.

        .export reset, int0, int1

        .zeropage
starves:        .res 1          ; bit 7: leave the watchdog alone
int1_status:    .res 1          ; INT_STAT at the last INT1
int1_control:   .res 1          ; what the INT1 handler leaves in INT_CTRL
word:           .res 2
never_set:      .res 1

        .code
reset:  cld
        ldx #CHIP::STACK_TOP
        txs
        lda #0
        sta starves
        sta int1_status
        sta int1_control
        sta z:ddc_serves
        sta SYNC_CTRL
        jsr i2c_init
.ifdef DEMO
        jsr serve_ddc
        jsr greet
.endif
        cli
idle:   bit starves
        bmi idle
        sta WDT
        jmp idle

int1:   pha
        lda INT_STAT
        sta int1_status
        lda int1_control
        sta INT_CTRL
        pla
        rti

mask:   sei
        rts
unmask: cli
        rts

; Adds A to `word`, and returns the high byte.
add:    adc word
        sta word
        lda word+1
        adc #0
        sta word+1
        rts

forever:
        sta WDT
        jmp forever

; Waits for a count. A: SYNC_STAT; `word`: the ten bits.
measure:
        sta WDT
        lda INT_STAT
        and #INT_STAT::FRDY
        beq measure
        ldx SYNC_STAT
        lda #0
        sta word+1
        lda SYNC_COUNT
        asl a
        rol word+1
        asl a
        rol word+1
        sta word
        txa
        and #SYNC_STAT::F1 | SYNC_STAT::F0
        ora word
        sta word
        txa
        rts

; `write_TIMER` stores A in TIMER, and `read_TIMER` loads it.
.macro  writable register, more, rest1, rest2, rest3
    .ifnblank register
.ident(.concat("write_", .string(register))):
        sta register
        rts
        writable more, rest1, rest2, rest3
    .endif
.endmacro

.macro  readable register, more, rest1, rest2, rest3
    .ifnblank register
.ident(.concat("read_", .string(register))):
        lda register
        rts
        readable more, rest1, rest2, rest3
    .endif
.endmacro

        writable DA0, DA8, DA13, PA_FUNC, PA_DATA
        writable PB_OE, PB_DATA, PC_OE, PC_DATA, SYNC_CTRL
        writable DDC_DATA, DDC_CTRL, INT_CTRL, TIMER
        readable DA0, PA_DATA, PB_DATA, PC_DATA, SYNC_STAT
        readable DDC_DATA, DDC_STAT, INT_STAT, TIMER
.if CHIP::HAS_I2C
        writable PD_CTRL, SYNC_TEST, ADC_CTRL
        writable I2C_DATA, I2C_ADDR, I2C_CTRL
        readable PD_DATA, ADC_DATA, I2C_DATA, I2C_STAT
.endif

        .include "ddc.inc"
        .include "i2c.inc"
