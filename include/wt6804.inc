; WT6804 registers and bits. Generated from wtasm's description of the chip.
; A register's value is its column in row 15; its bits are masks in the scope of the same name.

.ifndef __WT6804_INC__
__WT6804_INC__ = 1

OSD_ADDRESS         = $7A  ; the first byte after START
OSD_ROWS            = $0F  ; of display RAM
OSD_COLUMNS         = $1E  ; of display RAM
OSD_ROW_CHARACTERS  = $80  ; row byte, plus the row
OSD_ROW_ATTRIBUTES  = $A0  ; row byte, plus the row
OSD_ROW_REGISTERS   = $8F  ; row byte of the registers below
OSD_ROW_RESET       = $90  ; row byte: a write here resets the chip
OSD_COLUMN_RESET    = $1F  ; and its column byte
OSD_COLUMN_ROW_SIZE = $1E  ; column byte of a character row's OSD_ROW_SIZE
OSD_COLUMN_RUN      = $40  ; added to a column byte: format (c), data up to STOP

; Colours. As a background, black lets through what is behind.
OSD_BLACK   = 0
OSD_BLUE    = 1
OSD_GREEN   = 2
OSD_CYAN    = 3
OSD_RED     = 4
OSD_MAGENTA = 5
OSD_YELLOW  = 6
OSD_WHITE   = 7

; A cell's background, blinking and colour
.scope OSD_ATTRIBUTE
        BG_RGB  = %01110000
        BG_R    = %01000000
        BG_G    = %00100000
        BG_B    = %00010000
        BLINK   = %00001000
        CH_RGB  = %00000111
        CH_R    = %00000100
        CH_G    = %00000010
        CH_B    = %00000001
.endscope

; A row's double height and double width
.scope OSD_ROW_SIZE
        DCH     = %00000010
        DCW     = %00000001
        DEFAULT = $00
.endscope

; Window 1: first and last row
OSD_W1_ROWS = 0
.scope OSD_W1_ROWS
        W1RS    = %11110000
        W1RS3   = %10000000
        W1RS2   = %01000000
        W1RS1   = %00100000
        W1RS0   = %00010000
        W1RE    = %00001111
        W1RE3   = %00001000
        W1RE2   = %00000100
        W1RE1   = %00000010
        W1RE0   = %00000001
.endscope

; Window 1: first column, enable, shadow
OSD_W1_START = 1
.scope OSD_W1_START
        W1CS    = %11111000
        W1CS4   = %10000000
        W1CS3   = %01000000
        W1CS2   = %00100000
        W1CS1   = %00010000
        W1CS0   = %00001000
        W1EN    = %00000100
        W1SHD   = %00000001
.endscope

; Window 1: last column, colour
OSD_W1_END = 2
.scope OSD_W1_END
        W1CE    = %11111000
        W1CE4   = %10000000
        W1CE3   = %01000000
        W1CE2   = %00100000
        W1CE1   = %00010000
        W1CE0   = %00001000
        W1_RGB  = %00000111
        W1_R    = %00000100
        W1_G    = %00000010
        W1_B    = %00000001
.endscope

; Window 2: first and last row
OSD_W2_ROWS = 3
.scope OSD_W2_ROWS
        W2RS    = %11110000
        W2RS3   = %10000000
        W2RS2   = %01000000
        W2RS1   = %00100000
        W2RS0   = %00010000
        W2RE    = %00001111
        W2RE3   = %00001000
        W2RE2   = %00000100
        W2RE1   = %00000010
        W2RE0   = %00000001
.endscope

; Window 2: first column, enable, shadow
OSD_W2_START = 4
.scope OSD_W2_START
        W2CS    = %11111000
        W2CS4   = %10000000
        W2CS3   = %01000000
        W2CS2   = %00100000
        W2CS1   = %00010000
        W2CS0   = %00001000
        W2EN    = %00000100
        W2SHD   = %00000001
.endscope

; Window 2: last column, colour
OSD_W2_END = 5
.scope OSD_W2_END
        W2CE    = %11111000
        W2CE4   = %10000000
        W2CE3   = %01000000
        W2CE2   = %00100000
        W2CE1   = %00010000
        W2CE0   = %00001000
        W2_RGB  = %00000111
        W2_R    = %00000100
        W2_G    = %00000010
        W2_B    = %00000001
.endscope

; Window 3: first and last row
OSD_W3_ROWS = 6
.scope OSD_W3_ROWS
        W3RS    = %11110000
        W3RS3   = %10000000
        W3RS2   = %01000000
        W3RS1   = %00100000
        W3RS0   = %00010000
        W3RE    = %00001111
        W3RE3   = %00001000
        W3RE2   = %00000100
        W3RE1   = %00000010
        W3RE0   = %00000001
.endscope

