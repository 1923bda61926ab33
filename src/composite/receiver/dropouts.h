/* Finds where a field's picture has fallen to sync level, and covers those places. */
#pragma once

#include "composite/signal/field.h"

/* Whether a row has any. */
gboolean sl_dropouts_in_row (const SlField *field, int row);

/* Covers those in the rows that are marked, and returns how many. */
int sl_dropouts_conceal (SlField *field, const gboolean *marked);
