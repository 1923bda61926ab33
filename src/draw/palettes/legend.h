/* A colour bar with its values, drawn over the right edge of a picture. */
#pragma once

#include "palettes/colourmap.h"

typedef struct SlLegend SlLegend;

/* `width` and `height` are the picture's. A picture that is too small gets no legend. */
SlLegend *sl_legend_new (int width, int height);
void sl_legend_free (SlLegend *legend);

void sl_legend_paint (
    SlLegend *legend, const SlColourMap *map, const SlPlane *out, const int range[2]);
