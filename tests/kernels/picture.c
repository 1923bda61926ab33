/* Runs of the kernels that work on pictures. */
#include "bands/band-kernels.h"
#include "bands/class-kernels.h"
#include "bmp/bmp-kernels.h"
#include "deinterlace/deinterlace-kernels.h"
#include "edges/edge-kernels.h"
#include "image/image-kernels.h"
#include "kernels/cases.h"
#include "palettes/palette-kernels.h"
#include "quantize/quantize-kernels.h"
#include "track/scene/track-kernels.h"

#define COUNT 320
#define SLOT (8 * COUNT)
#define N_SLOTS 16

typedef union {
  guint8 bytes[SLOT];
  guint16 words[SLOT / 2];
  guint32 longs[SLOT / 4];
  int ints[SLOT / 4];
  guint64 totals[SLOT / 8];
  float floats[SLOT / 4];
} Slot;

static int
fill (Dice *dice, Slot in[N_SLOTS])
{
  fill_bytes (dice, in->bytes, SLOT);
  for (int i = 1; i < N_SLOTS; i++)
    fill_bytes (dice, in[i].bytes, SLOT);
  return dice_int (dice, 1, COUNT - 8);
}

static void
run_image (SlCpuLevel level, Dice *dice, gpointer results)
{
  static const int layouts[][2] = { { 1, 8 }, { 2, 8 }, { 3, 8 }, { 4, 8 }, { 2, 10 }, { 8, 16 } };
  const SlImageKernels *k = sl_image_kernels (level);
  Slot in[N_SLOTS], *out = results;
  const int count = fill (dice, in);

  for (int i = 0; i < 6; i++) {
    CALL (k, gather, out[i].words, in->bytes + 1, count, layouts[i][0], layouts[i][1]);
    CALL (k, scatter, out[6 + i].bytes + 1, out[i].words, count, layouts[i][0], layouts[i][1]);
  }
  CALL (k, gather_floats, out[13].floats, in->bytes + 1, count, 3, 8);
  CALL (k, gather_floats, out[14].floats, in->bytes + 1, count, 2, 10);
  CALL (k, red_to_luma, out[5].words, in[1].words, in[2].words, count);
  out[12].ints[0] = G_MAXINT;
  CALL (k, extend_range, out[12].ints, out[5].words, count);
}

static void
run_edge (SlCpuLevel level, Dice *dice, gpointer results)
{
  const SlEdgeKernels *k = sl_edge_kernels (level);
  Slot in[N_SLOTS], *out = results;
  const int count = fill (dice, in);
  const guint16 *rows[] = { in[0].words + 2, in[1].words + 2, in[2].words + 2, in[3].words + 2,
    in[4].words + 2 };
  SlEdgeFinish finish = { dice_int (dice, 0, 2), 0.37F, 32768, 65535, 0 };
  SlMasks masks = { .size = 5, .count = 1 };

  fill_floats (dice, masks.weights[0], 25, 1);
  CALL (k, general, out[0].words, rows, count, &masks, &finish);

  for (int i = 0; i < 3 * COUNT; i++)
    in[i / COUNT].words[i % COUNT] >>= 8;

  const int kind = dice_int (dice, 0, SL_EDGE_BOX);

  masks = sl_masks_for (kind, dice_int (dice, 0, 9), 2);
  finish =
      (SlEdgeFinish){ finish.absolute, masks.is_gradient ? (float) dice_double (dice, 0, 1) : 1,
        128 * dice_int (dice, 0, 2), 255, dice_int (dice, 0, 3) * 70 };
  CALL (k, general, out[1].words, rows, count, &masks, &finish);
  if (masks.is_gradient)
    CALL (k, small_gradient, out[2].words, rows, count, &masks, &finish);
  else
    CALL (k, small_masks, out[2].words, rows, count, &masks, &finish);
  EXPECT (memcmp (out[1].bytes, out[2].bytes, sizeof (Slot)) == 0);

  for (int i = 0; i < 3 * COUNT; i++)
    in[5 + i / COUNT].bytes[i % COUNT] = (guint8) in[i / COUNT].words[i % COUNT];
  masks = sl_masks_for (kind % 2 ? SL_EDGE_LAPLACIAN : SL_EDGE_SHARPEN, 0, 2);
  finish = (SlEdgeFinish){ finish.absolute, 1, finish.offset, 255, 0 };
  CALL (k, general, out[3].words, rows, count, &masks, &finish);
  CALL (k, ring, out[4].bytes,
      (const guint8 *[]){ in[5].bytes + 2, in[6].bytes + 2, in[7].bytes + 2 }, count,
      (int[]){ -1, count }, &masks, &finish);
  for (int i = 0; i < count; i++)
    EXPECT (out[4].bytes[i] == out[3].words[i]);
}

