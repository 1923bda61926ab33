/* Packs, unpacks and measures fields as .tbc files hold them: whole lines of little-endian words.
 */
#pragma once

#include "composite/signal/field.h"

#define SL_STORED_CHROMA_ZERO 32767

typedef struct {
  const SlStandard *standard;
  SlScanMode mode;
  int blanking, white; /* codes */
  gboolean has_separate_chroma; /* in a second plane of the same size */
  /* The share of white that the signal was made to reach: under 1 if `white` leaves headroom.
   * Colour is restored to that share, to match the luma. */
  double modulation;
} SlStoredFormat;

/* At the levels of ld-decode. */
SlStoredFormat sl_stored_format (const SlStandard *standard, SlScanMode mode);

/* In lines. A second field's last is padding. */
static inline int
sl_stored_height (const SlStoredFormat *format)
{
  return sl_scan_field_lines (format->standard->scan, 0);
}

/* In bytes. */
static inline gsize
sl_stored_plane_size (const SlStoredFormat *format)
{
  return 2 * (gsize) format->standard->line_samples * sl_stored_height (format);
}

static inline gsize
sl_stored_size (const SlStoredFormat *format)
{
  return sl_stored_plane_size (format) * (format->has_separate_chroma ? 2 : 1);
}

/* The field is wholly filled in, and has no separate chroma. */
void sl_stored_pack (const SlStoredFormat *format, guint8 *out, const SlField *field);

/* Fills in all but the field's `info`, which must be set. */
void sl_stored_unpack (const SlStoredFormat *format, SlField *field, const guint8 *in);

/* The mean of a stretch of one line, in codes. */
double sl_stored_level (
    const SlStoredFormat *format, const guint8 *in, int line, SlLineWindow window);

/* The field's number in the colour sequence, from 1 to 4, or to 8 in PAL. 0 if its bursts do not
 * tell. */
int sl_stored_sequence_number (const SlStoredFormat *format, const guint8 *in, int parity);
