/* Drives the kernel's vivid driver, and a pipeline that captures from it. Runs only in the guest.
 */
#pragma once

#include "support/video.h"

/* Runs v4l2-ctl on the capture node, and returns what it prints. */
char *grabber_ask (const char *format, ...) G_GNUC_PRINTF (1, 2);
#define grabber_set(...) g_free (grabber_ask (__VA_ARGS__))

/* As the driver has it, which depends on the kernel. */
char *grabber_input_name (guint index);

/* A fresh device on its S-Video input, with NTSC bars on the wire. */
void grabber_reset (void);
void grabber_plug (gboolean plugged);

/* Until the process ends, frames go from the output to the S-Video input, in this field mode. Each
 * pixel's luma is looped_luma() of its row, and of its field's count in time. */
void grabber_loop (int height, guint32 field, int first_parity);
int looped_luma (int row, int field_count);

typedef struct {
  GstHarness *harness;
  GstElement *source;
  GstBus *bus;
  GstClockTime last_pts;
  GstVideoInfo info;
} Capture;

/* The description starts with analogsrc. */
Capture *capture_start (const char *description);
void capture_free (Capture *capture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Capture, capture_free)

/* Checks that time moves on. Emulation drops frames, so nothing here says by how much. */
GstVideoFrame capture_frame (Capture *capture);

/* Skips frames until one has these values of the flags in `mask`. */
GstVideoFrame capture_frame_with (Capture *capture, guint mask, guint flags);

/* Waits for a message that has this value in a field. */
void capture_await (Capture *capture, const char *field, const char *value);
char *capture_await_error (Capture *capture);
