; The half of ddc_ci.inc that runs in INT0: it takes requests off the bus, and puts replies on it.
;
; A frame is a source address, $80 + n, n bytes of data and a checksum. ddc_ci_data belongs to INT0
; while ddc_ci_request_length is 0, and otherwise to ddc_ci_poll.

.ifndef __DDC_CI_INC__
        .fatal "include ddc_ci.inc, of which this file is a part"
.endif

DDC_CI_ADDRESS      = $6E
DDC_CI_HOST_ADDRESS = $50               ; as it counts in the checksum of a reply
DDC_CI_LENGTH_MARK  = $80
DDC_CI_DATA_SIZE    = 8
DDC_CI_IGNORING     = $FF               ; in ddc_ci_position

driver_var ddc_ci_data, ::DDC_CI_DATA_SIZE
driver_var ddc_ci_request_length, 1     ; of the request that waits to be served
driver_var ddc_ci_reply_length, 1       ; 0 for the null message
driver_var ddc_ci_head_length, 1        ; so much of the reply is in ddc_ci_data...
driver_var ddc_ci_tail, 2               ; ...and the rest here, at the same index

; The frame that is on the bus.
driver_var ddc_ci_position, 1
driver_var ddc_ci_length, 1
driver_var ddc_ci_checksum, 1

.pushseg
.code

; In place of ddc_init: makes the interface acknowledge both addresses.
; Clobbers A.
.proc ddc_ci_init
        lda #DDC_CI_ADDRESS | DDC_CTRL::ENACK
        sta ddc_control
        sta DDC_CTRL
        rts
.endproc

; The INT0 handler, in place of ddc_handler.
.proc ddc_ci_handler
        local_var saved_y
        bit DDC_STAT
        bpl for_edid                    ; DDC2B is clear
        bvs for_ddc_ci                  ; ADDR is set
for_edid:
        jmp ddc_handler

for_ddc_ci:
        pha
        sty saved_y
        jsr ddc_ci_step
        ldy saved_y
        lda ddc_control
        sta DDC_CTRL
        pla
        rti
.endproc

.proc ddc_ci_step
        ldy ddc_ci_position
        lda DDC_STAT
        and #DDC_STAT::RW | DDC_STAT::START | DDC_STAT::STOP
        beq ddc_ci_receive
        cmp #DDC_STAT::START
        beq addressed
        and #DDC_STAT::STOP
        beq ddc_ci_send
rewind: lda #0
        sta ddc_ci_position
        rts

addressed:
        lda ddc_ci_request_length
        bne ddc_ci_ignore_frame
        sta ddc_ci_reply_length
        lda #DDC_CI_ADDRESS
        sta ddc_ci_checksum
        bne rewind                      ; always
.endproc

.proc ddc_ci_ignore_frame
        lda #DDC_CI_IGNORING
        sta ddc_ci_position
        rts
.endproc

; In: Y = the position of the byte in DDC_DATA.
.proc ddc_ci_receive
        cpy #DDC_CI_IGNORING
        beq done
        inc ddc_ci_position
        lda DDC_DATA
        eor ddc_ci_checksum
        sta ddc_ci_checksum
        lda DDC_DATA
        dey
        bmi done                        ; the source address
        beq length
        dey
        cpy ddc_ci_length
        beq check
        sta ddc_ci_data,y
done:   rts

length: eor #DDC_CI_LENGTH_MARK
        sta ddc_ci_length
        cmp #DDC_CI_DATA_SIZE + 1
        bcs ddc_ci_ignore_frame
        rts

check:  lda ddc_ci_checksum
        bne ddc_ci_ignore_frame
        sty ddc_ci_request_length
        beq ddc_ci_ignore_frame         ; always
.endproc

; In: Y = the position of the byte to put in DDC_DATA.
.proc ddc_ci_send
        dey
        bmi source
        beq length
        dey
        cpy ddc_ci_length
        bcs checksum
        cpy ddc_ci_head_length
        bcs tail
        lda ddc_ci_data,y
        bcc put                         ; always
tail:   lda (ddc_ci_tail),y
        bcs put                         ; always

source: lda ddc_ci_reply_length         ; a reply that gets ready from now on waits for the next read
        sta ddc_ci_length
        lda #DDC_CI_HOST_ADDRESS
        sta ddc_ci_checksum
        lda #DDC_CI_ADDRESS
        bne put                         ; always

length: lda ddc_ci_length
        ora #DDC_CI_LENGTH_MARK
put:    sta DDC_DATA
        eor ddc_ci_checksum
        sta ddc_ci_checksum
        inc ddc_ci_position
        rts

checksum:
        lda ddc_ci_checksum
        sta DDC_DATA
        rts
.endproc

.popseg
