; DDC/CI: get, set, save and capabilities. INT0 moves the bytes, and ddc_ci_poll acts on them.
;
; The firmware defines these. The routines may change any register.
;
;       ddc_ci_on_get           A = a feature's code. Clears the carry and fills in ddc_ci_value and
;                               ddc_ci_maximum, or sets the carry if there is no such feature.
;                               Their _high bytes and ddc_ci_type start as 0.
;       ddc_ci_on_set           A = a feature's code; ddc_ci_value and ddc_ci_value_high hold its value.
;       ddc_ci_on_save
;       ddc_ci_capabilities     The capability string, ended by a zero.

.ifndef __DDC_CI_INC__
__DDC_CI_INC__ = 1

.include "ddc.inc"
.include "ddc_ci_frames.inc"

.scope DDC_CI_OPCODE
        GET                = $01
        GET_REPLY          = $02
        SET                = $03
        SAVE               = $0C
        CAPABILITIES       = $F3
        CAPABILITIES_REPLY = $E3
.endscope

DDC_CI_FRAGMENT_SIZE = 32

; The fields of the reply to a get.
ddc_ci_result       = ddc_ci_data + 1
ddc_ci_code         = ddc_ci_data + 2
ddc_ci_type         = ddc_ci_data + 3
ddc_ci_maximum_high = ddc_ci_data + 4
ddc_ci_maximum      = ddc_ci_data + 5
ddc_ci_value_high   = ddc_ci_data + 6
ddc_ci_value        = ddc_ci_data + 7

.pushseg
.code

; Serves the request that waits, if one does. Hosts want the reply within 40 ms, and until it is
; ready they read the null message.
; Clobbers A, X and Y.
.proc ddc_ci_poll
        ldx ddc_ci_request_length
        beq done
        jsr ddc_ci_serve
        lda #0
        sta ddc_ci_request_length       ; hands ddc_ci_data back to INT0
done:   rts
.endproc

; In: X = the request's length. A request of another kind or length is ignored.
.proc ddc_ci_serve
        lda ddc_ci_data
        cmp #DDC_CI_OPCODE::GET
        bne not_get
        cpx #2
        bne ignore
        jmp ddc_ci_serve_get
not_get:
        cmp #DDC_CI_OPCODE::SET
        bne not_set
        cpx #4
        bne ignore
        jmp ddc_ci_serve_set
not_set:
        cmp #DDC_CI_OPCODE::SAVE
        bne not_save
        cpx #1
        bne ignore
        jmp ddc_ci_on_save
not_save:
        cmp #DDC_CI_OPCODE::CAPABILITIES
        bne ignore
        cpx #3
        bne ignore
        jmp ddc_ci_serve_capabilities
ignore: rts
.endproc

.proc ddc_ci_serve_get
        lda #0
        sta ddc_ci_type
        sta ddc_ci_maximum_high
        sta ddc_ci_maximum
        sta ddc_ci_value_high
        sta ddc_ci_value
        lda ddc_ci_data + 1
        sta ddc_ci_code
        jsr ddc_ci_on_get
        lda #0
        rol a
        sta ddc_ci_result
        lda #DDC_CI_OPCODE::GET_REPLY
        sta ddc_ci_data
        lda #DDC_CI_DATA_SIZE
        sta ddc_ci_head_length
        sta ddc_ci_reply_length
        rts
.endproc

.proc ddc_ci_serve_set
        lda ddc_ci_data + 2
        sta ddc_ci_value_high
        lda ddc_ci_data + 3
        sta ddc_ci_value
        lda ddc_ci_data + 1
        jmp ddc_ci_on_set
.endproc

; The reply repeats the request's offset, and has up to 32 characters from there.
.proc ddc_ci_serve_capabilities
        HEAD = 3                        ; the opcode and the offset
        local_var pages
        lda #<(ddc_ci_capabilities - HEAD)
        sta ddc_ci_tail
        lda #>(ddc_ci_capabilities - HEAD)
        sta ddc_ci_tail + 1
        ldy #HEAD
        sty ddc_ci_head_length

        lda ddc_ci_data + 1
        sta pages
        ldx ddc_ci_data + 2
skip:   txa
        ora pages
        beq measure
        lda (ddc_ci_tail),y
        beq measured                    ; the offset is past the end
        inc ddc_ci_tail
        bne :+
        inc ddc_ci_tail + 1
:       txa
        bne :+
        dec pages
:       dex
        jmp skip

measure:
        lda (ddc_ci_tail),y
        beq measured
        iny
        cpy #HEAD + DDC_CI_FRAGMENT_SIZE
        bne measure
measured:
        lda #DDC_CI_OPCODE::CAPABILITIES_REPLY
        sta ddc_ci_data
        sty ddc_ci_reply_length
        rts
.endproc

.popseg

.endif