static void
run_deinterlace (SlCpuLevel level, Dice *dice, gpointer results)
{
  const SlDeinterlaceKernels *k = sl_deinterlace_kernels (level);
  Slot in[N_SLOTS], *out = results;
  const int count = fill (dice, in);
  SlNeighbourhood rows;

  for (int i = 0; i < 6; i++) {
    rows.current[i % 4] = in[i].bytes;
    rows.adjacent[i / 3][i % 3] = in[6 + i].bytes;
    rows.distant[i / 2 % 2][i % 2] = in[10 + i].bytes;
  }
  CALL (k, bytes.average, out[0].bytes, in[0].bytes, in[1].bytes, count);
  CALL (k, bytes.adapt, out[1].bytes, &rows, count, 8);
  CALL_RETURNING (out[2].totals[0], k, bytes.combing, in[0].bytes, in[1].bytes, in[2].bytes, count);
  CALL_WRITING (out[3].words, k, words.average, out[3].bytes, in[0].bytes, in[1].bytes, count);
  CALL_WRITING (out[4].words, k, words.adapt, out[4].bytes, &rows, count, 16);
  CALL_RETURNING (out[5].totals[0], k, words.combing, in[0].bytes, in[1].bytes, in[2].bytes, count);
}

static void
run_staircase (SlCpuLevel level, Dice *dice, gpointer results)
{
  Slot in[N_SLOTS];
  const int count = fill (dice, in);
  SlStaircase stairs;

  for (int i = 0, edge = 0; i <= SL_STAIRCASE_STEPS; i++, edge += in[1].bytes[i] / 7) {
    stairs.edges[i] = (guint8) MIN (edge, 255);
    stairs.levels[i] = in[2].bytes[i];
  }
  CALL (sl_quantize_kernels (level), staircase, (guint8 *) results, in->bytes, count, &stairs);
}

static void
run_display (SlCpuLevel level, Dice *dice, gpointer results)
{
  const SlDisplayKernels *k = sl_display_kernels (level);
  Slot in[N_SLOTS], *out = results;
  const int count = fill (dice, in);

  out[0] = in[0];
  CALL (k, to_lut_index, out[0].words, count, 9000, 0.007F, COUNT - 1);
  for (int size = 1; size <= 4; size++)
    CALL (k, look_up, out[size].bytes, out[0].words, count, in[1].longs, size == 2 ? 1 : size);
}

static void
run_bmp (SlCpuLevel level, Dice *dice, gpointer results)
{
  const SlBmpKernels *k = sl_bmp_kernels (level);
  Slot in[N_SLOTS], *out = results;
  const int count = fill (dice, in);

  for (int depth = 1; depth <= 8; depth *= 2, out += 3) {
    CALL (k, unpack, out[0].bytes, in->bytes, count, depth);
    CALL (k, pack, out[1].bytes, out[0].bytes, count, depth);
    CALL_RETURNING (out[2].bytes[0], k, greatest, out[0].bytes, count);
    EXPECT (memcmp (out[1].bytes, in->bytes, count * depth / 8) == 0);
  }
}

