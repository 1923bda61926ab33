/* Television standards as data. */
#include "composite/signal/standard.h"

#include <math.h>

/* SMPTE 170M timings, and the BT.601 picture. */
const SlScan sl_scan_525 = {
  .lines = 525,
  .fps_n = 30000,
  .fps_d = 1001,

  .sync_us = 4.7,
  .equalizing_us = 2.3,
  .broad_us = 27.1,
  .vertical_pulses = 6,
  .first_broad = 6,
  .picture_start_us = 9.4,
  .picture_end_us = 62.06,

  .first_pixel = 122,
  .first_picture_line = 22, /* lines 23 and 286 */
  .height = 480,
  .extra_lines = 3,
  .first_data_line = 9,
  .caption_line = 20,
  .timecode_line = 13,
  .par_n = 10,
  .par_d = 11,

  .timecode_bits_in_line = 115,
  .timecode_start_us = 10.9,
  .field_mark_digit = 3,
};

/* BT.470 timings, and the BT.601 picture. */
const SlScan sl_scan_625 = {
  .lines = 625,
  .fps_n = 25,
  .fps_d = 1,

  .sync_us = 4.7,
  .equalizing_us = 2.35,
  .broad_us = 27.3,
  .vertical_pulses = 5,
  .first_broad = 0,
  .picture_start_us = 10.5,
  .picture_end_us = 62.5,

  .first_pixel = 132,
  .first_picture_line = 22, /* lines 23 and 336 */
  .height = 576,
  .first_data_line = 5,
  .caption_line = 21,
  .timecode_line = 18,
  .has_half_lines = TRUE,
  .par_n = 12,
  .par_d = 11,

  .timecode_bits_in_line = 116,
  .timecode_start_us = 11.8,
  .field_mark_digit = 7,
};

/* Subcarrier cycles per line. 625-line PAL has an offset of one cycle per frame (BT.470). */
#define PAL_CYCLES (1135 / 4.0 + 1 / 625.0)
#define PAL_N_CYCLES (917 / 4.0 + 1 / 625.0)
/* PAL's 4,433,618.75 Hz in a line of the 525-line scan, whose rate is 4.5 MHz / 286. */
#define HYBRID_CYCLES (4433618.75 * 286 / 4.5e6)

/* As a fraction. It is wide enough to group the subcarriers near 3.58 MHz, apart from 4.43 MHz. */
#define SUBCARRIER_TOLERANCE 0.05

/* Sync depth and peak-to-peak burst are 286 mV with 714 mV of picture, or 300 mV with 700 mV. */
#define LEVELS_286 \
  { \
    .sync_ire = 40, .burst_ire = 20 \
  }
#define LEVELS_300 \
  { \
    .sync_ire = 300 / 7.0, .burst_ire = 150 / 7.0 \
  }

/* clang-format off */
static const SlStandard standards[SL_N_STANDARDS] = {
  [SL_STANDARD_NTSC] = { "ntsc", "NTSC-M, with black at 7.5 IRE",
    &sl_scan_525, SL_COLOUR_NTSC,  227.5,          910, 5.3,  9, LEVELS_286, 7.5 },
  [SL_STANDARD_NTSC_J] = { "ntsc-j", "NTSC-J, with black at 0 IRE",
    &sl_scan_525, SL_COLOUR_NTSC,  227.5,          910, 5.3,  9, LEVELS_286, 0 },
  [SL_STANDARD_PAL] = { "pal", "PAL, 625 lines",
    &sl_scan_625, SL_COLOUR_PAL,   PAL_CYCLES,    1135, 5.6, 10, LEVELS_300, 0 },
  [SL_STANDARD_PAL_M] = { "pal-m", "PAL-M, 525 lines with colour at 3.58 MHz",
    &sl_scan_525, SL_COLOUR_PAL,   227.25,         909, 5.8,  9, LEVELS_286, 7.5 },
  [SL_STANDARD_PAL_N] = { "pal-n", "PAL-N, 625 lines with colour at 3.58 MHz",
    &sl_scan_625, SL_COLOUR_PAL,   PAL_N_CYCLES,   917, 5.6,  9, LEVELS_300, 0 },
  [SL_STANDARD_PAL_60] = { "pal-60", "525 lines with PAL colour at 4.43 MHz",
    &sl_scan_525, SL_COLOUR_PAL,   HYBRID_CYCLES, 1127, 5.3, 11, LEVELS_300, 0 },
  [SL_STANDARD_NTSC_443] = { "ntsc-443", "525 lines with NTSC colour at 4.43 MHz",
    &sl_scan_525, SL_COLOUR_NTSC,  HYBRID_CYCLES, 1127, 5.3, 11, LEVELS_286, 7.5 },
  /* SECAM's two carriers are close enough to PAL's subcarrier to be filtered out at PAL's 4fsc. */
  [SL_STANDARD_SECAM] = { "secam", "SECAM",
    &sl_scan_625, SL_COLOUR_SECAM, PAL_CYCLES,    1135, 5.6, 10, LEVELS_300, 0 },
};
/* clang-format on */

const SlStandard *
sl_standard (SlStandardId id)
{
  return &standards[id == SL_STANDARD_AUTO ? SL_STANDARD_NTSC : id];
}

const SlStandard *
sl_standard_named (const char *name)
{
  for (SlStandardId id = SL_STANDARD_NTSC; id < SL_N_STANDARDS; id++) {
    if (g_strcmp0 (name, standards[id].name) == 0)
      return &standards[id];
  }
  return NULL;
}

const SlStandard *
sl_standard_find (const SlScan *scan, SlColourSystem system, double subcarrier)
{
  for (const SlStandard *row = standards; row < standards + SL_N_STANDARDS; row++) {
    if (row->scan == scan && row->system == system &&
        fabs (sl_standard_subcarrier (row) / subcarrier - 1) < SUBCARRIER_TOLERANCE)
      return row;
  }
  return NULL;
}

const SlStandard *
sl_standard_usual (const SlScan *scan)
{
  return sl_standard (scan == &sl_scan_625 ? SL_STANDARD_PAL : SL_STANDARD_NTSC);
}
