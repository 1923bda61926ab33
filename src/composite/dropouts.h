/* Finds where a field's picture has fallen to sync level, and covers those places. */
#pragma once

#include "composite/field.h"

/* Returns how many it covered. */
int sl_dropouts_conceal (SlField *field);
