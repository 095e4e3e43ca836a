; Draws on the OSD: the screens of assets/screens.toml, and the values in them.

        .include "board.inc"
        .include "wt6804.inc"
        .include "modes.inc"
        .include "osd_font.inc"
        .include "osd_screens.inc"
        .include "settings.inc"

        .export view_fit_mode, view_hide, view_menu, view_cursor, view_bar
        .export view_out_of_range, view_out_of_range_values

OSD_LEFT = 34                           ; centres the 30 columns
FIRST_ITEM_ROW = SCREEN_MENU::BAR_ROW
VALUE_DIGITS = 3
BAR_CELLS = SCREEN_MENU::BAR_WIDTH - 2 - VALUE_DIGITS

.assert SCREEN_MENU::H_COLUMN = SCREEN_OUT_OF_RANGE::H_COLUMN, error, "the read-outs must line up"
.assert SCREEN_MENU::V_COLUMN = SCREEN_OUT_OF_RANGE::V_COLUMN, error, "the read-outs must line up"

        .code

; Sets the size and place of the OSD for settings_mode.
; In: A and X = the H count of the syncs that go to the deflection.
.proc view_fit_mode
        jsr osd_set_line
        lda #OSD_LEFT
        ldx #OSD_HPOS
        jsr osd_set_register
        ldy settings_mode
        lda mode_osd_top,y
        ldx #OSD_VPOS
        jsr osd_set_register
        lda mode_osd_height,y
        ldx #OSD_HEIGHT
        jmp osd_set_register
.endproc

.proc view_hide
        lda #0
        ldx #OSD_CONTROL
        jmp osd_set_register
.endproc

.proc view_menu
        lda #<osd_screen_menu
        ldx #>osd_screen_menu
        jsr play
        lda #SCREEN_MENU::H_ROW
        jmp draw_frequencies
.endproc

.proc view_out_of_range
        lda #<osd_screen_out_of_range
        ldx #>osd_screen_out_of_range
        jsr play
.endproc                                ; falls through

.proc view_out_of_range_values
        lda #SCREEN_OUT_OF_RANGE::H_ROW
        jmp draw_frequencies
.endproc

; Moves window 1 to an item's row.
; In: A = the item's place in the menu.
.proc view_cursor
        local_var row
        clc
        adc #FIRST_ITEM_ROW
        sta row
    .repeat 4
        asl a
    .endrepeat
        ora row
        ldx #OSD_W1_ROWS
        jmp osd_set_register
.endproc

; In: Y = an item's place in the menu, A = its value.
.proc view_bar
        local_var value
        sta value
        tya
        clc
        adc #OSD_ROW_CHARACTERS + FIRST_ITEM_ROW
        ldx #SCREEN_MENU::BAR_COLUMN + 1
        jsr osd_begin
        lda value
        ldy #SETTING_MAXIMUM
        ldx #BAR_CELLS
        jsr osd_write_bar
        lda #GLYPH_BAR_RIGHT
        jsr i2c_write
        lda value
        ldx #0
        ldy #VALUE_DIGITS
        jsr osd_write_number
        jmp i2c_stop
.endproc

; The language is copied, because a host can change the setting in the middle of a screen.
; In: A and X = a screen.
.proc play
        ldy settings + SETTING::LANGUAGE
        sty osd_language
        jmp osd_play
.endproc

; In: A = the row.
.proc draw_frequencies
        ora #OSD_ROW_CHARACTERS
        pha
        ldx #SCREEN_MENU::H_COLUMN
        jsr osd_begin
        jsr sync_h_frequency
        ldy #SCREEN_MENU::H_WIDTH - 1
        jsr osd_write_tenths
        jsr i2c_stop

        pla
        ldx #SCREEN_MENU::V_COLUMN
        jsr osd_begin
        jsr sync_v_frequency
        ldy #SCREEN_MENU::V_WIDTH
        jsr osd_write_number
        jmp i2c_stop
.endproc
