// Each call of the C interface, on good input and on bad.

#include <fec.h> // Its declarations must agree with ours.
#include <ringfec.h>
#include <ringfec/fec.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                    \
    if (!(condition)) {                                                                     \
        fprintf(stderr, "line %d: %s (%s)\n", __LINE__, #condition, ringfec_last_error()); \
        exit(1);                                                                            \
    }
#define OK(call) CHECK((call) == RINGFEC_OK)
#define REFUSED(call, status, cause) CHECK((call) == (status) && strstr(ringfec_last_error(), cause))

// More frames than the library decodes at once.
enum { FRAMES = 150, WORDS = 2 * FRAMES, MESSAGE = 2 * 40, PARITY = 2 * 18, FRAME = MESSAGE + PARITY };

static const ringfec_layout LAYOUT = {.depth = 2, .shortened = 5};
static uint8_t messages[FRAMES * MESSAGE], sent[FRAMES * FRAME], frames[FRAMES * FRAME + 1];
static int32_t outcomes[WORDS];
static ringfec_code *code;
static ringfec_encoder *encoder;
static ringfec_decoder *decoder;

static void set_up(void) {
    REFUSED(ringfec_code_named("nonesuch", &code), RINGFEC_BAD_CODE, "nonesuch");
    REFUSED(ringfec_code_named(NULL, &code), RINGFEC_BAD_POINTER, "`name` is null");
    REFUSED(ringfec_code_named("rs-255-223", NULL), RINGFEC_BAD_POINTER, "`result` is null");
    REFUSED(ringfec_code_parse("ring = 'Z4'\ncolour = 1", &code), RINGFEC_BAD_CODE, "colour");
    REFUSED(ringfec_code_parse("\xFF", &code), RINGFEC_BAD_CODE, "UTF-8");
    CHECK(code == NULL);
    OK(ringfec_code_parse("ring = 'Z4'\nn = 63\nt = 3\norder = 'descending'", &code));

    ringfec_sizes sizes;
    OK(ringfec_code_sizes(code, &(ringfec_layout){.packing = RINGFEC_PACKED, .punctured = 3}, &sizes));
    CHECK(sizes.words == 1 && sizes.word_symbols == 60 && sizes.checks == 3 && sizes.frame_bytes == 15);
    REFUSED(ringfec_code_sizes(code, &(ringfec_layout){.packing = 9}, &sizes), RINGFEC_BAD_LAYOUT, "packing");
    REFUSED(ringfec_encoder_new(code, &(ringfec_layout){.depth = 999}, &encoder), RINGFEC_BAD_LAYOUT, "depth");
    REFUSED(ringfec_decoder_new(NULL, NULL, 0, &decoder), RINGFEC_BAD_POINTER, "`code` is null");

    OK(ringfec_encoder_new(code, NULL, &encoder));
    OK(ringfec_decoder_new(code, NULL, 2, &decoder));
    ringfec_code_free(code);
    OK(ringfec_encoder_set_layout(encoder, &LAYOUT));
    OK(ringfec_decoder_set_layout(decoder, &LAYOUT));
    for (size_t i = 0; i < sizeof messages; i++) messages[i] = (uint8_t)(i * i / 7 % 4);
    OK(ringfec_encode(encoder, messages, sizeof messages, sent, sizeof sent));
    REFUSED(ringfec_encode(encoder, messages, MESSAGE, frames, 1), RINGFEC_BAD_LENGTH, "frames");
    REFUSED(ringfec_encode(encoder, frames, MESSAGE, frames, FRAME), RINGFEC_BAD_POINTER, "overlaps");
}

static void whole_frames(void) {
    uint8_t *last = frames + sizeof sent - FRAME, extracted[sizeof messages];
    memcpy(frames, sent, sizeof sent);
    last[1] ^= 2;
    REFUSED(ringfec_decode(NULL, frames, FRAME, outcomes, 2), RINGFEC_BAD_POINTER, "`decoder` is null");
    REFUSED(ringfec_decode(decoder, NULL, FRAME, outcomes, 2), RINGFEC_BAD_POINTER, "`frames` is null");
    REFUSED(ringfec_decode(decoder, frames, FRAME, NULL, 2), RINGFEC_BAD_POINTER, "`outcomes` is null");
    REFUSED(ringfec_decode(decoder, frames, FRAME, outcomes, 3), RINGFEC_BAD_LENGTH, "outcomes");
    REFUSED(ringfec_decode(decoder, frames, SIZE_MAX, outcomes, 2), RINGFEC_BAD_LENGTH, "frames");
    OK(ringfec_decode(decoder, NULL, 0, NULL, 0));
    REFUSED(ringfec_decode(decoder, frames, sizeof frames, outcomes, WORDS), RINGFEC_TRUNCATED, "1 of 116");
    CHECK(outcomes[WORDS - 2] == 0 && outcomes[WORDS - 1] == 1 && !memcmp(frames, sent, sizeof sent));
    OK(ringfec_extract_messages(decoder, frames, sizeof sent, extracted, sizeof extracted));
    CHECK(!memcmp(extracted, messages, sizeof messages));

    // Three errors are above the cap, unless one is erased.
    last[0] ^= 1, last[2] ^= 2, last[4] ^= 3;
    CHECK(ringfec_decode(decoder, frames, sizeof sent, outcomes, WORDS) == RINGFEC_UNCORRECTABLE);
    CHECK(outcomes[WORDS - 2] == RINGFEC_FAILED);
    size_t position = 58;
    ringfec_erasures erasures[WORDS] = {[WORDS - 2] = {&position, 1}};
    REFUSED(ringfec_decode_with_erasures(decoder, frames, sizeof sent, erasures, outcomes, WORDS),
            RINGFEC_BAD_ERASURE, "word 298: position 58");
    position = 1;
    OK(ringfec_decode_with_erasures(decoder, frames, sizeof sent, erasures, outcomes, WORDS));
    CHECK(outcomes[WORDS - 2] == 3 && !memcmp(frames, sent, sizeof sent));
    last[3] = 4;
    REFUSED(ringfec_decode(decoder, frames, sizeof sent, outcomes, WORDS), RINGFEC_BAD_SYMBOL, "word 299");
}

static void parity_apart(void) {
    uint8_t data[sizeof messages], parity[FRAMES * PARITY];
    OK(ringfec_encode_parity(encoder, messages, sizeof messages, parity, sizeof parity));
    memcpy(data, messages, sizeof data);
    data[sizeof data - 1] ^= 1, parity[sizeof parity - 1] ^= 2;
    REFUSED(ringfec_decode_with_parity(decoder, data, sizeof data, parity, 5, outcomes, WORDS),
            RINGFEC_BAD_LENGTH, "parity");
    OK(ringfec_decode_with_parity(decoder, data, sizeof data, parity, sizeof parity, outcomes, WORDS));
    CHECK(outcomes[WORDS - 1] == 2 && !memcmp(data, messages, sizeof data));
    CHECK(!memcmp(parity + sizeof parity - PARITY, sent + sizeof sent - PARITY, PARITY));
}

static void compare(void *context, const uint8_t *decoded, size_t bytes, const int32_t *changed, size_t words) {
    size_t *delivered = context;
    CHECK(words * FRAME == 2 * bytes && changed[0] == 0 && !memcmp(decoded, sent + *delivered, bytes));
    *delivered += bytes;
}

static void streaming(void) {
    ringfec_stream *stream;
    ringfec_tally tally;
    size_t delivered = 0, cut = sizeof sent - 7;
    memcpy(frames, sent, sizeof sent);
    frames[1001] ^= 3;
    OK(ringfec_stream_new(decoder, &stream));
    REFUSED(ringfec_stream_push(stream, frames, 1, NULL, NULL), RINGFEC_BAD_POINTER, "`sink` is null");
    OK(ringfec_stream_push(stream, frames, cut, compare, &delivered));
    REFUSED(ringfec_stream_finish(stream, &tally), RINGFEC_TRUNCATED, "109 of 116");
    CHECK(delivered == sizeof sent - FRAME && tally.clean == WORDS - 3 && tally.corrected == 1);
    OK(ringfec_stream_push(stream, frames + cut, 7, compare, &delivered));
    OK(ringfec_stream_finish(stream, &tally));
    CHECK(delivered == sizeof sent);
    ringfec_stream_free(stream);
}

// Where libfec would crash or miscorrect, its calls here fail and leave the word alone.
static void libfec_calls(void) {
    unsigned char word[255] = {1};
    int twice[32] = {4, 4}, outside[32] = {-1};
    REFUSED(decode_rs_8(NULL, NULL, 0, 0), -1, "`data` is null");
    REFUSED(decode_rs_8(word, NULL, 1, 0), -1, "`eras_pos` is null");
    REFUSED(decode_rs_8(word, twice, 2, 0), -1, "twice");
    REFUSED(decode_rs_8(word, outside, 1, 0), -1, "position -1");
    REFUSED(decode_rs_8(word, (int[32]){250}, 1, 5), -1, "position 250");
    REFUSED(decode_rs_ccsds(word, twice, 33, 0), -1, "no_eras");
    REFUSED(decode_rs_ccsds(word, NULL, 0, 223), -1, "pad");
    REFUSED(decode_rs_char(NULL, word, NULL, 0), -1, "`rs` is null");
    encode_rs_8(word, NULL, 0);
    CHECK(strstr(ringfec_last_error(), "`parity` is null"));
    free_rs_char(NULL);
    void *no_roots = init_rs_char(8, 0x11D, 0, 1, 0, 0);
    encode_rs_char(no_roots, word, word);
    CHECK(word[0] == 1 && decode_rs_char(no_roots, word, NULL, 0) == 0);
    free_rs_char(no_roots);

    // Without its first symbol this codeword is one error away from itself, in the padding.
    encode_rs_8(word, word + 223, 0);
    CHECK(decode_rs_8(word + 1, NULL, 0, 1) == -1);
    CHECK(decode_rs_8(word + 1, (int[32]){9}, 1, 1) == -1);
}

// An erased symbol may hold anything, and any other must be in the field.
static void symbols_out_of_range(void) {
    for (int bits = 4; bits <= 16; bits += 6) {
        void *rs = init_rs_int(bits, bits == 4 ? 0x13 : bits == 10 ? 0x409 : 0x1100B, 1, 1, 4, (1 << bits) - 11);
        unsigned word[10] = {[2] = 0x10000, [5] = ~0u, [7] = 3};
        int positions[4] = {2};
        REFUSED(decode_rs_int(rs, word, positions, 1), -1, "position 5 is 4294967295");
        positions[1] = 5;
        CHECK(decode_rs_int(rs, word, positions, 2) == 3 && !memcmp(word, (unsigned[10]){0}, sizeof word));
        CHECK(positions[0] == 2 && positions[1] == 5 && positions[2] == 7);
        free_rs_int(rs);
    }
    REFUSED(init_rs_int(17, 0x20009, 1, 1, 4, 0), NULL, "`symsize` is 17");
    REFUSED(init_rs_char(8, 0x11B, 1, 1, 4, 0), NULL, "not primitive");
    REFUSED(init_rs_char(8, 0x11D, 1, 3, 4, 0), NULL, "too few distinct locators");
}

// A graded code with 11 bits in a message, and Lee radius 2 in the one after it.
static void graded_codes(void) {
    ringfec_multistage *multistage;
    uint8_t bits[2] = {0xBC, 0x80}, message[7], word[7], decoded[7];
    float samples[7][2];
    size_t count;
    REFUSED(ringfec_code_parse("ring = 'Z4'\nn = 7\nchecks = [0, 2]", &code), RINGFEC_BAD_CODE, "increase");
    OK(ringfec_code_parse("ring = 'Z4'\nn = 7\nchecks = [2, 0]", &code));
    OK(ringfec_code_message_bits(code, &count));
    OK(ringfec_message_from_bits(code, bits, 2, message, 7));
    CHECK(count == 11 && !memcmp(message, (uint8_t[]){1, 0, 1, 3, 2, 1, 0}, 7));
    REFUSED(ringfec_message_from_bits(code, bits, 1, message, 7), RINGFEC_BAD_LENGTH, "bits");
    ringfec_encoder_free(encoder);
    OK(ringfec_encoder_new(code, NULL, &encoder));
    OK(ringfec_encode(encoder, message, 7, word, 7));

    for (int i = 0; i < 7; i++) samples[i][0] = (word[i] - 1.5f) * 0.894f, samples[i][1] = 0;
    samples[4][0] += 0.6f;
    REFUSED(ringfec_multistage_new(code, 9, &multistage), RINGFEC_BAD_LAYOUT, "modulation");
    OK(ringfec_multistage_new(code, RINGFEC_PAM, &multistage));
    OK(ringfec_multistage_decode(multistage, samples[0], 7, decoded, 7, outcomes, 1));
    CHECK(outcomes[0] == 1 && !memcmp(decoded, word, 7));
    REFUSED(ringfec_multistage_decode(multistage, samples[0], 6, decoded, 7, outcomes, 1), RINGFEC_BAD_LENGTH, "samples");
    samples[5][1] = 1e31f;
    REFUSED(ringfec_multistage_decode(multistage, samples[0], 7, decoded, 7, outcomes, 1), RINGFEC_BAD_SYMBOL, "position 5");
    memset(bits, 0xFF, 2);
    OK(ringfec_message_to_bits(code, message, 7, bits, 2));
    CHECK(bits[0] == 0xBC && bits[1] == 0x80);
    ringfec_multistage_free(multistage);
    ringfec_code_free(code);

    OK(ringfec_code_parse("ring = 'Z4'\nn = 7\nchecks = [6, 2]", &code));
    ringfec_decoder_free(decoder);
    OK(ringfec_lee_decoder_new(code, NULL, SIZE_MAX, &decoder));
    memcpy(word, (uint8_t[]){0, 3, 0, 0, 1, 0, 0}, 7);
    OK(ringfec_decode(decoder, word, 7, outcomes, 1));
    CHECK(outcomes[0] == 2 && !memcmp(word, (uint8_t[7]){0}, 7));
    ringfec_code_free(code);
}

static void pages(void) {
    const ringfec_layout packed = {.packing = RINGFEC_PACKED};
    ringfec_pages *handle;
    OK(ringfec_code_named("nand-4148-4096", &code));
    REFUSED(ringfec_pages_new(code, "size = 9\n[[word]]\nmessage = [9]\nparity = ['0..7']", &packed, &handle),
            RINGFEC_BAD_LAYOUT, "line 3");
    OK(ringfec_pages_new(code, "size = 528\nerased = true\n[[word]]\nmessage = ['0..512']\nparity = ['520..527']",
                         &packed, &handle));
    ringfec_code_free(code);
    ringfec_page_sizes sizes;
    OK(ringfec_pages_sizes(handle, &sizes));
    CHECK(sizes.words == 1 && sizes.page_bytes == 528 && sizes.message_bytes == 512);

    static uint8_t data[WORDS * 512], dump[WORDS * 528], back[WORDS * 512];
    for (size_t i = 0; i < sizeof data; i++) data[i] = i / 512 == 299 ? 0xFF : (uint8_t)(i * i / 7);
    OK(ringfec_pages_encode(handle, data, sizeof data, dump, sizeof dump));
    dump[5] ^= 0x81;
    dump[299 * 528] ^= 0x07;
    REFUSED(ringfec_pages_decode(handle, dump, sizeof dump - 1, outcomes, WORDS), RINGFEC_TRUNCATED, "527 of 528");
    OK(ringfec_pages_decode(handle, dump, sizeof dump, outcomes, WORDS));
    CHECK(outcomes[0] == 2 && outcomes[1] == 0 && outcomes[299] == RINGFEC_ERASED - 3);
    OK(ringfec_pages_extract_messages(handle, dump, sizeof dump, back, sizeof back));
    CHECK(!memcmp(data, back, sizeof data));
    memset(dump, 0x5A, 100);
    OK(ringfec_pages_encode_in_place(handle, dump, 528));
    OK(ringfec_pages_decode(handle, dump, 528, outcomes, 1));
    CHECK(outcomes[0] == 0 && dump[99] == 0x5A);
    ringfec_pages_free(handle);
}

static void joint_decoding(void) {
    uint8_t frame[5 * 255] = {0};
    OK(ringfec_code_named("ccsds-255-223", &code));
    ringfec_decoder_free(decoder);
    OK(ringfec_decoder_new(code, &(ringfec_layout){.depth = 5}, SIZE_MAX, &decoder));
    ringfec_code_free(code);
    for (uint32_t i = 1; i <= 125; i++) frame[300 + i] = (uint8_t)(i * i * i % 251);
    CHECK(ringfec_decode(decoder, frame, sizeof frame, outcomes, 5) == RINGFEC_UNCORRECTABLE);
    REFUSED(ringfec_decode_jointly(decoder, frame, sizeof frame, outcomes, 4), RINGFEC_BAD_LENGTH, "outcomes");
    OK(ringfec_decode_jointly(decoder, frame, sizeof frame, outcomes, 5));
    CHECK(outcomes[4] == 25 && !memcmp(frame, (uint8_t[5 * 255]){0}, sizeof frame));
}

int main(void) {
    set_up();
    whole_frames();
    parity_apart();
    streaming();
    libfec_calls();
    symbols_out_of_range();
    graded_codes();
    pages();
    joint_decoding();
    ringfec_encoder_free(encoder);
    ringfec_decoder_free(decoder);
    ringfec_decoder_free(NULL);
    puts("The C calls behave.");
    return 0;
}
