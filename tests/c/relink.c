// A program written for libfec. It prints all that the calls return for words within the radius, so
// its output must be the same whichever library and header it is built with. It runs on small stacks.

#include <fec.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum calls { GENERAL, CONVENTIONAL, DUAL, WIDE };
enum { LONGEST = 65535, MOST_ROOTS = 255, STACK_BYTES = 16 << 10 };

struct codec {
    enum calls calls;
    int bits, polynomial, first_root, step, roots, pad;
    void *rs;
};

// What one thread works with.
struct bench {
    uint64_t state;
    FILE *log;
    unsigned sent[LONGEST], word[LONGEST];
    unsigned char bytes[255], hit[LONGEST];
    int positions[2 * MOST_ROOTS];
};

static const int PRIMITIVE[17][2] = {
    [2] = {0x7, 0x7},       {0xB, 0xD},       {0x13, 0x19},     {0x25, 0x3D},     {0x43, 0x67},
    {0x89, 0x83},           {0x11D, 0x187},   {0x211, 0x221},   {0x409, 0x481},   {0x805, 0xA01},
    {0x1053, 0x1941},       {0x201B, 0x3601}, {0x4443, 0x6111}, {0x8003, 0xC001}, {0x1100B, 0x1A011}};

static int below(struct bench *b, int bound) {
    b->state = b->state * 6364136223846793005u + 1442695040888963407u;
    return (int)((b->state >> 33) % (unsigned)bound);
}

static int length_of(const struct codec *c) { return (1 << c->bits) - 1 - c->pad; }

// The position of a word's first symbol.
static int origin(const struct codec *c) {
#ifdef RINGFEC_KARN_POSITIONS
    return c->pad;
#else
    return (void)c, 0;
#endif
}

static void narrow(const struct codec *c, struct bench *b) {
    for (int i = 0; i < length_of(c); i++) b->bytes[i] = (unsigned char)b->word[i];
}

static void widen(const struct codec *c, struct bench *b) {
    for (int i = 0; i < length_of(c); i++) b->word[i] = b->bytes[i];
}

static void encode(const struct codec *c, struct bench *b) {
    int dimension = length_of(c) - c->roots;
    // With no roots, libfec's encoder writes out of bounds.
    if (c->roots == 0) return;
    if (c->calls == WIDE) {
        encode_rs_int(c->rs, b->word, b->word + dimension);
        return;
    }
    narrow(c, b);
    if (c->calls == GENERAL) encode_rs_char(c->rs, b->bytes, b->bytes + dimension);
    if (c->calls == CONVENTIONAL) encode_rs_8(b->bytes, b->bytes + dimension, c->pad);
    if (c->calls == DUAL) encode_rs_ccsds(b->bytes, b->bytes + dimension, c->pad);
    widen(c, b);
}

// Decodes the word, which must come out as it was sent, and prints what the call returned.
static void decode(const struct codec *c, struct bench *b, int *positions, int erased) {
    int count;
    if (c->calls == WIDE) {
        count = decode_rs_int(c->rs, b->word, positions, erased);
    } else {
        narrow(c, b);
        count = c->calls == GENERAL ? decode_rs_char(c->rs, b->bytes, positions, erased)
                : c->calls == DUAL  ? decode_rs_ccsds(b->bytes, positions, erased, c->pad)
                                    : decode_rs_8(b->bytes, positions, erased, c->pad);
        widen(c, b);
    }
    if (memcmp(b->word, b->sent, (size_t)length_of(c) * sizeof *b->word) != 0) {
        fputs("a word within the radius was not corrected\n", stdout);
        exit(1);
    }
    if (b->log == NULL) return;
    fprintf(b->log, " %d:", count);
    for (int i = 0; positions != NULL && i < count; i++) fprintf(b->log, " %d", positions[i] - origin(c));
}

// Sends one word through a channel, and then decodes the clean word with erasures that make no sense.
static void trial(const struct codec *c, struct bench *b) {
    int symbols = 1 << c->bits, length = length_of(c), dimension = length - c->roots;
    for (int i = 0; i < dimension; i++) b->word[i] = (unsigned)below(b, symbols);
    encode(c, b);
    memcpy(b->sent, b->word, (size_t)length * sizeof *b->word);
    memset(b->hit, 0, (size_t)length);
    for (int i = dimension; b->log != NULL && i < length; i++) fprintf(b->log, "%02x", b->sent[i]);

    int erased = below(b, 2) ? below(b, c->roots + 1) : 0;
    int errors = below(b, (c->roots - erased) / 2 + 1);
    for (int i = 0; i < erased + errors; i++) {
        int at;
        do at = below(b, length);
        while (b->hit[at]);
        b->hit[at] = 1;
        b->positions[i] = origin(c) + at;
        if (i >= erased || below(b, 4) != 0) b->word[at] ^= 1 + (unsigned)below(b, symbols - 1);
    }
    decode(c, b, erased != 0 || below(b, 2) ? b->positions : NULL, erased);

    erased = below(b, 2 * c->roots + 3) - 1;
    int spread = below(b, 2) ? 2 : 2 * length;
    for (int i = 0; i < erased; i++) b->positions[i] = origin(c) + below(b, spread) - below(b, 2);
    decode(c, b, below(b, 8) ? b->positions : NULL, erased);
    if (b->log != NULL) fputc('\n', b->log);
}

