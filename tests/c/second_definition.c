// What `beside.c` links besides ringfec.

int own_calls;

void *init_rs_char(unsigned symsize, unsigned gfpoly, unsigned fcr, unsigned prim, unsigned nroots) {
    own_calls += symsize == 8 && gfpoly == 0x11D && fcr == 0 && prim == 1 && nroots == 16;
    return &own_calls;
}
