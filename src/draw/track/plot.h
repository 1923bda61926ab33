/* Plots a tracking run: its trajectory, an occupancy map, and x against time with the swings
 * marked. */
#pragma once

#include "track/measure/report.h"

/* Writes a PNG file. `width` and `height` are the size of the tracked video. */
gboolean sl_plot_write (
    const char *path, const SlReport *report, int width, int height, GError **error);