static pthread_t start(void *(*work)(void *), void *argument) {
    pthread_attr_t small;
    pthread_t thread;
    pthread_attr_init(&small);
    // Where the system demands a larger stack, this fails and leaves the usual size.
    pthread_attr_setstacksize(&small, STACK_BYTES);
    if (pthread_create(&thread, &small, work, argument) != 0) exit(1);
    pthread_attr_destroy(&small);
    return thread;
}

static int set_up(struct codec *c) {
    if (c->calls == CONVENTIONAL || c->calls == DUAL) return 1;
    c->rs = (c->calls == WIDE ? init_rs_int : init_rs_char)(c->bits, c->polynomial, c->first_root,
                                                            c->step, c->roots, c->pad);
    return c->rs != NULL;
}

static void tear_down(struct codec *c) {
    if (c->calls == GENERAL) free_rs_char(c->rs);
    if (c->calls == WIDE) free_rs_int(c->rs);
}

// Uses another thread's codec, and sets up one of its own for each word.
static void *quiet_trials(void *shared) {
    static struct bench b = {.state = 2};
    struct codec own = *(struct codec *)shared;
    for (int i = 0; i < 4; i++) {
        trial(shared, &b);
        if (!set_up(&own)) exit(1);
        trial(&own, &b);
        tear_down(&own);
    }
    return NULL;
}

static void try_codec(struct codec *c, struct bench *b, int words) {
    if (!set_up(c)) exit(1);
    pthread_t other = start(quiet_trials, c);
    for (int i = 0; i < words; i++) trial(c, b);
    pthread_join(other, NULL);
    tear_down(c);
}

static int gcd(int a, int b) { return b == 0 ? a : gcd(b, a % b); }

static struct codec random_codec(struct bench *b, enum calls calls, int bits) {
    int period = (1 << bits) - 1, step;
    // libfec's own arithmetic overflows with a large step and first root.
    int bound = period < 1024 ? period : 100;
    do step = 1 + below(b, bound);
    while (gcd(step, period) != 1);
    int most = bits > 8 ? 40 : period - 1;
    int roots = below(b, below(b, 4) == 0 || most < 32 ? most + 1 : 33);
    int dimension = period - roots;
    int pad = below(b, 3) == 0 ? 0 : below(b, 2) ? below(b, dimension) : dimension - 1 - below(b, bound) % dimension;
    int polynomial = PRIMITIVE[bits][below(b, 2)];
    return (struct codec){calls, bits, polynomial, below(b, bound + 1), step, roots, pad, NULL};
}

static void *all_trials(void *unused) {
    static struct codec codecs[] = {
        {GENERAL, 2, 0x7, 1, 1, 1, 0, NULL},        {GENERAL, 3, 0xB, 1, 1, 2, 0, NULL},
        {GENERAL, 4, 0x13, 0, 7, 6, 3, NULL},       {GENERAL, 5, 0x25, 31, 3, 7, 0, NULL},
        {GENERAL, 6, 0x43, 1, 1, 8, 39, NULL},      {GENERAL, 7, 0x89, 1, 1, 10, 0, NULL},
        {GENERAL, 8, 0x11D, 0, 1, 16, 51, NULL},    {GENERAL, 8, 0x11D, 1, 1, 128, 0, NULL},
        {GENERAL, 8, 0x187, 120, 1, 12, 225, NULL}, {GENERAL, 8, 0x187, 112, 11, 32, 0, NULL},
        {CONVENTIONAL, 8, 0, 0, 0, 32, 0, NULL},    {CONVENTIONAL, 8, 0, 0, 0, 32, 95, NULL},
        {DUAL, 8, 0, 0, 0, 32, 0, NULL},            {DUAL, 8, 0, 0, 0, 32, 222, NULL},
        {GENERAL, 8, 0x11D, 0, 1, 10, 135, NULL},   {GENERAL, 8, 0x1D, 0, 1, 254, 0, NULL},
        {GENERAL, 8, 0x11D, 0, 1, 0, 254, NULL},    {GENERAL, 1, 0x3, 0, 1, 0, 0, NULL},
        {WIDE, 10, 0x409, 0, 1, 30, 479, NULL},     {WIDE, 12, 0x1053, 1, 1, 200, 0, NULL},
    };
    static struct bench b = {.state = 1};
    b.log = stdout;
    for (struct codec *c = codecs; c < codecs + sizeof codecs / sizeof *c; c++) try_codec(c, &b, 100);
    // These are more codes than ringfec keeps.
    for (int i = 0; i < 800; i++) {
        int is_wide = i % 16 == 0;
        struct codec c = random_codec(&b, is_wide ? WIDE : GENERAL, 2 + (is_wide ? i / 16 % 15 : below(&b, 7)));
        try_codec(&c, &b, 8);
    }

    int refused[][6] = {{9, 0x211, 1, 1, 4, 0},   {8, 0x11D, 256, 1, 4, 0}, {8, 0x11D, 1, 0, 4, 0},
                        {8, 0x11D, 1, 1, -1, 0},  {8, 0x11D, 1, 1, 4, 251}, {8, 0x11D, 1, 1, 4, -1},
                        {8, 0x11D, 1, 1, 256, 0}, {8, 0x100, 1, 1, 4, 0},   {8, 0x11D, 1, 1, 0, 255},
                        {8, 0x100, 1, 1, 0, 0},   {0, 0x1, 0, 1, 0, 0},     {-1, 0x3, 0, 1, 0, 0}};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        int *a = refused[i];
        printf("refused: %d\n", init_rs_char(a[0], a[1], a[2], a[3], a[4], a[5]) == NULL);
    }
    return unused;
}

int main(void) { return pthread_join(start(all_trials, NULL), NULL); }
