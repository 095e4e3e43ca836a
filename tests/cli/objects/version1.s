; The source of version1.o, which has every part of format version 1.
        .export reset, int0, int1 = int0
        .import SHIFT
        .forceimport SHIFT
        .constructor int0, 3
        .zeropage
count:  .res 1
        .code
.proc reset                             ; wtasm: keep
        lda #INT_CTRL::IEN_T
        sta count
        lda #<(table + SHIFT * 2)
        ldx #>table
        bne int0
        lda a:count
        jmp (table)                     ; wtasm: targets(reset)
.endproc
int0:   rti
        .align 4, $EE
        .assert int0 > reset, lderror, "out of order"
        .org $F100
table:  .word reset
        .dbyt table - 1
