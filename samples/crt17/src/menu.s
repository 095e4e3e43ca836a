; What the keys do. MENU opens and closes the menu, UP and DOWN choose an item, and MINUS and PLUS
; change it. Closing saves.

        .include "board.inc"
        .include "power.inc"
        .include "settings.inc"

        .export menu_press, menu_tick, menu_slow_tick, menu_close
        .import display_limit_power, view_menu, view_cursor, view_bar, view_hide
        .importzp display_has_picture, display_power_limit

OPEN_SLOW_TICKS = 100                   ; 10 s after the last key

; The items that are no setting.
ITEM_DEGAUSS = SETTING::COUNT
ITEM_RESTORE = SETTING::COUNT + 1

        .zeropage
cursor:         .res 1                  ; an index into menu_items
until_close:    .res 1                  ; 0 while the menu is closed

        .rodata

; In the order of the rows in assets/screens.toml. Those with a bar come first.
.proc menu_items
        .byte SETTING::BRIGHTNESS, SETTING::CONTRAST, SETTING::H_SIZE, SETTING::V_SIZE
        .byte SETTING::H_POSITION, SETTING::V_POSITION, SETTING::PINCUSHION, SETTING::TRAPEZOID
        .byte SETTING::LANGUAGE, ITEM_DEGAUSS, ITEM_RESTORE
.endproc

ITEM_COUNT = .sizeof(menu_items)
BAR_COUNT  = 8

        .code

; In: A = a key, or 0.
.proc menu_press
        tay
        beq done
        lda display_power_limit
        cmp #POWER::ON
        bne wake
        lda display_has_picture
        beq done
        lda until_close
        bne is_open
        cpy #KEY_MENU
        beq menu_open
done:   rts

wake:   lda #POWER::ON
        jmp display_limit_power

is_open:
        lda #OPEN_SLOW_TICKS
        sta until_close
        cpy #KEY_MENU
        beq menu_close
        tya
        and #KEY_UP | KEY_DOWN
        bne move_cursor
        beq use_item
.endproc

.proc menu_slow_tick
        lda until_close
        beq done
        cmp #1
        beq menu_close
        dec until_close
done:   rts
.endproc

; Takes any other screen away too.
.proc menu_close
        lda until_close
        beq :+
        jsr settings_save_soon
:       lda #0
        sta until_close
        jmp view_hide
.endproc

.proc menu_open
        lda #OPEN_SLOW_TICKS
        sta until_close
        lda #0
        sta cursor
        jmp draw_menu
.endproc

; In: Y = KEY_UP or KEY_DOWN.
.proc move_cursor
        ldx cursor
        cpy #KEY_UP
        beq up
        inx
        cpx #ITEM_COUNT
        bne moved
        ldx #0
        beq moved                       ; always
up:     dex
        bpl moved
        ldx #ITEM_COUNT - 1
moved:  stx cursor
        txa
        jmp view_cursor
.endproc

; In: Y = KEY_MINUS or KEY_PLUS.
.proc use_item
        ldx cursor
        lda menu_items,x
        tax
        cpx #ITEM_DEGAUSS
        bcc adjust
        bne :+
        jmp power_degauss
:       jsr settings_restore
        jmp menu_close                  ; or a held key would wear the EEPROM out
.endproc

; In: X = a setting, Y = KEY_MINUS or KEY_PLUS.
.proc adjust
        cpy #KEY_PLUS
        beq raise
        ldy settings,x
        beq done
        dey
        tya
        jmp settings_change

raise:  jsr settings_maximum
        cmp settings,x
        beq done
        ldy settings,x
        iny
        tya
        jmp settings_change
done:   rts
.endproc

; Shows what the keys or the host have changed.
.proc menu_tick
        lda until_close
        beq done
        lda settings + SETTING::LANGUAGE
        cmp osd_language
        bne draw_menu
        lda settings_have_changed
        bne draw_bars
done:   rts
.endproc

.proc draw_menu
        jsr view_menu
        lda cursor
        jsr view_cursor
.endproc                                ; falls through

.proc draw_bars
        local_var item
        lda #0
        sta settings_have_changed
        sta item
next:   ldy item
        ldx menu_items,y
        lda settings,x
        jsr view_bar
        inc item
        lda item
        cmp #BAR_COUNT
        bne next
        rts
.endproc
