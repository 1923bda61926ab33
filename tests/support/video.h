/* Makes and reads raw video frames for tests. */
#pragma once

#include "support/pipeline.h"

typedef int (*PixelFunc) (int component, int x, int y, int seed);

/* Returns 16-bit noise. In each run of 32 columns, the left half spans the full range and the right
 * half spans an eighth of the range. */
int pixel_noise (int component, int x, int y, int seed);

/* `func` returns 16-bit values, which are truncated to the format's depth. If `padding` is not
 * zero, the buffer has a GstVideoMeta. */
GstBuffer *video_new (const GstVideoInfo *info, PixelFunc func, int seed, int padding);

/* Describes video at 30 frames a second. `extra` holds any further caps fields. */
GstVideoInfo video_info (const char *format, int width, int height, const char *extra);

/* Maps a frame for reading. The frame holds a reference to the buffer. */
GstVideoFrame video_map (const GstVideoInfo *info, GstBuffer *buffer);
/* Positions outside the frame give the nearest sample. */
int video_at (const GstVideoFrame *frame, int component, int x, int y);

/* Adds the frame's samples to the checksum, without any row padding. */
void video_checksum (GChecksum *checksum, const GstVideoFrame *frame);

GstHarness *video_harness (const char *description, const GstVideoInfo *info);

/* Pulls the next waiting frame, and maps it with the harness's current output caps. */
GstVideoFrame video_pull (GstHarness *harness);

/* Passes one frame through a pipeline, and returns the output. */
GstVideoFrame video_filter (const char *description, const GstVideoFrame *in);

/* Makes a mapped frame with no padding. */
GstVideoFrame video_frame_new (
    const char *format, int width, int height, const char *extra, PixelFunc func);

#define FOR_EACH_PIXEL(frame, component, x, y) \
  for (int y = 0; y < GST_VIDEO_FRAME_COMP_HEIGHT (frame, component); y++) \
    for (int x = 0; x < GST_VIDEO_FRAME_COMP_WIDTH (frame, component); x++)

/* Calls Check only on failure. Check writes to a pipe for every assertion that passes, which is too
 * slow to do for each pixel. */
#define assert_pixel(frame, component, x, y, expected, tolerance) \
  do { \
    const double got_ = video_at (frame, component, x, y), wanted_ = (expected); \
    if (fabs (got_ - wanted_) > (tolerance)) \
      ck_abort_msg ("component %d at %d, %d is %g, not %g", component, x, y, got_, wanted_); \
  } while (0)
