/* Data in the vertical interval: captions (CEA-608) and timecode (VITC, SMPTE 12M). */
#include "composite/signal/vbi.h"

#include "composite/signal/phasor.h"
#include "cpu/numeric.h"

/* A caption line has seven cycles of clock run-in, the start bits 0, 0, 1, and two bytes, LSB
 * first. */
#define CAPTION_BITS_IN_LINE 32
#define CAPTION_IRE 50.0
#define CLOCK_START_US 10.5
#define CLOCK_CYCLES 7
#define START_BIT 8.5 /* in bits after the clock's first rise */
#define CAPTION_EDGE_US 0.4

/* VITC has nine groups, each the sync bits 1, 0 and a byte, LSB first. The last byte is the CRC. */
#define TIMECODE_GROUPS 9
#define TIMECODE_BITS (10 * TIMECODE_GROUPS)
#define TIMECODE_IRE 80.0
#define TIMECODE_EDGE_US 0.34
#define DROP_FRAME_BIT 4

/* The falling edge between the first group's sync bits is looked for in this range after 0H. */
#define TIMECODE_SEARCH_FROM_US 9.5
#define TIMECODE_SEARCH_TO_US 13.5
/* The accepted distance from one group's falling edge to the next, which is nominally 10 bits. */
#define MIN_GROUP_BITS 9.4
#define MAX_GROUP_BITS 10.6

static double
samples_per_us (const SlStandard *standard)
{
  return sl_4fsc_rate (standard) * 1e-6;
}

/* The bit period, in samples. */
static double
caption_period (const SlStandard *standard)
{
  return (double) standard->line_samples / CAPTION_BITS_IN_LINE;
}

static double
timecode_period (const SlStandard *standard)
{
  return (double) standard->line_samples / standard->scan->timecode_bits_in_line;
}

/* Adds bits with sine-squared edges. `start`, `period` and `edge` are in samples. */
static void
draw_bits (float *out, const gboolean *bits, int count, double start, double period, double edge,
    double ire)
{
  for (int bit = 0; bit < count; bit++) {
    const double from = start + bit * period, to = from + period;

    for (int i = (int) (from - edge); i < to + edge && bits[bit]; i++)
      out[i] += (float) (ire *
          (0.5 - 0.5 * cos (G_PI * sl_ramp (MIN (i - from, to - i), -edge / 2, edge / 2))));
  }
}

static void
write_caption (const guint8 bytes[2], const SlStandard *standard, float *out)
{
  const double period = caption_period (standard),
               rise = sl_4fsc_position (standard, CLOCK_START_US);
  const double clock = rise - period / 4;
  gboolean bits[17] = { TRUE };

  for (int i = (int) ceil (clock); i < clock + CLOCK_CYCLES * period; i++)
    out[i] += (float) (CAPTION_IRE / 2 * (1 - cos (2 * G_PI * (i - clock) / period)));
  for (int i = 0; i < 16; i++)
    bits[1 + i] = bytes[i / 8] >> i % 8 & 1;
  draw_bits (out, bits, 17, rise + START_BIT * period, period,
      CAPTION_EDGE_US * samples_per_us (standard), CAPTION_IRE);
}

/* The CRC polynomial is x^8 + 1, so CRC bit k is the parity of the bits at positions k modulo 8. */
static guint8
timecode_crc (const gboolean *bits, int count)
{
  guint8 crc = 0;

  for (int i = 0; i < count; i++)
    crc ^= bits[i] << i % 8;
  return crc;
}

static void
write_timecode (const SlTimecode *time, const SlStandard *standard, int parity, float *out)
{
  const int values[] = { time->frames, time->seconds, time->minutes, time->hours };
  int digits[TIMECODE_GROUPS] = { 0 };
  gboolean bits[TIMECODE_BITS];

  for (int i = 0; i < 8; i++)
    digits[i] = i % 2 ? values[i / 2] / 10 : values[i / 2] % 10;
  digits[1] |= time->drops_frames ? DROP_FRAME_BIT : 0;
  digits[standard->scan->field_mark_digit] |= parity << 3;
  for (int i = 0; i < TIMECODE_BITS; i++)
    bits[i] = i % 10 < 2 ? i % 10 == 0 : digits[i / 10] >> (i % 10 - 2) & 1;

  const guint8 crc = timecode_crc (bits, TIMECODE_BITS);

  for (int i = TIMECODE_BITS - 8; i < TIMECODE_BITS; i++)
    bits[i] = crc >> i % 8 & 1;
  draw_bits (out, bits, TIMECODE_BITS,
      sl_4fsc_position (standard, standard->scan->timecode_start_us), timecode_period (standard),
      TIMECODE_EDGE_US * samples_per_us (standard), TIMECODE_IRE);
}

