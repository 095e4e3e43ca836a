; What a firmware in ../rules lacks. It comes last.

        .export reset, int0, int1

        .code
.ifndef reset
reset:  cld
        ldx #CHIP::STACK_TOP
        txs
        jsr main
.endif
idle:   sta WDT
        jmp idle
.ifndef int0
int0:
.endif
.ifndef int1
int1:
.endif
        rti
