; Serves the EDID both ways. At the DDC/CI address it keeps what it gets, and sends `reply` as it is.

        .global edid

        .zeropage
ddc_serves:     .res 1          ; bit 7: if clear, INT0 does nothing
edid_index:     .res 1
message_index:  .res 1
request:        .res 8
reply:          .res 16

        .code
CONTROL = $37 << 1 | DDC_CTRL::ENACK

serve_ddc:
        lda #0
        sta edid_index
        lda #$80
        sta ddc_serves
        lda #CONTROL
        sta DDC_CTRL
        lda #INT_CTRL::IEN_D
        sta INT_CTRL
        rts

int0:   pha
        txa
        pha
        bit ddc_serves
        bpl @done
        lda DDC_STAT
        bmi @ddc2b
        jsr send_edid
        jmp @done
@ddc2b: jsr serve_byte
        lda #CONTROL
        sta DDC_CTRL
@done:  pla
        tax
        pla
        rti

; A: DDC_STAT
serve_byte:
        tax
        and #DDC_STAT::STOP
        bne @done
        txa
        and #DDC_STAT::ADDR
        bne serve_message
        txa
        and #DDC_STAT::RW
        bne send_edid
        txa
        and #DDC_STAT::START
        bne @done
        lda DDC_DATA
        sta edid_index
@done:  rts

send_edid:
        lda edid_index
        and #$7F
        tax
        lda edid,x
        sta DDC_DATA
        inc edid_index
        rts

; X: DDC_STAT
serve_message:
        txa
        and #DDC_STAT::START
        beq @next
        lda #0
        sta message_index
@next:  txa
        ldx message_index
        and #DDC_STAT::RW | DDC_STAT::START
        beq @keep
        cmp #DDC_STAT::START
        beq @done
        lda reply,x
        sta DDC_DATA
        jmp @count
@keep:  lda DDC_DATA
        sta request,x
@count: inc message_index
@done:  rts
