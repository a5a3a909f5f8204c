// A program with its own `init_rs_char`, of five arguments as in GNU Radio, which also uses ringfec-core.

#include <ringfec.h>
#include <stdio.h>

void *init_rs_char(unsigned symsize, unsigned gfpoly, unsigned fcr, unsigned prim, unsigned nroots);
extern int own_calls;

int main(void) {
    ringfec_code *code;
    ringfec_decoder *decoder;
    uint8_t word[255] = {[7] = 1};
    int32_t changed;
    if (ringfec_code_named("rs-255-223", &code) != RINGFEC_OK ||
        ringfec_decoder_new(code, NULL, SIZE_MAX, &decoder) != RINGFEC_OK ||
        ringfec_decode(decoder, word, sizeof word, &changed, 1) != RINGFEC_OK || changed != 1) {
        return 1;
    }
    ringfec_decoder_free(decoder);
    ringfec_code_free(code);
    if (init_rs_char(8, 0x11D, 0, 1, 16) != &own_calls || own_calls != 1) return 1;
    puts("Another init_rs_char is left alone.");
    return 0;
}
