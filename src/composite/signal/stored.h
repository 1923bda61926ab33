/* Packs, unpacks and measures fields in the .tbc layout: lines of 16-bit little-endian samples. */
#pragma once

#include "composite/signal/field.h"

#define SL_STORED_CHROMA_ZERO 32767

typedef struct {
  const SlStandard *standard;
  SlScanMode mode;
  int blanking, white; /* 16-bit codes */
  gboolean has_separate_chroma; /* in a second plane of the same size */
  /* The signal's nominal white as a fraction of `white`, which is below 1 if `white` leaves
   * headroom. The ACC scales chroma by the same fraction, to match the luma. */
  double modulation;
} SlStoredFormat;

/* Returns the format with ld-decode's levels. */
SlStoredFormat sl_stored_format (const SlStandard *standard, SlScanMode mode);

/* The height in lines. A second field's last line is padding. */
static inline int
sl_stored_height (const SlStoredFormat *format)
{
  return sl_scan_field_lines (format->standard->scan, 0);
}

/* The size of one plane, in bytes. */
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

/* `field` must be completely filled in, and must not have separate chroma. */
void sl_stored_pack (const SlStoredFormat *format, guint8 *out, const SlField *field);

/* Fills in everything except `field->info`, which the caller must have set. */
void sl_stored_unpack (const SlStoredFormat *format, SlField *field, const guint8 *in);

/* The mean level in a window of one line, in codes. */
double sl_stored_level (
    const SlStoredFormat *format, const guint8 *in, int line, SlLineWindow window);

/* Returns the field's number in the colour sequence: 1 to 4 in NTSC, or 1 to 8 in PAL. Returns 0 if
 * the bursts do not identify it. */
int sl_stored_sequence_number (const SlStoredFormat *format, const guint8 *in, int parity);
