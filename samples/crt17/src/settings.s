; The user's settings: their defaults, their limits, and when they are loaded and saved.

        .include "board.inc"
        .include "modes.inc"
        .include "osd_text.inc"
        .include "settings.inc"
        .include "store.inc"

        .import pwms_update

COMMON_RECORD = 0
FIRST_MODE_RECORD = 1

.assert FIRST_GEOMETRY = RECORD_SIZE && SETTING::COUNT = 2 * RECORD_SIZE, error, "a group must fill a record"
.assert FIRST_MODE_RECORD + MODE_COUNT <= RECORD_COUNT, error, "the EEPROM has no room for so many modes"

        .zeropage
settings:               .res SETTING::COUNT
settings_mode:          .res 1          ; whose geometry they hold
settings_have_changed:  .res 1          ; for the menu, which clears it
common_is_unsaved:      .res 1
geometry_is_unsaved:    .res 1
wants_save:             .res 1
wants_erase:            .res 1

        .rodata

.proc defaults
        .byte 50, 75, 50, 80, 80, 80, LANG_EN
        .res ::RECORD_SIZE, ::SETTING_MIDDLE
.endproc

        .code

.proc settings_init
        ldx #SETTING::COUNT - 1
:       lda defaults,x
        sta settings,x
        dex
        bpl :-
        jmp pwms_update
.endproc

; In: X = a setting. Out: A = its highest value.
.proc settings_maximum
        lda #SETTING_MAXIMUM
        cpx #SETTING::LANGUAGE
        bne :+
        lda #OSD_LANGUAGE_COUNT - 1
:       rts
.endproc

; In: X = a setting, A = a value in its range.
.proc settings_change
        cmp settings,x
        beq done
        sta settings,x
        lda #1
        sta settings_have_changed
        cpx #FIRST_GEOMETRY
        bcs geometry
        sta common_is_unsaved
        jmp pwms_update

geometry:
        sta geometry_is_unsaved
        jmp pwms_update
done:   rts
.endproc

; Takes the defaults, in every mode, but keeps the language.
.proc settings_restore
        lda settings + SETTING::LANGUAGE
        pha
        jsr settings_init
        pla
        sta settings + SETTING::LANGUAGE
        lda #1
        sta settings_have_changed
        sta common_is_unsaved
        sta wants_erase
.endproc                                ; falls through

.proc settings_save_soon
        lda #1
        sta wants_save
        rts
.endproc

; Each flag is cleared before its work, because a host can set it again during any transfer.
.proc settings_tick
        lsr wants_erase
        bcc :+
        jsr erase_modes
:       lsr wants_save
        bcc done
        lsr common_is_unsaved
        bcc :+
        lda #COMMON_RECORD
        ldx #0
        jsr save_group
:       lsr geometry_is_unsaved
        bcc done
        jsr mode_record
        ldx #FIRST_GEOMETRY
        jmp save_group
done:   rts
.endproc

; Takes the geometry of another mode. Changes that nobody has asked to save are lost.
; In: X = the mode.
.proc settings_select_mode
        local_var mode
        cpx settings_mode
        bne :+
        rts
:       stx mode
        jsr settings_tick
        lda mode
        sta settings_mode
        jmp load_geometry
.endproc

.proc settings_load
        lda #COMMON_RECORD
        ldx #0
        jsr load_group
.endproc                                ; falls through

.proc load_geometry
        jsr mode_record
        ldx #FIRST_GEOMETRY
        jsr load_group
        lda #0
        sta geometry_is_unsaved
        jmp pwms_update
.endproc

; What is missing or out of range takes its default.
; In: A = a record, X = the first setting of its group.
.proc load_group
        local_var first
        local_var is_missing            ; in bit 7
        stx first
        jsr store_load
        lda wants_erase                 ; a host may have asked for the defaults meanwhile
        beq :+
        sec
:       ror is_missing
        ldx first
        ldy #0
next:   bit is_missing
        bmi default
        jsr settings_maximum
        cmp store_data,y
        lda store_data,y
        bcs take
default:
        lda defaults,x
take:   sta settings,x
        inx
        iny
        cpy #RECORD_SIZE
        bne next
        rts
.endproc

; In: A = a record, X = the first setting of its group.
.proc save_group
        pha
        ldy #0
next:   lda settings,x
        sta store_data,y
        inx
        iny
        cpy #RECORD_SIZE
        bne next
        pla
        jmp store_save
.endproc

.proc erase_modes
        local_var record
        lda #FIRST_MODE_RECORD
        sta record
next:   sta WDT                         ; all modes together can outlast the watchdog
        lda record
        jsr store_erase
        inc record
        lda record
        cmp #FIRST_MODE_RECORD + MODE_COUNT
        bne next
        rts
.endproc

; Out: A = the record of settings_mode.
.proc mode_record
        lda settings_mode
        clc
        adc #FIRST_MODE_RECORD
        rts
.endproc
