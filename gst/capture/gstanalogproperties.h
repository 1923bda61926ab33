/* Installs analogsrc's properties, and applies them to a device. */
#pragma once

#include "capture/gstanalogformat.h"
#include "v4l2/stream.h"

#define GST_ANALOG_N_CONTROLS 4

typedef enum {
  GST_ANALOG_LOSS_FILL,
  GST_ANALOG_LOSS_WAIT,
  GST_ANALOG_LOSS_ERROR,
} GstAnalogOnLoss;

/* A change to any of these settings, or to the input, reopens the device. */
typedef struct {
  int standard; /* 0 for automatic */
  GstAnalogOrder order;
  SlV4l2Io io;
} GstAnalogSetup;

typedef struct {
  char *device, *input;
  GstAnalogSetup setup;
  GstAnalogOnLoss on_loss;
  double stall_timeout;
  double controls[GST_ANALOG_N_CONTROLS];
  SlSignal signal;
} GstAnalogProperties;

/* `offset` is where an instance has its GstAnalogProperties. */
void gst_analog_properties_install (GObjectClass *klass, gsize offset);

/* Applies the picture controls that have been set. Returns the name of a control that the device
 * refused, or NULL. */
const char *gst_analog_apply_controls (
    const SlV4l2Device *device, GstObject *owner, const GstAnalogProperties *properties);

v4l2_std_id gst_analog_standard_id (int standard);

/* Returns the standard property's nick for `id`, or NULL. */
const char *gst_analog_standard_name (v4l2_std_id id);
const char *gst_analog_signal_name (SlSignal signal);
