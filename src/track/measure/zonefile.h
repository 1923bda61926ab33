/* Reads the key file that describes zones, arenas and grids of them. */
#pragma once

#include "track/zone.h"

#define SL_MAX_ZONES 4096
#define SL_MAX_ZONE_FILE_BYTES (1 << 20)

/* Returns an array of SlZone, with each grid expanded into its members. */
GArray *sl_zones_parse (GBytes *contents, GError **error);
