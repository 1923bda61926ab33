/* Shows bands on a screen, which is a plane of 0xffRRGGBB words. */
#pragma once

#include "bands/bands.h"
#include "bands/transfer.h"
#include "cpu/slices.h"

static inline guint32 *
sl_screen_at (const SlPlane *screen, int x, int y)
{
  return (guint32 *) sl_plane_at (screen, x, y);
}

/* These functions show the red, green and blue bands unchanged. */
void sl_screen_show_run (guint32 *out, const SlBands *bands, int x, int y, int count);
void sl_screen_show (const SlPlane *screen, const SlBands *bands);

typedef struct SlBandMapper SlBandMapper;

SlBandMapper *sl_band_mapper_new (void);
void sl_band_mapper_free (SlBandMapper *mapper);

/* Shows the bands in `route` as red, green and blue. Set `is_new` if the transfers, the route or
 * the bit depth have changed since the last call, so that the lookup tables are rebuilt. */
void sl_band_mapper_run (SlBandMapper *mapper, const SlPlane *screen, const SlBands *bands,
    const SlTransfer transfers[SL_N_BANDS], const int route[3], gboolean is_new, SlSlices *slices);

/* Writes the normalized difference of two bands to a screen or to a grey plane. */
void sl_screen_show_difference (
    const SlPlane *out, const SlBands *bands, const int pair[2], SlSlices *slices);
