// ringfec: error correction over finite commutative rings. MIT OR Apache-2.0.
//
// Null and misaligned pointers, wrong lengths and overlapping buffers are refused with a status. A
// buffer of length 0 may be null. A pointer that is not null must point to what its type and its
// length say, and a handle must not have been freed. No call unwinds into its caller.

#ifndef RINGFEC_H
#define RINGFEC_H

// Generated: cbindgen --config tools/cbindgen.toml src/capi/mod.rs --output include/ringfec.h

#include <stddef.h>
#include <stdint.h>

// Symbols are little-endian integers of 1, 2, 4 or 8 bytes.
#define RINGFEC_UNPACKED 0

// Symbols of an alphabet of 2^b take b bits, most significant first. A frame is padded to bytes.
#define RINGFEC_PACKED 1

// The same, least significant first.
#define RINGFEC_PACKED_LSB_FIRST 2

// The outcome of a word that could not be corrected. Any other is the number of symbols changed.
#define RINGFEC_FAILED -1

// The outcome of a word of erased flash, less the number of symbols that were changed to make it all ones.
#define RINGFEC_ERASED -2

// Each digit s of a word, an integer modulo q, is a sample at the angle 2 pi s / q.
#define RINGFEC_PSK 0

// It is level s of q on the in-phase axis. The levels have a mean energy of 1.
#define RINGFEC_PAM 1

// Two digits in turn are the levels of one sample's two axes. The points have a mean energy of 1.
#define RINGFEC_QAM 2

// What a call did. A negative status is an error, which `ringfec_last_error` describes.
typedef enum {
    // The call succeeded.
    RINGFEC_OK = 0,
    // Every word was tried, and some could not be corrected. Those are as they were.
    RINGFEC_UNCORRECTABLE = 1,
    // A pointer is null or misaligned, or two buffers overlap.
    RINGFEC_BAD_POINTER = -1,
    // A buffer has the wrong length.
    RINGFEC_BAD_LENGTH = -2,
    // The input ends within a frame.
    RINGFEC_TRUNCATED = -3,
    // A symbol is outside the alphabet, or a sample is no number.
    RINGFEC_BAD_SYMBOL = -4,
    // An erased position is outside its word, or is given twice.
    RINGFEC_BAD_ERASURE = -5,
    // The name is not in the catalogue, the code file describes no code, or the call does not apply to
    // the code.
    RINGFEC_BAD_CODE = -6,
    // The layout does not fit the code.
    RINGFEC_BAD_LAYOUT = -7,
    // A fault in the library. Free the handle that the call was given.
    RINGFEC_INTERNAL_ERROR = -8,
} ringfec_status;

// A code and its tables. Threads may share it, and it may be freed before its coders are.
typedef struct ringfec_code ringfec_code;

// Corrects frames in place, without allocating. One thread at a time may use it.
typedef struct ringfec_decoder ringfec_decoder;

// Turns messages into frames, without allocating. One thread at a time may use it.
typedef struct ringfec_encoder ringfec_encoder;

// Turns samples into the codewords of a graded code, without allocating. One thread at a time may use it.
typedef struct ringfec_multistage ringfec_multistage;

// Encodes and corrects pages whose words lie where a layout file says, without allocating. One thread at a time
// may use it.
typedef struct ringfec_pages ringfec_pages;

// Decodes frames that arrive in chunks of any size. One thread at a time may use it.
typedef struct ringfec_stream ringfec_stream;

// How words lie in a frame. All zeros, like a null pointer to it, means one plain word.
typedef struct {
    // The words in a frame, up to 256: its symbol j belongs to word j mod depth. 0 means 1.
    size_t depth;
    // The message symbols of each word that are zero and not sent.
    size_t shortened;
    // The parity symbols of each word that are not sent.
    size_t punctured;
    // `RINGFEC_UNPACKED`, `RINGFEC_PACKED` or `RINGFEC_PACKED_LSB_FIRST`.
    uint32_t packing;
} ringfec_layout;

// The sizes of one frame.
typedef struct {
    // The words in it.
    size_t words;
    // The symbols of each word that are sent. Erased positions count these.
    size_t word_symbols;
    // v errors and e erasures in a word are corrected when 2 v + e is at most this.
    size_t checks;
    // The bytes of the whole frame.
    size_t frame_bytes;
    // The bytes of its messages.
    size_t message_bytes;
    // The bytes of its parity, where that is kept apart.
    size_t parity_bytes;
} ringfec_sizes;

// The erased positions of one word, in any order.
typedef struct {
    // Counted among the symbols of the word that are sent.
    const size_t *positions;
    // The number of positions.
    size_t count;
} ringfec_erasures;

// The sizes of a page.
typedef struct {
    // The words in it.
    size_t words;
    // The bytes of the whole page.
    size_t page_bytes;
    // The bytes of the messages that it stores.
    size_t message_bytes;
} ringfec_page_sizes;

