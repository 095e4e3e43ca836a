; What is wired to which pin. Every module includes this.
;
; The WT8043's outputs are on ports B and C, as assets/modes.toml lists them. Its H_OUT and V_OUT
; drive the deflection.

        .include "wt6014.inc"
        .include "drivers.inc"

; Port A. The pins are high in a reset, so high is the safe level of each.
S_CAPS = %111                           ; high switches a capacitor in
MUTE   = 1 << 3
