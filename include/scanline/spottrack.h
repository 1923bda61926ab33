/* The names of spottrack's messages and meta. docs/spottrack.md lists their fields.
 *
 * Everything here is inline, so there is no library to link. */
#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* The structure names of the element messages. */
#define SCANLINE_SPOT_POSITION "spottrack"
#define SCANLINE_SPOT_SWING "spottrack-swing"
#define SCANLINE_SPOT_BOUT "spottrack-bout"
#define SCANLINE_SPOT_SUMMARY "spottrack-summary"
#define SCANLINE_SPOT_ZONE "spottrack-zone"

/* A GstCustomMeta whose fields "position-0", "position-1" and so on are position structures: one
 * for each target in each field of the frame, earlier field first. */
#define SCANLINE_SPOT_META "GstSpotTrackMeta"

/* Returns the buffer's position structure at `index`, or NULL past the last one. The buffer owns
 * the structure. */
static inline const GstStructure *
scanline_buffer_get_spot_position (GstBuffer *buffer, guint index)
{
  GstCustomMeta *meta = gst_meta_get_info (SCANLINE_SPOT_META)
      ? gst_buffer_get_custom_meta (buffer, SCANLINE_SPOT_META)
      : NULL;
  gchar name[32];

  g_snprintf (name, sizeof name, "position-%u", index);

  const GValue *value =
      meta ? gst_structure_get_value (gst_custom_meta_get_structure (meta), name) : NULL;

  return value ? gst_value_get_structure (value) : NULL;
}

G_END_DECLS
