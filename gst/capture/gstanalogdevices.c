/* Lists analog grabbers, with their inputs.
 *
 *   gst-device-monitor-1.0 Video/Source
 */
#include "capture/gstanalogformat.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlineplugin.h"

G_DECLARE_FINAL_TYPE (GstAnalogDevice, gst_analog_device, GST, ANALOG_DEVICE, GstDevice)
G_DECLARE_FINAL_TYPE (GstAnalogDeviceProvider, gst_analog_device_provider, GST,
    ANALOG_DEVICE_PROVIDER, GstDeviceProvider)

struct _GstAnalogDevice {
  GstDevice parent;
};

struct _GstAnalogDeviceProvider {
  GstDeviceProvider parent;
};

G_DEFINE_TYPE (GstAnalogDevice, gst_analog_device, GST_TYPE_DEVICE);
G_DEFINE_TYPE (GstAnalogDeviceProvider, gst_analog_device_provider, GST_TYPE_DEVICE_PROVIDER);
GST_DEVICE_PROVIDER_REGISTER_DEFINE (analogdeviceprovider, "analogdeviceprovider",
    GST_RANK_SECONDARY, gst_analog_device_provider_get_type ());

static GstElement *
gst_analog_device_create_element (GstDevice *device, const gchar *name)
{
  g_autoptr (GstStructure) properties = gst_device_get_properties (device);

  return gst_element_factory_make_full ("analogsrc", "name", name, "device",
      gst_structure_get_string (properties, "device.path"), NULL);
}

static void
gst_analog_device_class_init (GstAnalogDeviceClass *klass)
{
  GST_DEVICE_CLASS (klass)->create_element = gst_analog_device_create_element;
}

static void
gst_analog_device_init (GstAnalogDevice *self)
{
}

/* Returns NULL if no input takes a television standard, which leaves webcams to v4l2src. */
static GstDevice *
describe (const SlV4l2Device *device)
{
  g_auto (GValue) inputs = G_VALUE_INIT;
  gboolean is_analog = FALSE;

  g_value_init (&inputs, GST_TYPE_ARRAY);
  for (guint i = 0; i < device->inputs->len; i++) {
    const struct v4l2_input *input = &g_array_index (device->inputs, struct v4l2_input, i);
    GValue name = G_VALUE_INIT;

    g_value_take_string (
        g_value_init (&name, G_TYPE_STRING), g_utf8_make_valid ((const char *) input->name, -1));
    gst_value_array_append_and_take_value (&inputs, &name);
    is_analog |= input->std != 0;
  }
  if (!is_analog)
    return NULL;

  g_autoptr (GstCaps) caps = gst_analog_device_caps (device);
  g_autoptr (GstStructure) properties = gst_structure_new ("analog-device", "device.api",
      G_TYPE_STRING, "v4l2", "device.path", G_TYPE_STRING, device->path, "v4l2.device.driver",
      G_TYPE_STRING, device->driver, "v4l2.device.bus_info", G_TYPE_STRING, device->bus, NULL);

  gst_structure_set_value (properties, "inputs", &inputs);
  return g_object_new (gst_analog_device_get_type (), "display-name", device->card, "device-class",
      "Video/Source/Analog", "caps", caps, "properties", properties, NULL);
}

static GList *
gst_analog_device_provider_probe (GstDeviceProvider *provider)
{
  g_autoptr (GPtrArray) paths = sl_v4l2_list_nodes ();
  GList *devices = NULL;

  for (guint i = 0; i < paths->len; i++) {
    g_autoptr (SlV4l2Device) device = sl_v4l2_device_open (paths->pdata[i], NULL);
    GstDevice *described = device ? describe (device) : NULL;

    if (described)
      devices = g_list_append (devices, described);
  }
  return devices;
}

static void
gst_analog_device_provider_class_init (GstAnalogDeviceProviderClass *klass)
{
  GstDeviceProviderClass *provider_class = GST_DEVICE_PROVIDER_CLASS (klass);

  provider_class->probe = gst_analog_device_provider_probe;
  gst_device_provider_class_set_static_metadata (provider_class, "Analog video grabbers",
      "Source/Video/Analog", "Lists V4L2 devices that take analog video", GST_SCANLINE_AUTHOR);
}

static void
gst_analog_device_provider_init (GstAnalogDeviceProvider *self)
{
}
