/* Passes pictures and sample streams through a converter. */
#include "quantize/quantizer.h"

#include <math.h>
#include <string.h>

#include "composite/signal/samples.h"
#include "cpu/numeric.h"
#include "quantize/quantize-kernels.h"

/* Floyd and Steinberg's weights are sixteenths, and so are the errors. */
#define SIXTEENTHS 16

/* The state that is carried from one sample of a row or stream to the next. */
typedef struct {
  guint age; /* samples left to hold; at 0 the next sample is converted */
  guint16 held;
  int carried;
  int column; /* in converted samples */
} Scan;

struct SlQuantizer {
  SlQuantizerSettings settings;
  int depth, max_value, low_mask;
  const SlImageKernels *pixels;
  const SlSampleKernels *samples;
  const SlQuantizeKernels *kernels;

  gboolean has_staircase;
  SlStaircase staircase;
  guint16 levels[SL_MAX_CODES], outputs[SL_MAX_CODES]; /* by code */
  guint8 codes[1 << 16]; /* by input value */

  /* Errors for this row and the next, with a spare column on each side; NULL for a stream. */
  int *errors[2];
  int error_columns;
  Scan stream;
};

static gboolean
make_staircase (const SlQuantizer *self, SlStaircase *stairs)
{
  int steps = 0;

  memset (stairs->edges, G_MAXUINT8, sizeof stairs->edges);
  stairs->levels[0] = (guint8) self->outputs[self->codes[0]];
  for (int value = 0; value < self->max_value; value++) {
    if (self->codes[value + 1] == self->codes[value])
      continue;
    if (steps == SL_STAIRCASE_STEPS)
      return FALSE;
    stairs->edges[steps] = (guint8) value;
    stairs->levels[++steps] = (guint8) self->outputs[self->codes[value + 1]];
  }
  return TRUE;
}

SlQuantizer *
sl_quantizer_new (const SlConverter *converter, const SlQuantizerSettings *settings, int depth)
{
  SlQuantizer *self = g_new0 (SlQuantizer, 1);
  const int top_code = (1 << converter->bits) - 1;

  self->settings = *settings;
  self->depth = depth;
  self->max_value = (1 << depth) - 1;
  self->low_mask = self->max_value >> converter->bits;
  self->pixels = sl_image_kernels (sl_cpu_level ());
  self->samples = sl_sample_kernels (sl_cpu_level ());
  self->kernels = sl_quantize_kernels (sl_cpu_level ());

  for (int code = 0; code <= top_code; code++) {
    self->levels[code] = (guint16) lround ((double) code * self->max_value / top_code);
    self->outputs[code] = settings->output == SL_OUTPUT_CODES ? code : self->levels[code];
  }
  for (int value = 0; value <= self->max_value; value++)
    self->codes[value] =
        (guint8) sl_converter_code (converter, ldexp (value * converter->full_scale, -depth));
  self->has_staircase = depth == 8 && settings->hold == 1 &&
      settings->diffusion == SL_DIFFUSION_NONE && make_staircase (self, &self->staircase);
  return self;
}

void
sl_quantizer_free (SlQuantizer *self)
{
  g_free (self->errors[0]);
  g_free (self->errors[1]);
  g_free (self);
}

/* Improved grey scale: the low bits of one sum are added to the next sample, unless that might
 * overflow. */
static inline int
convert_igs (const SlQuantizer *self, Scan *scan, int value)
{
  const int sum = value + ((value | self->low_mask) == self->max_value ? 0 : scan->carried);

  scan->carried = sum & self->low_mask;
  return self->codes[sum];
}

/* The error is measured against the code's displayed level, so that areas keep their mean. */
static inline int
convert_diffusing (const SlQuantizer *self, Scan *scan, int value)
{
  const int from_above = self->errors[0] ? self->errors[0][scan->column + 1] : 0;
  const int wanted =
      CLAMP (value * SIXTEENTHS + scan->carried + from_above, 0, self->max_value * SIXTEENTHS);
  const int code = self->codes[(wanted + SIXTEENTHS / 2) / SIXTEENTHS];
  const int error = wanted - self->levels[code] * SIXTEENTHS;

  scan->carried = error;
  if (self->errors[1]) {
    const int shares[3] = { error * 3 / SIXTEENTHS, error * 5 / SIXTEENTHS, error / SIXTEENTHS };

    for (int i = 0; i < 3; i++) {
      self->errors[1][scan->column + i] += shares[i];
      scan->carried -= shares[i];
    }
    scan->column++;
  }
  return code;
}

