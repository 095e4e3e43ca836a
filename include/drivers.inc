; Declares the routines, variables and constants of every driver. It emits nothing.
;
; A driver's code goes into the one module that includes its own file, such as timer.inc. Any other
; module includes this file to use it.

.ifndef __DRIVERS_INC__
__DRIVERS_INC__ = 1

; timer.inc
.global   timer_init, timer_handler, timer_wait, timer_poll_slow
.globalzp timer_ticks

; keys.inc
.global   keys_update
.globalzp keys_down

; ddc.inc
.global   ddc_init, ddc_handler

; ddc_ci.inc, and what it needs from the firmware
.global   ddc_ci_init, ddc_ci_handler, ddc_ci_poll
.global   ddc_ci_on_get, ddc_ci_on_set, ddc_ci_on_save, ddc_ci_capabilities
.globalzp ddc_ci_value, ddc_ci_value_high, ddc_ci_maximum, ddc_ci_maximum_high, ddc_ci_type

; i2c.inc
.global   i2c_init, i2c_start, i2c_write, i2c_read, i2c_stop

; eeprom.inc
.global   eeprom_read, eeprom_write
.globalzp eeprom_address

; osd.inc, osd_print.inc, osd_play.inc, osd_values.inc
.global   osd_reset, osd_set_register, osd_set_line, osd_begin, osd_fill
.global   osd_print, osd_play, osd_write_bar, osd_write_number, osd_write_tenths
.globalzp osd_language

; sync.inc, sync_frequency.inc
.global   sync_init, sync_poll, sync_h_frequency, sync_v_frequency
.globalzp sync_h_count, sync_v_count, sync_status, sync_composite

; video.inc
.global   video_init, video_poll, video_settle
.globalzp video_state

; The values of video_state that are no mode's number. All have bit 7 set.
VIDEO_CHANGING = $80
VIDEO_UNKNOWN  = $81                    ; both syncs, but no mode of the table
VIDEO_NO_H     = $82                    ; DPMS standby
VIDEO_NO_V     = $83                    ; DPMS suspend
VIDEO_NO_SYNC  = $84                    ; DPMS off

; Reserves a variable of the enclosing .proc. Under --optimize it shares its bytes with others.
.macro local_var name, size
        .pushseg
        .segment "LOCALS": zeropage
name:
    .ifblank size
        .res 1
    .else
        .res size
    .endif
        .popseg
.endmacro

; Reserves a zero-page variable that --optimize drops if no code uses it.
.macro driver_var name, size
        .pushseg
        .segment "ZEROPAGE"
    .proc name
        .res size
    .endproc
        .popseg
.endmacro

; Gives a driver's setting its value, unless the firmware has.
.macro driver_default name, value
    .ifndef name
        name = value
    .endif
.endmacro

; The same for a setting that counts something, from 1 to `highest`.
.macro driver_count name, value, highest
        driver_default name, value
    .if name < 1 || name > highest
        .error .sprintf("%s must be 1 to %d", .string(name), highest)
    .endif
.endmacro

.endif
