/* Drives the kernel's vivid driver, and a pipeline that captures from it. Runs only in the guest.
 */
#pragma once

#include "support/video.h"

/* Runs v4l2-ctl on the capture node, and returns what it prints. */
char *grabber_ask (const char *format, ...) G_GNUC_PRINTF (1, 2);
#define grabber_set(...) g_free (grabber_ask (__VA_ARGS__))

/* Returns the driver's name for an input, which depends on the kernel version. */
char *grabber_input_name (guint index);

/* Resets the device to its S-Video input, with NTSC bars as the signal. */
void grabber_reset (void);
void grabber_plug (gboolean plugged);

/* Loops frames from the driver's output to its S-Video input, in the V4L2 field mode `field`, until
 * the process ends. Each pixel's luma is looped_luma (row, field_count), where fields are counted
 * in time order. */
void grabber_loop (int height, guint32 field, int first_parity);
int looped_luma (int row, int field_count);

typedef struct {
  GstHarness *harness;
  GstElement *source;
  GstBus *bus;
  GstClockTime last_pts;
  GstVideoInfo info;
} Capture;

/* The pipeline description must start with analogsrc. */
Capture *capture_start (const char *description);
void capture_free (Capture *capture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Capture, capture_free)

/* Returns the next frame, and checks that timestamps increase. The step is not checked, because
 * emulation drops frames. */
GstVideoFrame capture_frame (Capture *capture);

/* Skips frames until (buffer flags & mask) == flags. */
GstVideoFrame capture_frame_with (Capture *capture, guint mask, guint flags);

/* Waits for an element message whose `field` equals `value`. */
void capture_await (Capture *capture, const char *field, const char *value);
char *capture_await_error (Capture *capture);
