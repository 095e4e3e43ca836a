; What is wired to which pin. Every module includes this.

        .include "wt6016.inc"
        .include "drivers.inc"

; The mode table has the PWMs for the geometry.
PWM_BRIGHTNESS = DA0
PWM_CONTRAST   = DA1
PWM_ROTATION   = DA9
PWM_RED_GAIN   = DA10
PWM_GREEN_GAIN = DA11
PWM_BLUE_GAIN  = DA12

; Port A is all PWMs and syncs, except PA5. PB3 is the test pattern, and PB4 and PB5 are the I2C bus.
PORT_A_FUNCTIONS = <~PA_FUNC::EDA13

; Port C. The pins are high in a reset, so high is the safe level of each.
MUTE        = 1 << 2                    ; of the video, but not of the OSD
LED_AMBER   = 1 << 3
SCAN_OFF    = 1 << 4
HEATER_OFF  = 1 << 5
DEGAUSS_OFF = 1 << 6
ALL_OUTPUTS = MUTE | LED_AMBER | SCAN_OFF | HEATER_OFF | DEGAUSS_OFF
BURN_IN_OFF = 1 << 7                    ; an input: the factory's jumper pulls it low

; The keys are a resistor ladder on AD0.
KEY_MENU  = 1 << 0
KEY_UP    = 1 << 1
KEY_DOWN  = 1 << 2
KEY_MINUS = 1 << 3
KEY_PLUS  = 1 << 4

EEPROM_SIZE = 512                       ; a 24C04
