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

/* Red, green and blue as they are. */
void sl_screen_show_run (guint32 *out, const SlBands *bands, int x, int y, int count);
void sl_screen_show (const SlPlane *screen, const SlBands *bands);

typedef struct SlBandMapper SlBandMapper;

SlBandMapper *sl_band_mapper_new (void);
void sl_band_mapper_free (SlBandMapper *mapper);

/* Shows the bands of `route` as red, green and blue. Unless `is_new`, the transfers, the route and
 * the depth are as they were last time. */
void sl_band_mapper_run (SlBandMapper *mapper, const SlPlane *screen, const SlBands *bands,
    const SlTransfer transfers[SL_N_BANDS], const int route[3], gboolean is_new, SlSlices *slices);

/* The normalized difference of two bands, on a screen or on a plane of grey. */
void sl_screen_show_difference (
    const SlPlane *out, const SlBands *bands, const int pair[2], SlSlices *slices);
