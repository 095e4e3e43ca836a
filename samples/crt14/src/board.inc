; What is wired to which pin. Every module includes this.

        .include "wt6014.inc"
        .include "drivers.inc"

; The mode table has the other PWMs.
PWM_BRIGHTNESS = DA0
PWM_CONTRAST   = DA1
PWM_H_SIZE     = DA2
PWM_V_SIZE     = DA3
PWM_H_POSITION = DA4
PWM_V_POSITION = DA5

; Port B. A key pulls its pin low. PB4 and PB5 are the I2C bus.
KEY_MENU  = 1 << 0
KEY_MINUS = 1 << 1
KEY_PLUS  = 1 << 2
ALL_KEYS  = KEY_MENU | KEY_MINUS | KEY_PLUS

; Port C. The pins are high in a reset, so high is the safe level of each.
MUTE        = 1 << 0
LED_AMBER   = 1 << 1
SCAN_OFF    = 1 << 2
HEATER_OFF  = 1 << 3
ALL_OUTPUTS = MUTE | LED_AMBER | SCAN_OFF | HEATER_OFF