; Window 3: first column, enable, shadow
OSD_W3_START = 7
.scope OSD_W3_START
        W3CS    = %11111000
        W3CS4   = %10000000
        W3CS3   = %01000000
        W3CS2   = %00100000
        W3CS1   = %00010000
        W3CS0   = %00001000
        W3EN    = %00000100
        W3SHD   = %00000001
.endscope

; Window 3: last column, colour
OSD_W3_END = 8
.scope OSD_W3_END
        W3CE    = %11111000
        W3CE4   = %10000000
        W3CE3   = %01000000
        W3CE2   = %00100000
        W3CE1   = %00010000
        W3CE0   = %00001000
        W3_RGB  = %00000111
        W3_R    = %00000100
        W3_G    = %00000010
        W3_B    = %00000001
.endscope

; Window 4: first and last row
OSD_W4_ROWS = 9
.scope OSD_W4_ROWS
        W4RS    = %11110000
        W4RS3   = %10000000
        W4RS2   = %01000000
        W4RS1   = %00100000
        W4RS0   = %00010000
        W4RE    = %00001111
        W4RE3   = %00001000
        W4RE2   = %00000100
        W4RE1   = %00000010
        W4RE0   = %00000001
.endscope

; Window 4: first column, enable, shadow
OSD_W4_START = 10
.scope OSD_W4_START
        W4CS    = %11111000
        W4CS4   = %10000000
        W4CS3   = %01000000
        W4CS2   = %00100000
        W4CS1   = %00010000
        W4CS0   = %00001000
        W4EN    = %00000100
        W4SHD   = %00000001
.endscope

; Window 4: last column, colour
OSD_W4_END = 11
.scope OSD_W4_END
        W4CE    = %11111000
        W4CE4   = %10000000
        W4CE3   = %01000000
        W4CE2   = %00100000
        W4CE1   = %00010000
        W4CE0   = %00001000
        W4_RGB  = %00000111
        W4_R    = %00000100
        W4_G    = %00000010
        W4_B    = %00000001
.endscope

; The top is at line VS x 4 + 2; never 0
OSD_VPOS = 12
.scope OSD_VPOS
        VS      = %11111111
        VS7     = %10000000
        VS6     = %01000000
        VS5     = %00100000
        VS4     = %00010000
        VS3     = %00001000
        VS2     = %00000100
        VS1     = %00000010
        VS0     = %00000001
        DEFAULT = $04
.endscope

; The left edge is at dot HS x 6 + 45; never 0
OSD_HPOS = 13
.scope OSD_HPOS
        HS      = %11111111
        HS7     = %10000000
        HS6     = %01000000
        HS5     = %00100000
        HS4     = %00010000
        HS3     = %00001000
        HS2     = %00000100
        HS1     = %00000010
        HS0     = %00000001
        DEFAULT = $0F
.endscope

; Character height, 18 to 71 lines
OSD_HEIGHT = 14
.scope OSD_HEIGHT
        CH      = %01111111
        CH6     = %01000000
        CH5     = %00100000
        CH4     = %00010000
        CH3     = %00001000
        CH2     = %00000100
        CH1     = %00000010
        CH0     = %00000001
        DEFAULT = $00
.endscope

; A line has HR x 12 + HORR x 6 + 6 dots
OSD_HRES = 15
.scope OSD_HRES
        HR      = %01111111
        HR6     = %01000000
        HR5     = %00100000
        HR4     = %00010000
        HR3     = %00001000
        HR2     = %00000100
        HR1     = %00000010
        HR0     = %00000001
        DEFAULT = $40
.endscope

; Lines below each row
OSD_SPACING = 16
.scope OSD_SPACING
        RSP     = %00011111
        RSP4    = %00010000
        RSP3    = %00001000
        RSP2    = %00000100
        RSP1    = %00000010
        RSP0    = %00000001
        DEFAULT = $00
.endscope

; Display on, border or shadow, fade, clearing
OSD_CONTROL = 17
.scope OSD_CONTROL
        ENOSD   = %10000000
        BSEN    = %01000000
        SHADW   = %00100000
        FADE    = %00010000
        BLANK   = %00001000
        WINCLR  = %00000100
        RAMCLR  = %00000010
        FBKGC   = %00000001
        DEFAULT = $00
.endscope

; Pin polarities and the PLL's range
OSD_OUTPUT = 18
.scope OSD_OUTPUT
        TRIC    = %10000000
        FBKGP   = %01000000
        SELVCL  = %00010000
        HPOL    = %00001000
        VPOL    = %00000100
        VCO     = %00000011
        VCO1    = %00000010
        VCO0    = %00000001
        DEFAULT = $FC
.endscope

; Colours of window shadows, and of character borders and shadows
OSD_SHADOW_COLOUR = 19
.scope OSD_SHADOW_COLOUR
        WS_RGB  = %01110000
        WS_R    = %01000000
        WS_G    = %00100000
        WS_B    = %00010000
        CS_RGB  = %00000111
        CS_R    = %00000100
        CS_G    = %00000010
        CS_B    = %00000001