void
sl_vbi_write (const SlVbi *vbi, const SlStandard *standard, int parity, int line, float *out)
{
  const SlScan *scan = standard->scan;

  if (vbi->has_caption && line == scan->caption_line)
    write_caption (vbi->caption, standard, out);
  /* The timecode is written on two lines, in case one has a dropout. */
  if (vbi->has_timecode && (line == scan->timecode_line || line == scan->timecode_line + 2))
    write_timecode (&vbi->timecode, standard, parity, out);
}

static double
mean_around (const float *line, double centre, double width)
{
  const int first = (int) (centre - width / 2 + 0.5), count = (int) width + 1;
  float sum = 0;

  for (int i = first; i < first + count; i++)
    sum += line[i];
  return sum / (float) count;
}

/* Returns where the signal first crosses `level`, rising if `direction` is 1 and falling if it is
 * -1. Returns 0 if there is no crossing. */
static double
find_edge (const float *line, double from, double to, double level, int direction, double width)
{
  double before = direction * (mean_around (line, (int) from, width) - level);

  for (int i = (int) from + 1; i <= to; i++) {
    const double now = direction * (mean_around (line, i, width) - level);

    if (before < 0 && now >= 0)
      return i - now / (now - before);
    before = now;
  }
  return 0;
}

static gboolean
read_caption (const float *line, const SlStandard *standard, guint8 bytes[2])
{
  const double period = caption_period (standard),
               rise = sl_4fsc_position (standard, CLOCK_START_US);
  const int first = (int) (rise + period / 2), count = (int) (5 * period);
  const double level = mean_around (line + first, count / 2.0, count - 1);
  const double complex step = sl_phasor_at (2 * G_PI / period);
  double complex clock = 0, carrier = 1;

  for (int i = first; i < first + count; i++, carrier *= step)
    clock += (line[i] - level) * carrier * 2 / count;

  /* The clock run-in swings from blanking to twice its mean, so its amplitude should equal
   * `level`. */
  const double swing = sl_phasor_magnitude (clock), expected = rise + START_BIT * period;
  const double start = swing > CAPTION_IRE / 5 && fabs (level - swing) < swing / 2
      ? find_edge (line, expected - period, expected + period, level, 1, period / 4)
      : 0;

  if (start == 0 || mean_around (line, start - period, period) > level)
    return FALSE;
  for (int i = 0; i < 16; i++)
    bytes[i / 8] |= (mean_around (line, start + (1.5 + i) * period, period / 2) > level) << i % 8;
  return TRUE;
}

static gboolean
read_timecode (const float *line, const SlStandard *standard, SlTimecode *time)
{
  const double period = timecode_period (standard), level = TIMECODE_IRE / 2;
  double fall = find_edge (line, sl_4fsc_position (standard, TIMECODE_SEARCH_FROM_US),
      sl_4fsc_position (standard, TIMECODE_SEARCH_TO_US), level, -1, 2);
  int digits[TIMECODE_GROUPS] = { 0 };
  gboolean bits[TIMECODE_BITS];

  /* The bit rate may be 2% off, so each group is timed from its own falling edge. */
  for (int group = 0; group < TIMECODE_GROUPS; group++) {
    if (group > 0)
      fall = find_edge (
          line, fall + MIN_GROUP_BITS * period, fall + MAX_GROUP_BITS * period, level, -1, 2);
    if (fall == 0 || fall + 9 * period > standard->line_samples + 8)
      return FALSE;
    for (int i = 0; i < 10; i++) {
      bits[10 * group + i] = mean_around (line, fall + (i - 0.5) * period, period / 3) > level;
      if (i >= 2)
        digits[group] |= bits[10 * group + i] << (i - 2);
    }
    if ((digits[group] & 15) > 9 && group % 2 == 0 && group < 8)
      return FALSE;
  }
  *time = (SlTimecode){
    .hours = 10 * (digits[7] & 3) + (digits[6] & 15),
    .minutes = 10 * (digits[5] & 7) + (digits[4] & 15),
    .seconds = 10 * (digits[3] & 7) + (digits[2] & 15),
    .frames = 10 * (digits[1] & 3) + (digits[0] & 15),
    .drops_frames = standard->scan == &sl_scan_525 && (digits[1] & DROP_FRAME_BIT),
  };
  return timecode_crc (bits, TIMECODE_BITS) == 0;
}

SlVbi
sl_vbi_read (const SlField *field)
{
  const SlStandard *standard = field->info.standard;
  const SlScan *scan = standard->scan;
  SlVbi vbi = { 0 };

  vbi.has_caption = read_caption (field->lines[scan->caption_line], standard, vbi.caption);
  for (int line = scan->first_data_line; line <= scan->caption_line && !vbi.has_timecode; line++)
    vbi.has_timecode = read_timecode (field->lines[line], standard, &vbi.timecode);
  return vbi;
}