static void
convert_run (const SlQuantizer *self, Scan *state, guint16 *restrict values, int count)
{
  const SlQuantizerSettings settings = self->settings;
  Scan scan = *state;

  for (int i = 0; i < count; i++) {
    if (scan.age == 0) {
      const int code = settings.diffusion == SL_DIFFUSION_NONE ? self->codes[values[i]]
          : settings.diffusion == SL_DIFFUSION_IGS ? convert_igs (self, &scan, values[i])
                                                   : convert_diffusing (self, &scan, values[i]);

      scan.held = self->outputs[code];
      scan.age = settings.hold;
    }
    scan.age--;
    values[i] = scan.held;
  }
  *state = scan;
}

static void
start_errors (SlQuantizer *self, int columns)
{
  for (int i = 0; i < 2; i++) {
    if (columns > self->error_columns)
      self->errors[i] = g_renew (int, self->errors[i], columns);
    memset (self->errors[i], 0, columns * sizeof (int));
  }
  self->error_columns = MAX (columns, self->error_columns);
}

static void
next_error_row (SlQuantizer *self)
{
  int *used = self->errors[0];

  memset (used, 0, self->error_columns * sizeof (int));
  self->errors[0] = self->errors[1];
  self->errors[1] = used;
}

static void
convert_row (const SlQuantizer *self, const SlPlane *out, const SlPlane *in, int y)
{
  Scan scan = { 0 };

  if (self->has_staircase && in->step == 1) {
    self->kernels->staircase (
        sl_plane_at (out, 0, y), sl_plane_at (in, 0, y), in->width, &self->staircase);
    return;
  }
  for (int x = 0; x < in->width; x += SL_RUN) {
    const int count = MIN (SL_RUN, in->width - x);
    guint16 values[SL_RUN];

    sl_plane_read (in, self->pixels, values, x, y, count);
    convert_run (self, &scan, values, count);
    sl_plane_write (out, self->pixels, values, x, y, count);
  }
}

void
sl_quantizer_plane (SlQuantizer *self, const SlPlane *out, const SlPlane *in)
{
  const gboolean diffuses_down = self->settings.diffusion == SL_DIFFUSION_FLOYD_STEINBERG;

  if (diffuses_down)
    start_errors (self, in->width + 2);
  for (int y = 0; y < in->height; y++) {
    convert_row (self, out, in, y);
    if (diffuses_down)
      next_error_row (self);
  }
}

void
sl_quantizer_stream (
    SlQuantizer *self, guint8 *out, const guint8 *in, gsize count, SlSampleFormat format)
{
  const gsize size = sl_sample_size (format);
  /* Samples are rescaled to the standard levels of the unsigned format of the same depth. */
  const SlSampleLevels stored = sl_sample_levels (format);
  const SlSampleLevels plain = sl_sample_levels (self->depth == 8 ? SL_SAMPLE_U8 : SL_SAMPLE_U16);
  const float gain = plain.per_ire / stored.per_ire,
              offset = plain.blanking - gain * stored.blanking;

  for (gsize done = 0; done < count; done += SL_RUN) {
    const int length = (int) MIN (SL_RUN, count - done);
    float floats[SL_RUN];
    guint16 values[SL_RUN];

    self->samples->load (floats, in + done * size, length, format);
    for (int i = 0; i < length; i++)
      values[i] = (guint16) sl_round_within (floats[i] * gain + offset, 0, (float) self->max_value);
    convert_run (self, &self->stream, values, length);
    for (int i = 0; i < length; i++)
      floats[i] = (values[i] - offset) / gain;
    self->samples->store (out + done * size, floats, length, format);
  }
}