// Receives some decoded frames and the outcomes of their words, which last until it returns. It must
// return, and must not use the stream.
typedef void (*ringfec_sink)(void *context,
                             const uint8_t *frames,
                             size_t frame_bytes,
                             const int32_t *outcomes,
                             size_t words);

// The number of words with each kind of outcome.
typedef struct {
    // Words that were codewords already.
    uint64_t clean;
    // Words that were changed into codewords.
    uint64_t corrected;
    // Words that could not be corrected.
    uint64_t failed;
} ringfec_tally;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Finds the bits of information in a message, if the characteristic of the ring is a power of 2.
ringfec_status ringfec_code_message_bits(const ringfec_code *code, size_t *result);

// Makes unpacked messages of plain bits. The bits of each start at the top of a new byte. In a graded
// code some message symbols have fewer values than others, and this keeps to them.
ringfec_status ringfec_message_from_bits(const ringfec_code *code,
                                         const uint8_t *bits,
                                         size_t bit_bytes,
                                         uint8_t *messages,
                                         size_t message_bytes);

// The inverse of `ringfec_message_from_bits`.
ringfec_status ringfec_message_to_bits(const ringfec_code *code,
                                       const uint8_t *messages,
                                       size_t message_bytes,
                                       uint8_t *bits,
                                       size_t bit_bytes);

// Builds a code of the catalogue, such as "ccsds-255-223".
ringfec_status ringfec_code_named(const char *name, ringfec_code **result);

// Builds a code from the text of a code file.
ringfec_status ringfec_code_parse(const char *code_file, ringfec_code **result);

// Finds the sizes of a frame of a code.
ringfec_status ringfec_code_sizes(const ringfec_code *code,
                                  const ringfec_layout *layout,
                                  ringfec_sizes *result);

// Frees a code. Null is ignored.
void ringfec_code_free(ringfec_code *code);

// Makes a decoder. A word fails if it has more than `max_errors` errors outside its erasures: give
// `SIZE_MAX` to correct all that the code can, and 0 only to detect errors.
ringfec_status ringfec_decoder_new(const ringfec_code *code,
                                   const ringfec_layout *layout,
                                   size_t max_errors,
                                   ringfec_decoder **result);

// Makes a decoder for the Lee metric, in which `max_errors` limits the weight of the errors. It reaches further
// in graded codes, and in the Golay, Kerdock, Preparata and Goethals codes over Z4.
ringfec_status ringfec_lee_decoder_new(const ringfec_code *code,
                                       const ringfec_layout *layout,
                                       size_t max_errors,
                                       ringfec_decoder **result);

// Changes a decoder's layout. A change of shortening or puncturing never allocates.
ringfec_status ringfec_decoder_set_layout(ringfec_decoder *decoder, const ringfec_layout *layout);

// Corrects frames that lie back to back, and writes an outcome for each of their `words`: the number
// of symbols changed, or `RINGFEC_FAILED`.
//
// After a truncated frame, a bad symbol or a bad erasure, the words before it are decoded and have
// their outcomes, and the rest are left alone.
ringfec_status ringfec_decode(ringfec_decoder *decoder,
                              uint8_t *frames,
                              size_t frame_bytes,
                              int32_t *outcomes,
                              size_t words);

// Does the same with a list of erasures for each of the `words`.
ringfec_status ringfec_decode_with_erasures(ringfec_decoder *decoder,
                                            uint8_t *frames,
                                            size_t frame_bytes,
                                            const ringfec_erasures *erasures,
                                            int32_t *outcomes,
                                            size_t words);

// Does the same as `ringfec_decode` for frames whose messages and parity lie in separate buffers.
ringfec_status ringfec_decode_with_parity(ringfec_decoder *decoder,
                                          uint8_t *messages,
                                          size_t message_bytes,
                                          uint8_t *parity,
                                          size_t parity_bytes,
                                          int32_t *outcomes,
                                          size_t words);

// Does the same as `ringfec_decode`, and then decodes the words of each frame in which one failed together. That corrects
// longer bursts in interleaved frames, but is no defence against an adversary. Unlike the other calls, it allocates.
ringfec_status ringfec_decode_jointly(ringfec_decoder *decoder,
                                      uint8_t *frames,
                                      size_t frame_bytes,
                                      int32_t *outcomes,
                                      size_t words);

// Copies the messages out of whole frames.
ringfec_status ringfec_extract_messages(ringfec_decoder *decoder,
                                        const uint8_t *frames,
                                        size_t frame_bytes,
                                        uint8_t *messages,
                                        size_t message_bytes);

// Frees a decoder. Null is ignored.
void ringfec_decoder_free(ringfec_decoder *decoder);

// Makes an encoder.
ringfec_status ringfec_encoder_new(const ringfec_code *code,
                                   const ringfec_layout *layout,
                                   ringfec_encoder **result);

// Changes an encoder's layout. A change of shortening or puncturing never allocates.
ringfec_status ringfec_encoder_set_layout(ringfec_encoder *encoder, const ringfec_layout *layout);

