// A program written for libfec. It prints all that the calls return for words within the radius, so
// its output must be the same whichever library it is linked with.

#include <fec.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum calls { GENERAL, CONVENTIONAL, DUAL };

struct codec {
    enum calls calls;
    int bits, polynomial, first_root, step, roots, pad;
    void *rs;
};

static int below(uint64_t *state, int bound) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (int)((*state >> 33) % (unsigned)bound);
}

static void encode(const struct codec *c, unsigned char *data, unsigned char *parity) {
    if (c->calls == GENERAL) encode_rs_char(c->rs, data, parity);
    if (c->calls == CONVENTIONAL) encode_rs_8(data, parity, c->pad);
    if (c->calls == DUAL) encode_rs_ccsds(data, parity, c->pad);
}

static int decode(const struct codec *c, unsigned char *word, int *positions, int erased) {
    if (c->calls == GENERAL) return decode_rs_char(c->rs, word, positions, erased);
    return (c->calls == DUAL ? decode_rs_ccsds : decode_rs_8)(word, positions, erased, c->pad);
}

// Sends one word through a channel, and prints what the calls returned unless `log` is null.
static void trial(const struct codec *c, uint64_t *state, FILE *log) {
    int symbols = 1 << c->bits, length = symbols - 1 - c->pad, dimension = length - c->roots;
    unsigned char sent[255], word[255], hit[255] = {0};
    for (int i = 0; i < dimension; i++) sent[i] = (unsigned char)below(state, symbols);
    encode(c, sent, sent + dimension);
    memcpy(word, sent, (size_t)length);

    int positions[255], erased = below(state, 2) ? below(state, c->roots + 1) : 0;
    int errors = below(state, (c->roots - erased) / 2 + 1);
    for (int i = 0; i < erased + errors; i++) {
        int at;
        do at = below(state, length);
        while (hit[at]);
        hit[at] = 1;
        positions[i] = at;
        if (i >= erased || below(state, 4) != 0) word[at] ^= 1 + below(state, symbols - 1);
    }
    int listed = erased != 0 || below(state, 2);
    int count = decode(c, word, listed ? positions : NULL, erased);
    if (memcmp(word, sent, (size_t)length) != 0) {
        fprintf(stderr, "%d errors and %d erasures were not corrected\n", errors, erased);
        exit(1);
    }
    if (log == NULL) return;
    for (int i = dimension; i < length; i++) fprintf(log, "%02x", sent[i]);
    fprintf(log, " %d:", count);
    for (int i = 0; listed && i < count; i++) fprintf(log, " %d", positions[i]);
    fputc('\n', log);
}

static void *quiet_trials(void *codec) {
    uint64_t state = 2;
    for (int i = 0; i < 20; i++) trial(codec, &state, NULL);
    return NULL;
}

int main(void) {
    struct codec codecs[] = {
        {GENERAL, 2, 0x7, 1, 1, 1, 0, NULL},       {GENERAL, 3, 0xB, 1, 1, 2, 0, NULL},
        {GENERAL, 4, 0x13, 0, 7, 6, 3, NULL},      {GENERAL, 5, 0x25, 31, 3, 7, 0, NULL},
        {GENERAL, 6, 0x43, 1, 1, 8, 39, NULL},     {GENERAL, 7, 0x89, 1, 1, 10, 0, NULL},
        {GENERAL, 8, 0x11D, 0, 1, 16, 51, NULL},   {GENERAL, 8, 0x11D, 1, 1, 128, 0, NULL},
        {GENERAL, 8, 0x187, 120, 1, 12, 225, NULL}, {GENERAL, 8, 0x187, 112, 11, 32, 0, NULL},
        {CONVENTIONAL, 8, 0, 0, 0, 32, 0, NULL},   {CONVENTIONAL, 8, 0, 0, 0, 32, 95, NULL},
        {DUAL, 8, 0, 0, 0, 32, 0, NULL},           {DUAL, 8, 0, 0, 0, 32, 222, NULL},
    };
    uint64_t state = 1;
    for (struct codec *c = codecs; c < codecs + sizeof codecs / sizeof *c; c++) {
        if (c->calls == GENERAL) {
            c->rs = init_rs_char(c->bits, c->polynomial, c->first_root, c->step, c->roots, c->pad);
            if (c->rs == NULL) return 1;
        }
        // Threads may share a codec.
        pthread_t other;
        if (pthread_create(&other, NULL, quiet_trials, c) != 0) return 1;
        for (int i = 0; i < 100; i++) trial(c, &state, stdout);
        pthread_join(other, NULL);
        if (c->calls == GENERAL) free_rs_char(c->rs);
    }

    int refused[][6] = {{9, 0x211, 1, 1, 4, 0},   {8, 0x11D, 256, 1, 4, 0}, {8, 0x11D, 1, 0, 4, 0},
                        {8, 0x11D, 1, 1, -1, 0},  {8, 0x11D, 1, 1, 4, 251}, {8, 0x11D, 1, 1, 4, -1},
                        {8, 0x11D, 1, 1, 256, 0}, {8, 0x100, 1, 1, 4, 0}};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        int *a = refused[i];
        printf("refused: %d\n", init_rs_char(a[0], a[1], a[2], a[3], a[4], a[5]) == NULL);
    }
    return 0;
}
