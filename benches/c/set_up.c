// Times `init_rs_*` with `free_rs_*`, alone and around one clean word, in libfec and in ringfec-core.
//
//   cc -O2 benches/c/set_up.c $(pkg-config --cflags --libs ringfec-core) -lfec -o set_up && ./set_up

#include <ringfec/fec.h>
#include <stdio.h>
#include <time.h>

struct library {
    void *(*init)(int, int, int, int, int, int);
    int (*decode)(void *, unsigned *, int *, int);
    void (*free)(void *);
};

static const struct library OURS = {init_rs_int, decode_rs_int, free_rs_int};

#undef init_rs_int
#undef decode_rs_int
#undef free_rs_int
#include <fec.h>

static const struct library LIBFEC = {init_rs_int, decode_rs_int, free_rs_int};

static double nanoseconds(const struct library *library, const int *a, int decodes) {
    enum { CALLS = 500 };
    static unsigned word[65535];
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (int i = 0; i < CALLS; i++) {
        void *rs = library->init(a[0], a[1], a[2], a[3], a[4], a[5]);
        if (decodes) library->decode(rs, word, NULL, 0);
        library->free(rs);
    }
    clock_gettime(CLOCK_MONOTONIC, &end);
    return ((double)(end.tv_sec - start.tv_sec) * 1e9 + (double)(end.tv_nsec - start.tv_nsec)) / CALLS;
}

int main(void) {
    static const int CODECS[][6] = {
        {3, 0xB, 1, 1, 2, 0}, {8, 0x11D, 0, 1, 10, 135}, {8, 0x187, 112, 11, 32, 0}, {10, 0x409, 0, 1, 30, 479}};
    puts("| arguments | libfec, ns | ours, ns | libfec with a word, ns | ours with a word, ns |");
    puts("| --- | ---: | ---: | ---: | ---: |");
    for (size_t i = 0; i < sizeof CODECS / sizeof *CODECS; i++) {
        const int *a = CODECS[i];
        double least[4] = {1e18, 1e18, 1e18, 1e18};
        for (int run = 0; run < 4 * 15; run++) {
            double time = nanoseconds(run % 2 ? &OURS : &LIBFEC, a, run / 2 % 2);
            if (time < least[run % 4]) least[run % 4] = time;
        }
        printf("| %d, 0x%X, %d, %d, %d, %d | %.0f | %.0f | %.0f | %.0f |\n", a[0], a[1], a[2], a[3], a[4], a[5],
               least[0], least[1], least[2], least[3]);
    }
    return 0;
}
