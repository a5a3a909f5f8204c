// Prints the most stack that each kind of call takes, and fails if that is more than the docs allow.
//
// A call runs on a new thread whose stack is filled with a pattern, and takes what it overwrites.

#define _DEFAULT_SOURCE
#include <pthread.h>
#include <ringfec.h>
#include <ringfec/fec.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PATTERN = 0xA5, STACK_BYTES = 1 << 20, FRAMES = 70, KIB = 1024 };

// A code for each family of kernels.
static const char *const CODES[] = {
    "ring='Z4'\nn=7\nt=1",           "ring='Z4'\nn=255\nt=4",     "ring='GF(256)'\nn=255\nt=16",
    "ring='GF(1024)'\nn=544\nt=15",  "ring='Z2'\nn=4200\nt=8",    "ring='Z9'\nn=728\nt=4",
    "ring='GF(929)'\nn=900\nt=8",    "ring='Z15'\nn=8\nt=1",      "ring='Z2^64'\nn=255\nt=4",
    "ring='GR(4,8)'\nn=255\nt=4",    "ring='GF(65537)'\nn=90\nt=8",
    "ring='Z4[u]/(u^2, 2u)'\nn=63\nt=3", "ring='GR(2^64,20)'\nn=12\nt=2",
};
static const int CODECS[][6] = {{3, 0xB, 1, 1, 2, 0},       {8, 0x11D, 0, 1, 32, 9},    {8, 0x11D, 0, 1, 254, 0},
                                {10, 0x409, 0, 1, 30, 479}, {16, 0x1100B, 1, 1, 40, 0}, {12, 0x1053, 1, 1, 400, 0}};

static const char *text;
static const int *arguments;
static ringfec_layout layout;
static ringfec_sizes sizes;
static ringfec_code *code;
static ringfec_encoder *encoder;
static ringfec_decoder *decoder;
static ringfec_stream *stream;
static uint8_t messages[1 << 21], frames[1 << 21];
static int32_t outcomes[2 * FRAMES];
static void *rs;

static void expect(int holds) {
    if (!holds) puts(ringfec_last_error()), exit(1);
}

static void make_code(void) { expect(ringfec_code_parse(text, &code) == RINGFEC_OK); }

static void make_coders(void) {
    expect(ringfec_code_sizes(code, &layout, &sizes) == RINGFEC_OK);
    expect(ringfec_encoder_new(code, &layout, &encoder) == RINGFEC_OK);
    expect(ringfec_decoder_new(code, &layout, SIZE_MAX, &decoder) == RINGFEC_OK);
    expect(ringfec_stream_new(decoder, &stream) == RINGFEC_OK);
    expect(ringfec_encoder_set_layout(encoder, &layout) == RINGFEC_OK);
    expect(ringfec_decoder_set_layout(decoder, &layout) == RINGFEC_OK);
}

static void encode(void) {
    for (size_t count = 1; count <= FRAMES; count += FRAMES - 1) {
        size_t in = count * sizes.message_bytes, out = count * sizes.frame_bytes;
        expect(ringfec_encode(encoder, messages, in, frames, out) == RINGFEC_OK);
        expect(ringfec_extract_messages(decoder, frames, out, messages, in) == RINGFEC_OK);
    }
}

static void damage(void) {
    for (size_t frame = 0; frame < FRAMES; frame++) frames[frame * sizes.frame_bytes] = 1;
}

static void ignore(void *context, const uint8_t *decoded, size_t bytes, const int32_t *changed, size_t words) {
    (void)context, (void)decoded, (void)bytes, (void)changed, (void)words;
}

static void decode(void) {
    static const size_t first = 0;
    static ringfec_erasures erasures[2 * FRAMES] = {{&first, 1}};
    for (size_t count = 1; count <= FRAMES; count += FRAMES - 1) {
        size_t bytes = count * sizes.frame_bytes, words = count * sizes.words;
        damage();
        expect(ringfec_stream_push(stream, frames, bytes, ignore, NULL) == RINGFEC_OK);
        expect(ringfec_decode(decoder, frames, bytes, outcomes, words) == RINGFEC_OK);
        damage();
        expect(ringfec_decode_with_erasures(decoder, frames, bytes, erasures, outcomes, words) == RINGFEC_OK);
    }
}

