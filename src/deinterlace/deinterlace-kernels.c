/* Makes one missing row of a field. */
#include "deinterlace/deinterlace-kernels.h"

#include "cpu/numeric.h"

/* The shortest run that the compiled loop still does with vectors: half a full vector of bytes. */
#ifdef __AVX512BW__
#define TAIL 32
#else
#define TAIL 16
#endif

/* In the adaptive method's measure of vertical detail, which is in quarters of an 8-bit code: the
 * weight of the adjacent fields' detail, and a floor that keeps noise from counting as motion. */
#define DETAIL_WEIGHT 5
#define DETAIL_FLOOR 6

/* Each Sum is the narrowest type that holds the sums, to fit the most samples in a vector.
 * SHARE_BITS is the greatest precision at which a weight times a Sum still fits in 32 bits. */
#define Sample guint8
#define Stored guint8
#define Sum gint16
#define SHARE_BITS 14
#define LITTLE_ENDIAN_VALUE(value) (value)
#define NAMED(name) name##_bytes
#include "deinterlace/deinterlace-rows.h"

#define Sample guint16
#define Stored SlUnaligned16
#define Sum gint32
#define SHARE_BITS 9
#define LITTLE_ENDIAN_VALUE GUINT16_FROM_LE
#define NAMED(name) name##_words
#include "deinterlace/deinterlace-rows.h" /* NOLINT(readability-duplicate-include) */

const SlDeinterlaceKernels SL_KERNELS (sl_deinterlace_kernels) = {
  { average_bytes, adapt_bytes, combing_bytes },
  { average_words, adapt_words, combing_words },
};