static void
run_track (SlCpuLevel level, Dice *dice, gpointer results)
{
  static const int cells[][2] = { { 1, 1 }, { 2, 1 }, { 2, 2 }, { 4, 2 }, { 4, 4 } };
  const SlTrackKernels *k = sl_track_kernels (level);
  Slot in[N_SLOTS], *out = results;
  const int count = fill (dice, in);
  const float *rows[] = { in[4].floats + 4, in[5].floats + 4, in[6].floats + 4 };
  guint16 picture[4 * SLOT / 2];

  memcpy (picture, in, sizeof picture);
  for (int i = 0; i < 5; i++) {
    CALL (k, reduce, out[i].floats, picture, SLOT / 2, count, cells[i][0], cells[i][1], 0.3F);
    CALL (k, reduce_bytes, out[10 + i].floats, (guint8 *) picture + 1, SLOT, count, cells[i][0],
        cells[i][1], 0.3F);
  }
  for (int i = 4; i < 7; i++)
    fill_floats (dice, in[i].floats, COUNT, 255);
  CALL (k, block, out[5].floats, rows[0], rows[1], count);
  CALL (k, stand_out, out[6].floats, rows[0], rows[1], rows[2], count, 4);
  CALL_RETURNING (out[9].floats[2], k, greatest, rows[0], count, 200);
  CALL (k, difference, out[7].floats, rows[0], 1, rows[1], -0.9F, count);
  CALL_RETURNING (out[9].floats[0], k, blur, out[8].floats, rows, count);
  CALL (k, learn, out[7].floats, rows[0], rows[2], in[0].bytes, count,
      (SlLearningRates){ 1.1F, 40, 0.5F, 0.01F, 0.003F });
}

static void
run_bands (SlCpuLevel level, Dice *dice, gpointer results)
{
  const SlBandKernels *k = sl_band_kernels (level);
  Slot in[N_SLOTS], *out = results;
  const int count = fill (dice, in);
  const int offsets[] = { dice_int (dice, 0, 4), dice_int (dice, 0, 4), dice_int (dice, 0, 4) };

  CALL (k, route, out[0].longs, in->bytes + 1, count, offsets);
  CALL (k, map, out[1].longs, in->bytes + 1, count, offsets,
      (const guint8 *[]){ in[1].bytes, in[2].bytes + 1, in[3].bytes });
  CALL (k, difference, out[2].words, in[1].words, in[2].words, count, 65535);
  CALL (k, pair, out[3].words, in[1].bytes, in[2].bytes + 1, count);
}

static void
run_classes (SlCpuLevel level, Dice *dice, gpointer results)
{
  const SlClassKernels *k = sl_class_kernels (level);
  Slot in[N_SLOTS], *out = results;
  const int count = fill (dice, in);
  SlPackedBoxes boxes = { .count = dice_int (dice, 0, SL_N_CLASSES + 1) };
  SlClassPaint paint;

  for (int i = 0; i < boxes.count; i++) {
    boxes.at[i].bit = (guint8) (1 << i);
    for (int byte = 0; byte < 4; byte++) {
      boxes.at[i].min[byte] = (guint8) (dice_int (dice, 0, 2) * dice_int (dice, 0, 64));
      boxes.at[i].span[byte] = (guint8) dice_int (dice, 128, 256 - boxes.at[i].min[byte]);
    }
  }
  for (int i = 0; i < SL_N_CLASSES; i++) {
    paint.colours[i] = dice_bits (dice);
    paint.opacities[i] = 64 * dice_int (dice, 0, 5);
  }
  out[0] = in[4];
  CALL (k, classify, out[3].bytes, in->bytes + 1, count, &boxes);
  CALL (k, paint, out[0].longs, out[3].bytes, count, &paint);
  CALL (k, count, out[4].totals, out[3].bytes, count);
  out[5] = out[3];
  CALL (k, narrow, out[5].bytes, in[1].words, count, in[2].words, in[3].words);
}

const KernelCase picture_cases[] = {
  { "bands", run_bands, N_SLOTS * sizeof (Slot) },
  { "classes", run_classes, N_SLOTS * sizeof (Slot) },
  { "image", run_image, N_SLOTS * sizeof (Slot) },
  { "edge", run_edge, N_SLOTS * sizeof (Slot) },
  { "deinterlace", run_deinterlace, N_SLOTS * sizeof (Slot) },
  { "quantize", run_staircase, N_SLOTS * sizeof (Slot) },
  { "display", run_display, N_SLOTS * sizeof (Slot) },
  { "bmp", run_bmp, N_SLOTS * sizeof (Slot) },
  { "track", run_track, N_SLOTS * sizeof (Slot) },
  { 0 },
};
