/* Builds the lookup table for a band's transfer function. */
#pragma once

#include <glib.h>

/* The steps apply in this order. Only one contrast stretch applies: EQUALIZE overrides PERCENTILE,
 * which overrides LINEAR. */
typedef enum {
  SL_TRANSFER_LINEAR = 1 << 0,
  SL_TRANSFER_PERCENTILE = 1 << 1,
  SL_TRANSFER_EQUALIZE = 1 << 2,
  SL_TRANSFER_TABLE = 1 << 3,
  SL_TRANSFER_GAMMA = 1 << 4,
  SL_TRANSFER_THRESHOLD = 1 << 5,
  SL_TRANSFER_INVERT = 1 << 6,
} SlTransferSteps;

#define SL_TRANSFER_BY_HISTOGRAM (SL_TRANSFER_PERCENTILE | SL_TRANSFER_EQUALIZE)

typedef struct {
  double in; /* a code, or 0 to 1 if the table has no codes */
  double out; /* from 0 to 1 */
} SlTablePoint;

typedef struct {
  GArray *points; /* at least two, with `in` rising */
  gboolean has_codes;
} SlTransferTable;

typedef struct {
  SlTransferSteps steps;
  int min, max, threshold; /* codes; max -1 is full scale, and threshold -1 is half scale */
  double gamma;
  double percentile; /* percentage of pixels clipped at each end */
  SlTransferTable table; /* its points may be NULL */
} SlTransfer;

/* Fills `levels` with the output, 0 to 255, for each code from 0 to `max_code`. */
void sl_transfer_tabulate (
    const SlTransfer *transfer, guint8 *levels, int max_code, const guint32 *histogram);

#define SL_MAX_TABLE_FILE_BYTES (4 << 20)

/* Each row of the text is a level, or a code and a level. */
gboolean sl_transfer_table_parse (SlTransferTable *table, GBytes *contents, GError **error);
