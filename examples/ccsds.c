// Sends a CCSDS frame of depth 5 through a burst of errors.
//
//     tools/install-c
//     cc examples/ccsds.c $(pkg-config --cflags --libs ringfec) -o ccsds && ./ccsds

#include <ringfec.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEPTH = 5, BURST = 16 * DEPTH };

static void require(ringfec_status status) {
    if (status < 0) {
        fprintf(stderr, "ccsds: %s\n", ringfec_last_error());
        exit(2);
    }
}

int main(void) {
    const ringfec_layout layout = {.depth = DEPTH};
    ringfec_code *code;
    ringfec_encoder *encoder;
    ringfec_decoder *decoder;
    require(ringfec_code_named("ccsds-255-223", &code));
    require(ringfec_encoder_new(code, &layout, &encoder));
    require(ringfec_decoder_new(code, &layout, SIZE_MAX, &decoder));
    ringfec_code_free(code);

    uint8_t message[DEPTH * 223], frame[DEPTH * 255];
    for (size_t i = 0; i < sizeof message; i++) message[i] = (uint8_t)i;
    require(ringfec_encode(encoder, message, sizeof message, frame, sizeof frame));

    for (size_t i = 0; i < BURST; i++) frame[400 + i] ^= 0x5A;

    int32_t outcomes[DEPTH];
    require(ringfec_decode(decoder, frame, sizeof frame, outcomes, DEPTH));
    for (int word = 0; word < DEPTH; word++) {
        if (outcomes[word] == RINGFEC_FAILED) printf("word %d: failed\n", word);
        else printf("word %d: %d bytes corrected\n", word, (int)outcomes[word]);
    }

    ringfec_encoder_free(encoder);
    ringfec_decoder_free(decoder);
    return memcmp(frame, message, sizeof message) != 0;
}
