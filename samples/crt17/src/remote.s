; The features that a host can get and set over DDC/CI. All of this runs in serve_urgent.

        .include "board.inc"
        .include "osd_text.inc"
        .include "power.inc"
        .include "settings.inc"

        .import display_limit_power

; Feature codes of VESA's Monitor Control Command Set, beside those in setting_codes.
.scope FEATURE
        DEGAUSS  = $01
        RESTORE  = $04
        LANGUAGE = $CC
        POWER    = $D6
        VERSION  = $DF
.endscope

MCCS_VERSION = $0201

        .rodata

.proc ddc_ci_capabilities
        .byte "(prot(monitor)type(crt)model(CRT17)cmds(01 02 03 0C E3 F3)"
        .byte "vcp(01 04 10 12 16 18 1A 20 22 24 30 32 40 42 44 CC(02 03 04 05 0A) D6(01 02 03 04) DF)"
        .byte "mccs_ver(2.1))", 0
.endproc

; The feature of each SETTING.
.proc setting_codes
        .byte $10, $12, $44, $16, $18, $1A, FEATURE::LANGUAGE
        .byte $22, $32, $20, $30, $24, $42, $40
.endproc

; The standard's number for each language of assets/strings.csv.
.proc language_codes
        .byte $02, $04, $03, $0A, $05
.endproc

HIGHEST_LANGUAGE_CODE = $0A

.assert .sizeof(setting_codes) = SETTING::COUNT, error, "each setting needs a feature code"
.assert .sizeof(language_codes) = OSD_LANGUAGE_COUNT, error, "each language needs a code"

        .code

.proc ddc_ci_on_get
        cmp #FEATURE::LANGUAGE
        beq language
        cmp #FEATURE::POWER
        beq power
        cmp #FEATURE::VERSION
        beq version
        jsr find_setting
        bcs done
        lda settings,x
        ldy #SETTING_MAXIMUM
reply:  sta ddc_ci_value
        sty ddc_ci_maximum
        clc
done:   rts

language:
        ldx settings + SETTING::LANGUAGE
        lda language_codes,x
        ldy #HIGHEST_LANGUAGE_CODE
        jmp reply

power:  lda power_level
        ldy #POWER::OFF
        jmp reply

version:
        lda #>MCCS_VERSION
        sta ddc_ci_value_high
        lda #<MCCS_VERSION
        ldy #0
        jmp reply
.endproc

; A value that is too high counts as the highest.
.proc ddc_ci_on_set
        ldy ddc_ci_value
        ldx ddc_ci_value_high
        beq :+
        ldy #$FF
:       cmp #FEATURE::LANGUAGE
        beq set_language
        jsr find_setting
        bcs command
        tya
        cmp #SETTING_MAXIMUM
        bcc :+
        lda #SETTING_MAXIMUM
:       jmp settings_change
.endproc

; In: A = a feature, Y = its value. The standard has the value 0 ignored.
.proc command
        cpy #0
        beq done
        cmp #FEATURE::DEGAUSS
        bne :+
        jmp power_degauss
:       cmp #FEATURE::RESTORE
        bne :+
        jmp settings_restore
:       cmp #FEATURE::POWER
        bne done
        tya
        cmp #POWER::OFF
        bcc :+
        lda #POWER::OFF
:       jmp display_limit_power
done:   rts
.endproc

; In: Y = the standard's number for a language. One that the menu lacks is ignored.
.proc set_language
        tya
        ldx #OSD_LANGUAGE_COUNT - 1
try:    cmp language_codes,x
        beq found
        dex
        bpl try
        rts

found:  txa
        ldx #SETTING::LANGUAGE
        jmp settings_change
.endproc

.proc ddc_ci_on_save
        jmp settings_save_soon
.endproc

; In: A = a feature. Out: X = its setting, or the carry set. Keeps A and Y.
.proc find_setting
        ldx #SETTING::COUNT - 1
try:    cmp setting_codes,x
        beq found
        dex
        bpl try
        sec
        rts

found:  clc
        rts
.endproc
