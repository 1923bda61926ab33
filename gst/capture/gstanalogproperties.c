/* Installs analogsrc's properties, and applies them to a device. */
#include "capture/gstanalogproperties.h"

#include "common/gstscanlineprops.h"

/* In the order of the enum below. */
static const v4l2_std_id standards[] = { 0, V4L2_STD_NTSC_M | V4L2_STD_NTSC_M_KR,
  V4L2_STD_NTSC_M_JP, V4L2_STD_PAL, V4L2_STD_PAL_M, V4L2_STD_PAL_N, V4L2_STD_PAL_60,
  V4L2_STD_NTSC_443, V4L2_STD_SECAM, V4L2_STD_PAL_Nc };

GST_SCANLINE_DEFINE_ENUM (standard_get_type, "GstAnalogSrcStandard",
    { 0, "Ask the driver what is on the wire", "auto" }, { 1, "NTSC-M", "ntsc" },
    { 2, "NTSC-J", "ntsc-j" }, { 3, "PAL-B, D, G, H, I and K", "pal" }, { 4, "PAL-M", "pal-m" },
    { 5, "PAL-N", "pal-n" }, { 6, "PAL colour on 525 lines", "pal-60" },
    { 7, "NTSC colour at 4.43 MHz", "ntsc-443" }, { 8, "SECAM", "secam" },
    { 9, "PAL-Nc, as in Argentina", "pal-nc" })
GST_SCANLINE_DEFINE_ENUM (order_get_type, "GstAnalogSrcFieldOrder",
    { GST_ANALOG_ORDER_AUTO, "Go by the driver and the standard", "auto" },
    { GST_ANALOG_ORDER_TFF, "Top field first", "tff" },
    { GST_ANALOG_ORDER_BFF, "Bottom field first", "bff" })
GST_SCANLINE_DEFINE_ENUM (io_get_type, "GstAnalogSrcIoMode",
    { SL_V4L2_IO_AUTO, "Mapped memory, or else read()", "auto" },
    { SL_V4L2_IO_MMAP, "Mapped memory", "mmap" }, { SL_V4L2_IO_READ, "read()", "read" })
GST_SCANLINE_DEFINE_ENUM (on_loss_get_type, "GstAnalogSrcOnLoss",
    { GST_ANALOG_LOSS_FILL, "Keep frames coming, marked as gaps", "fill" },
    { GST_ANALOG_LOSS_WAIT, "Give no frames", "wait" },
    { GST_ANALOG_LOSS_ERROR, "Stop with an error", "error" })
GST_SCANLINE_DEFINE_ENUM (signal_get_type, "GstAnalogSrcSignal",
    { SL_SIGNAL_LOCKED, "A picture is coming", "locked" },
    { SL_SIGNAL_NO_SIGNAL, "Nothing is on the wire", "no-signal" },
    { SL_SIGNAL_NO_LOCK, "The grabber cannot lock to the signal", "no-lock" },
    { SL_SIGNAL_STALLED, "The driver gives no frames", "stalled" },
    { SL_SIGNAL_UNPLUGGED, "The device is gone", "unplugged" })

/* The picture controls have the same ranges as cvbsdec's, with the driver's default in the
 * middle. */
static const struct {
  const char *name, *nick;
  guint32 id;
  double middle;
} controls[GST_ANALOG_N_CONTROLS] = {
  { "brightness", "Brightness", V4L2_CID_BRIGHTNESS, 0 },
  { "contrast", "Contrast", V4L2_CID_CONTRAST, 1 },
  { "saturation", "Saturation", V4L2_CID_SATURATION, 1 },
  { "hue", "Hue", V4L2_CID_HUE, 0 },
};

#define BIND(member, pspec) GST_SCANLINE_BIND_AT (klass, offset, GstAnalogProperties, member, pspec)

void
gst_analog_properties_install (GObjectClass *klass, gsize offset)
{
  BIND (device,
      g_param_spec_string (
          "device", "Device", "The V4L2 node", "/dev/video0", GST_SCANLINE_PARAM_AT_START));
  BIND (input,
      g_param_spec_string ("input", "Input",
          "Its index, or part of its name (unset = the current one)", NULL, GST_SCANLINE_PARAM));
  BIND (setup.standard,
      g_param_spec_enum ("standard", "Standard", "Television standard of the input",
          standard_get_type (), 0, GST_SCANLINE_PARAM));
  BIND (setup.order,
      g_param_spec_enum ("field-order", "Field order", "Which field of a frame is the earlier",
          order_get_type (), GST_ANALOG_ORDER_AUTO, GST_SCANLINE_PARAM));
  BIND (setup.io,
      g_param_spec_enum ("io-mode", "I/O mode", "How frames come from the driver", io_get_type (),
          SL_V4L2_IO_AUTO, GST_SCANLINE_PARAM));
  BIND (on_loss,
      g_param_spec_enum ("on-loss", "On loss", "What happens while the signal is not locked",
          on_loss_get_type (), GST_ANALOG_LOSS_FILL, GST_SCANLINE_PARAM));
  BIND (stall_timeout,
      g_param_spec_double ("stall-timeout", "Stall timeout",
          "Seconds without a frame that count as a stall", 0.1, 3600, 1, GST_SCANLINE_PARAM));
  BIND (signal,
      g_param_spec_enum ("signal", "Signal", "The state of the signal", signal_get_type (),
          SL_SIGNAL_NO_SIGNAL, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  for (int i = 0; i < GST_ANALOG_N_CONTROLS; i++)
    gst_scanline_bind (klass,
        offset + G_STRUCT_OFFSET (GstAnalogProperties, controls) + i * sizeof (double),
        sizeof (double),
        g_param_spec_double (controls[i].name, controls[i].nick,
            "From the grabber's least to its greatest; left alone until it is set",
            controls[i].middle - 1, controls[i].middle + 1, controls[i].middle,
            GST_SCANLINE_PARAM));
}

const char *
gst_analog_apply_controls (
    const SlV4l2Device *device, GstObject *owner, const GstAnalogProperties *properties)
{
  const char *refused = NULL;

  for (int i = 0; i < GST_ANALOG_N_CONTROLS; i++) {
    GST_OBJECT_LOCK (owner);
    const double value = properties->controls[i] - controls[i].middle;
    GST_OBJECT_UNLOCK (owner);

    if (gst_scanline_was_set (owner, controls[i].name) &&
        !sl_v4l2_device_set_control (device, controls[i].id, value))
      refused = controls[i].name;
  }
  return refused;
}

v4l2_std_id
gst_analog_standard_id (int standard)
{
  return standards[standard];
}

static const char *
nick_of (GType type, int value)
{
  return g_enum_get_value (g_type_class_peek (type), value)->value_nick;
}

const char *
gst_analog_standard_name (v4l2_std_id id)
{
  for (int i = 1; i < (int) G_N_ELEMENTS (standards); i++) {
    if (id & standards[i])
      return nick_of (standard_get_type (), i);
  }
  return NULL;
}

const char *
gst_analog_signal_name (SlSignal signal)
{
  return nick_of (signal_get_type (), (int) signal);
}