// Writes the whole frames of messages that lie back to back.
ringfec_status ringfec_encode(ringfec_encoder *encoder,
                              const uint8_t *messages,
                              size_t message_bytes,
                              uint8_t *frames,
                              size_t frame_bytes);

// Writes only the parity of each frame.
ringfec_status ringfec_encode_parity(ringfec_encoder *encoder,
                                     const uint8_t *messages,
                                     size_t message_bytes,
                                     uint8_t *parity,
                                     size_t parity_bytes);

// Frees an encoder. Null is ignored.
void ringfec_encoder_free(ringfec_encoder *encoder);

// Makes a multistage decoder for `RINGFEC_PSK`, `RINGFEC_PAM` or `RINGFEC_QAM`.
ringfec_status ringfec_multistage_new(const ringfec_code *code,
                                      uint32_t modulation,
                                      ringfec_multistage **result);

// Writes the unpacked words that some samples carry, each a pair of floats: in phase, and in quadrature.
// An outcome is the number of symbols that are not the nearest points, or `RINGFEC_FAILED`; then all are.
ringfec_status ringfec_multistage_decode(ringfec_multistage *decoder,
                                         const float *samples,
                                         size_t sample_count,
                                         uint8_t *frames,
                                         size_t frame_bytes,
                                         int32_t *outcomes,
                                         size_t words);

// Frees a multistage decoder. Null is ignored.
void ringfec_multistage_free(ringfec_multistage *decoder);

// Makes a handle from the text of a layout file. Of `format`, which may be null, only the packing is used.
ringfec_status ringfec_pages_new(const ringfec_code *code,
                                 const char *layout_file,
                                 const ringfec_layout *format,
                                 ringfec_pages **result);

// Writes the sizes of a page.
ringfec_status ringfec_pages_sizes(const ringfec_pages *handle, ringfec_page_sizes *result);

// Corrects whole pages that lie back to back, and writes an outcome for each of their `words`: the number of
// symbols changed, `RINGFEC_FAILED`, or for an erased word `RINGFEC_ERASED` less the number changed.
ringfec_status ringfec_pages_decode(ringfec_pages *handle,
                                    uint8_t *pages,
                                    size_t page_bytes,
                                    int32_t *outcomes,
                                    size_t words);

// Copies the stored messages out of whole pages, in the order in which they lie there.
ringfec_status ringfec_pages_extract_messages(const ringfec_pages *handle,
                                              const uint8_t *pages,
                                              size_t page_bytes,
                                              uint8_t *messages,
                                              size_t message_bytes);

// Makes whole pages of such messages.
ringfec_status ringfec_pages_encode(ringfec_pages *handle,
                                    const uint8_t *messages,
                                    size_t message_bytes,
                                    uint8_t *pages,
                                    size_t page_bytes);

// Computes the parity of whole pages anew, and changes nothing else.
ringfec_status ringfec_pages_encode_in_place(ringfec_pages *handle,
                                             uint8_t *pages,
                                             size_t page_bytes);

// Frees a handle. Null is ignored.
void ringfec_pages_free(ringfec_pages *handle);

// The cause of this thread's last error. The text is never null, and lasts until the next error.
const char *ringfec_last_error(void);

// Makes a stream with a copy of a decoder.
ringfec_status ringfec_stream_new(const ringfec_decoder *decoder, ringfec_stream **result);

// Takes a chunk, and hands every frame that it completes to `sink`, along with `context`. A bad
// symbol stops the stream for good, once the frames before its own have been handed over.
ringfec_status ringfec_stream_push(ringfec_stream *stream,
                                   const uint8_t *chunk,
                                   size_t chunk_bytes,
                                   ringfec_sink sink,
                                   void *context);

// Writes the counts of the words handed over so far, and says whether the stream may end here: the
// status is `RINGFEC_TRUNCATED` within a frame. The stream stays usable.
ringfec_status ringfec_stream_finish(const ringfec_stream *stream, ringfec_tally *result);

// Frees a stream. Null is ignored.
void ringfec_stream_free(ringfec_stream *stream);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* RINGFEC_H */


// The calls of libfec for symbols of up to 8 bits. <ringfec/fec.h> describes them, and has the rest.
#if !defined(RINGFEC_CORE) && !defined(RINGFEC_LIBFEC_CALLS)
#define RINGFEC_LIBFEC_CALLS
#ifdef __cplusplus
extern "C" {
#endif
void *init_rs_char(int symsize, int gfpoly, int fcr, int prim, int nroots, int pad);
void encode_rs_char(void *rs, unsigned char *data, unsigned char *parity);
int decode_rs_char(void *rs, unsigned char *data, int *eras_pos, int no_eras);
void free_rs_char(void *rs);
void encode_rs_8(unsigned char *data, unsigned char *parity, int pad);
int decode_rs_8(unsigned char *data, int *eras_pos, int no_eras, int pad);
void encode_rs_ccsds(unsigned char *data, unsigned char *parity, int pad);
int decode_rs_ccsds(unsigned char *data, int *eras_pos, int no_eras, int pad);
#ifdef __cplusplus
}  // extern "C"
#endif
#endif