.endscope

; Codes $F0-$FF show the multi-colour glyphs
OSD_FONT = 20
.scope OSD_FONT
        CFONT   = %00000001
        DEFAULT = $00
.endscope

; Window shadows are WSW x 2 + 2 dots wide
OSD_SHADOW_WIDTH = 21
.scope OSD_SHADOW_WIDTH
        WSW4    = %11000000
        WSW41   = %10000000
        WSW40   = %01000000
        WSW3    = %00110000
        WSW31   = %00100000
        WSW30   = %00010000
        WSW2    = %00001100
        WSW21   = %00001000
        WSW20   = %00000100
        WSW1    = %00000011
        WSW11   = %00000010
        WSW10   = %00000001
.endscope

; Window shadows are WSH x 2 + 2 lines high
OSD_SHADOW_HEIGHT = 22
.scope OSD_SHADOW_HEIGHT
        WSH4    = %11000000
        WSH41   = %10000000
        WSH40   = %01000000
        WSH3    = %00110000
        WSH31   = %00100000
        WSH30   = %00010000
        WSH2    = %00001100
        WSH21   = %00001000
        WSH20   = %00000100
        WSH1    = %00000011
        WSH11   = %00000010
        WSH10   = %00000001
.endscope

; Fade directions and speed, blink speed, six more dots a line
OSD_EFFECTS = 23
.scope OSD_EFFECTS
        DISH    = %10000000
        DISV    = %01000000
        FVC     = %00110000
        FVC1    = %00100000
        FVC0    = %00010000
        BKS     = %00001100
        BKS1    = %00001000
        BKS0    = %00000100
        HORR    = %00000001
        DEFAULT = $00
.endscope

; POUT, and the colour pins as general outputs
OSD_PINS = 24
.scope OSD_PINS
        POC     = %10000000
        ROC     = %01000000
        GOC     = %00100000
        BOC     = %00010000
        PO      = %00001000
        RO      = %00000100
        GO      = %00000010
        BO      = %00000001
        DEFAULT = $00
.endscope

; The PLL, or an external dot clock
OSD_CLOCK = 25
.scope OSD_CLOCK
        ENPLL   = %10000000
        CLKS    = %01000000
        CKP     = %00001000
        CKD     = %00000111
        CKD2    = %00000100
        CKD1    = %00000010
        CKD0    = %00000001
        DEFAULT = $80
.endscope

; Must be $00 for a CRT and $08 for an LCD
OSD_TEST_MODE = 31
.scope OSD_TEST_MODE
        TEST    = %00111111
        TEST5   = %00100000
        TEST4   = %00010000
        TEST3   = %00001000
        TEST2   = %00000100
        TEST1   = %00000010
        TEST0   = %00000001
        DEFAULT = $00
.endscope

; Computes the frame registers for an H frequency in Hz and the dots wanted on a line:
;
;       osd_frame VGA, 31469, 510
;       lda #VGA::HRES
;
; DOTS is the nearest multiple of 6. HRES and OUTPUT are for the registers of those names: OUTPUT is
; the register's default with VCO filled in. HORR is bit 0 of OSD_EFFECTS, and 0 where DOTS is 12n + 6.
.macro osd_frame name, h_hz, dots
        .scope name
                DOTS   = ((dots) + 3) / 6 * 6
                HRES   = (DOTS - 6) / 12
                HORR   = (DOTS - 6) / 6 & 1
                PLL_HZ = DOTS * (h_hz)
                VCO    = 1 + (PLL_HZ > 26000000) + (PLL_HZ > 52000000)
                OUTPUT = $FC | VCO
                .if (dots) < 6 || (dots) > 1530
                        .error "the WT6804 makes 6 to 1530 dots a line"
                .elseif PLL_HZ < 13000000
                        .error "the WT6804's PLL would run below 13 MHz: ask for more dots, and give the H frequency in Hz"
                .elseif PLL_HZ > 104000000
                        .error "the WT6804's PLL would run above 104 MHz: ask for fewer dots"
                .endif
        .endscope
.endmacro

; The same as a row of a table: the three bytes HRES, OUTPUT and HORR.
.macro osd_frame_bytes h_hz, dots
        .scope
                osd_frame frame, h_hz, dots
                .byte frame::HRES, frame::OUTPUT, frame::HORR
        .endscope
.endmacro

; The byte for OSD_HEIGHT that makes characters this many lines high.
.macro osd_height_byte lines
        .if (lines) < 18 || (lines) > 71
                .error "the WT6804's characters are 18 to 71 lines high"
        .elseif (lines) < 2 * 18
                .byte (lines) - 18
        .else
                .byte ((lines) / 18) << 5 | ((lines) .mod 18)
        .endif
.endmacro

.endif
