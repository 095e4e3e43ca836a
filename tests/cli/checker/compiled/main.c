/* Uses what a C compiler makes hard to follow: a software stack, helpers, switches and function pointers. */

#define DA ((volatile unsigned char *)0x00)
#define VOLUME (*(volatile unsigned char *)0x03)
#define PA_DATA (*(volatile unsigned char *)0x11)
#define PC_DATA (*(volatile unsigned char *)0x15)
#define WDT (*(volatile unsigned char *)0x1C)

struct mode {
    unsigned int rate;
    unsigned char size;
};

static const struct mode modes[] = {{315, 0x60}, {378, 0x70}, {484, 0x90}};
static unsigned char levels[4];
static unsigned int rate;

static void set_level(unsigned char channel, int level) {
    levels[channel] = level < 1 ? 1 : level > 255 ? 255 : level;
    DA[channel] = levels[channel];
}

static void brighter(void) { set_level(0, levels[0] + 4); }
static void darker(void) { set_level(0, levels[0] - 4); }
static void mute(void) { VOLUME = 1; }

static void (*const actions[])(void) = {brighter, darker, mute, mute};

static const struct mode *find(unsigned int wanted) {
    const struct mode *mode;
    for (mode = modes; mode < modes + 3; ++mode) {
        if (wanted / 10 == mode->rate / 10) return mode;
    }
    return 0;
}

void main(void) {
    const struct mode *mode;
    unsigned char channel;
    for (channel = 0; channel < 4; ++channel) set_level(channel, 128);
    for (;;) {
        WDT = 0;
        switch (PA_DATA) {
        case 1: rate = PC_DATA * 3; break;
        case 2: if ((mode = find(rate)) != 0) set_level(1, mode->size); break;
        case 7: actions[PC_DATA & 3](); break;
        }
    }
}
