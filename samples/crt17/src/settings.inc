; What settings.s offers.

; Indices into `settings`. Each group is one record in the EEPROM.
.enum SETTING
        ; Common to all modes. Those before LANGUAGE have a PWM.
        BRIGHTNESS
        CONTRAST
        ROTATION
        RED_GAIN
        GREEN_GAIN
        BLUE_GAIN
        LANGUAGE

        ; The geometry, which each mode has for itself, in the order of the mode table's presets.
        H_SIZE
        V_SIZE
        H_POSITION
        V_POSITION
        PINCUSHION
        TRAPEZOID
        PARALLELOGRAM

        COUNT
.endenum

FIRST_GEOMETRY = SETTING::H_SIZE

; The range of every setting but the language, from 0.
SETTING_MAXIMUM = 100
SETTING_MIDDLE  = 50

        .global settings_init, settings_load, settings_select_mode, settings_change
        .global settings_restore, settings_save_soon, settings_tick, settings_maximum
        .globalzp settings, settings_mode, settings_have_changed
