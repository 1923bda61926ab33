/* The row kernels for one size of sample. deinterlace-kernels.c includes this once for each. */

#define AT(row) LITTLE_ENDIAN_VALUE (((const Stored *) (row))[i])
#define MEAN NAMED (mean)
#define DISTANCE NAMED (distance)

static inline Sample
MEAN (Sample a, Sample b)
{
  return (Sample) ((a + b + 1) >> 1);
}

static inline Sample
DISTANCE (Sample a, Sample b)
{
  const Sample high = MAX (a, b), low = MIN (a, b);

  return (Sample) (high - low);
}

static void
NAMED (average) (guint8 *restrict out, const guint8 *a, const guint8 *b, int count)
{
  for (int i = 0; i < count; i++)
    ((Stored *) out)[i] = LITTLE_ENDIAN_VALUE (MEAN (AT (a), AT (b)));
}

/* Blends two estimates of a missing sample. The temporal one, from the previous and next fields,
 * has an error proportional to the motion. The spatial one, from the rows above and below, has an
 * error proportional to the vertical detail. The spatial estimate's share is therefore
 * motion^2 / (motion^2 + detail^2), and a still picture is woven exactly. */
static void
NAMED (adapt_range) (
    guint8 *restrict out, const SlNeighbourhood *rows, int first, int end, int bits)
{
  const SlNeighbourhood n = *rows;
  const Sum noise = (Sum) (DETAIL_FLOOR << (bits - 8));
  const Sum max_value = (Sum) ((1 << bits) - 1);

  for (int i = first; i < end; i++) {
    const Sample above = AT (n.current[1]), below = AT (n.current[2]);
    const Sample before = AT (n.adjacent[0][1]), after = AT (n.adjacent[1][1]);
    const Sample temporal = MEAN (before, after);
    const Sample around = MEAN (MEAN (AT (n.adjacent[0][0]), AT (n.adjacent[1][0])),
        MEAN (AT (n.adjacent[0][2]), AT (n.adjacent[1][2])));
    /* Both are in 32nds of a code. compensate-kernels.c gives the response of these taps. */
    const Sum spatial = (Sum) (19 * (above + below) - 3 * (AT (n.current[0]) + AT (n.current[3])));
    const Sum change = (Sum) (spatial - 32 * temporal);
    /* Motion and detail are in quarters of a code. */
    const float motion = (Sum) (4 *
        (DISTANCE (before, after) +
            MEAN (DISTANCE (above, AT (n.distant[0][0])), DISTANCE (below, AT (n.distant[0][1]))) +
            MEAN (DISTANCE (above, AT (n.distant[1][0])), DISTANCE (below, AT (n.distant[1][1])))));
    const float detail =
        (Sum) (DETAIL_WEIGHT * DISTANCE (temporal, around) + DISTANCE (above, below) + noise);
    const Sum share =
        (Sum) ((1 << SHARE_BITS) * (motion * motion) / (motion * motion + detail * detail));
    const Sum eighths = (Sum) (change * share >> (SHARE_BITS + 2));
    Sum value = (Sum) (temporal + ((Sum) (eighths + 4) >> 3));

    value = MAX (value, 0);
    value = MIN (value, max_value);
    ((Stored *) out)[i] = LITTLE_ENDIAN_VALUE ((Sample) value);
  }
}

/* The last vector overlaps the one before, which is faster than a scalar loop for the remainder. */
static void
NAMED (adapt) (guint8 *out, const SlNeighbourhood *rows, int count, int bits)
{
  NAMED (adapt_range) (out, rows, 0, count / TAIL * TAIL, bits);
  if (count % TAIL)
    NAMED (adapt_range) (out, rows, MAX (count - TAIL, 0), count, bits);
}

static guint64
NAMED (combing) (const guint8 *row, const guint8 *above, const guint8 *below, int count)
{
  guint64 total = 0;

  for (int i = 0; i < count; i++)
    total += DISTANCE (AT (row), MEAN (AT (above), AT (below)));
  return total;
}

#undef AT
#undef MEAN
#undef DISTANCE
#undef Sample
#undef Stored
#undef Sum
#undef SHARE_BITS
#undef LITTLE_ENDIAN_VALUE
#undef NAMED
