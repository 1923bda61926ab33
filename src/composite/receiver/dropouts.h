/* Dropout compensation: detects where the picture has fallen to sync level, and conceals it. */
#pragma once

#include "composite/signal/field.h"

/* Whether a picture row contains a dropout. */
gboolean sl_dropouts_in_row (const SlField *field, int row);

/* Conceals the dropouts in each row for which marked[row] is set, and returns their number. */
int sl_dropouts_conceal (SlField *field, const gboolean *marked);
