// The Reed-Solomon calls of Phil Karn's libfec, from ringfec. MIT OR Apache-2.0.
//
// They behave as Debian's libfec does. Two macros, if defined before this header, change that:
//
//   RINGFEC_KARN_POSITIONS  Positions in `eras_pos` count the pad, as in Karn's original. Without it
//                           they index `data`.
//   RINGFEC_CORE            The names below stand for symbols that start with `ringfec_`, so the
//                           program may hold another libfec. `pkg-config ringfec-core` defines it.
//
// Threads may share a codec, and every call runs on a stack of 16 KiB. After a bad argument nothing
// has been written, and `ringfec_last_error` of <ringfec.h> names the cause.

#ifndef RINGFEC_FEC_H
#define RINGFEC_FEC_H

#ifdef RINGFEC_CORE
#define init_rs_char ringfec_init_rs_char
#define init_rs_int ringfec_init_rs_int
#define encode_rs_char ringfec_encode_rs_char
#define encode_rs_int ringfec_encode_rs_int
#define encode_rs_8 ringfec_encode_rs_8
#define encode_rs_ccsds ringfec_encode_rs_ccsds
#define free_rs_char ringfec_free_rs_char
#define free_rs_int ringfec_free_rs_int
#endif

#if defined(RINGFEC_KARN_POSITIONS)
#define decode_rs_char ringfec_karn_decode_rs_char
#define decode_rs_int ringfec_karn_decode_rs_int
#define decode_rs_8 ringfec_karn_decode_rs_8
#define decode_rs_ccsds ringfec_karn_decode_rs_ccsds
#elif defined(RINGFEC_CORE)
#define decode_rs_char ringfec_decode_rs_char
#define decode_rs_int ringfec_decode_rs_int
#define decode_rs_8 ringfec_decode_rs_8
#define decode_rs_ccsds ringfec_decode_rs_ccsds
#endif

#ifdef __cplusplus
extern "C" {
#endif

// Makes a codec, or returns null if the arguments describe no code.
//
// A symbol has `symsize` bits: up to 8 here, and up to 16 in the `int` family. `gfpoly` is the field's
// primitive polynomial. The generator has the `nroots` roots x^(prim (fcr + i)), at most 2,048. A word
// has 2^symsize - 1 - pad symbols: the message, and then one of parity for each root.
void *init_rs_char(int symsize, int gfpoly, int fcr, int prim, int nroots, int pad);
void *init_rs_int(int symsize, int gfpoly, int fcr, int prim, int nroots, int pad);

// Writes the parity of a message.
void encode_rs_char(void *rs, unsigned char *data, unsigned char *parity);
void encode_rs_int(void *rs, unsigned int *data, unsigned int *parity);

// Corrects a word, and returns the number of symbols that changed. An uncorrectable word or a bad
// argument gives -1.
//
// `eras_pos` has `no_eras` erased positions, whose symbols may hold anything. Unless it is null it
// receives the positions that changed, and needs room for one for each root.
int decode_rs_char(void *rs, unsigned char *data, int *eras_pos, int no_eras);
int decode_rs_int(void *rs, unsigned int *data, int *eras_pos, int no_eras);

// Frees a codec. Null is ignored.
void free_rs_char(void *rs);
void free_rs_int(void *rs);

// The CCSDS (255,223) code in the conventional basis.
void encode_rs_8(unsigned char *data, unsigned char *parity, int pad);
int decode_rs_8(unsigned char *data, int *eras_pos, int no_eras, int pad);

// The same in the dual basis, as it is sent.
void encode_rs_ccsds(unsigned char *data, unsigned char *parity, int pad);
int decode_rs_ccsds(unsigned char *data, int *eras_pos, int no_eras, int pad);

#ifdef __cplusplus
}  // extern "C"
#endif

#endif  // RINGFEC_FEC_H
