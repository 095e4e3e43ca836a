; What power.s offers.

; The DPMS levels, numbered as in DDC/CI.
.enum POWER
        ON = 1
        STANDBY
        SUSPEND
        OFF
.endenum

        .global power_init, power_set, power_mute, power_unmute, power_degauss, power_slow_tick
        .globalzp power_level