static void free_all(void) {
    ringfec_stream_free(stream);
    ringfec_decoder_free(decoder);
    ringfec_encoder_free(encoder);
    ringfec_code_free(code);
}

static void init_libfec(void) {
    const int *a = arguments;
    expect(init_rs_int(a[0], a[1] ^ 1, a[2], a[3], a[4], a[5]) == NULL);
    expect((rs = init_rs_int(a[0], a[1], a[2], a[3], a[4], a[5])) != NULL);
}

static void code_as_libfec(void) {
    static unsigned word[65535];
    static unsigned char bytes[255];
    static int positions[400];
    int roots = arguments[4], length = (1 << arguments[0]) - 1 - arguments[5];
    encode_rs_int(rs, word, word + length - roots);
    encode_rs_ccsds(bytes, bytes + 223, 0);
    for (int erased = 0; erased <= 2; erased += 2) {
        for (int i = 0; i < roots / 2; i++) word[i] = 1 + (unsigned)i % 7, positions[i] = i;
        positions[1] = 1;
        expect(decode_rs_int(rs, word, positions, erased) == roots / 2);
        memset(bytes, 9, 16);
        expect(decode_rs_8(bytes, (int[32]){0, 1}, erased, 0) == 16);
    }
    free_rs_int(rs);
}

struct kind {
    const char *calls;
    void (*run)(void);
    size_t allowed, most;
};

static unsigned char *top;

static void *enter(void *kind) {
    top = __builtin_frame_address(0);
    ((struct kind *)kind)->run();
    return NULL;
}

static void measure(struct kind *kind) {
    static _Alignas(65536) unsigned char stack[STACK_BYTES];
    pthread_attr_t attributes;
    pthread_t thread;
    memset(stack, PATTERN, sizeof stack);
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack, sizeof stack);
    expect(pthread_create(&thread, &attributes, enter, kind) == 0 && pthread_join(thread, NULL) == 0);
    const unsigned char *lowest = stack;
    while (*lowest == PATTERN) lowest++;
    if ((size_t)(top - lowest) > kind->most) kind->most = (size_t)(top - lowest);
}

int main(void) {
    struct kind kinds[] = {
        {"`init_rs_char`, `init_rs_int`", init_libfec, 6 * KIB, 0},
        {"libfec's other calls", code_as_libfec, 6 * KIB, 0},
        {"`ringfec_code_named`, `_parse`", make_code, 6 * KIB, 0},
        {"`_new`, `_set_layout`, `ringfec_code_sizes`", make_coders, 12 * KIB, 0},
        {"`ringfec_encode`, `_encode_parity`, `_extract_messages`", encode, 32 * KIB, 0},
        {"`ringfec_decode`, `_decode_with_*`, `ringfec_stream_push`", decode, 96 * KIB, 0},
        {"`_free`", free_all, 6 * KIB, 0},
    };
    enum { KINDS = sizeof kinds / sizeof *kinds };
    for (size_t i = 0; i < sizeof CODECS / sizeof *CODECS; i++) {
        arguments = CODECS[i];
        for (int kind = 0; kind < 2; kind++) measure(&kinds[kind]);
    }
    for (size_t i = 0; i < 2 * sizeof CODES / sizeof *CODES; i++) {
        text = CODES[i / 2];
        layout.depth = 1 + i % 2;
        for (int kind = 2; kind < KINDS; kind++) measure(&kinds[kind]);
    }
    int status = 0;
    puts("| calls | bytes measured | at most |\n| --- | ---: | ---: |");
    for (struct kind *kind = kinds; kind < kinds + KINDS; kind++) {
        printf("| %s | %zu | %zu KiB |\n", kind->calls, kind->most, kind->allowed / KIB);
        status |= kind->most > kind->allowed;
    }
    return status;
}
