/* Properties that are plain fields of the element. A property's id is its field's offset. */
#include "common/gstscanlineprops.h"

#include <math.h>

#include "common/gstscanlineplugin.h"
#include "common/gstscanlineseek.h"

#define OFFSET_QUARK g_quark_from_static_string ("gst-scanline-field-offset")
#define GETTER_QUARK g_quark_from_static_string ("gst-scanline-getter")
#define CHANGE_QUARK g_quark_from_static_string ("gst-scanline-changed")
#define FAULT_QUARK g_quark_from_static_string ("gst-scanline-fault")

/* The id of read-only properties. Offset 1 is inside the GObject header, so no field has it. */
#define GETTER_ID 1

static void
append_number (GArray *numbers, const GValue *value)
{
  g_auto (GValue) number = G_VALUE_INIT;

  g_value_set_double (g_value_init (&number, G_TYPE_DOUBLE), NAN);
  if (g_value_type_transformable (G_VALUE_TYPE (value), G_TYPE_DOUBLE))
    g_value_transform (value, &number);
  g_array_append_vals (numbers, &(gdouble){ g_value_get_double (&number) }, 1);
}

static GArray *
to_numbers (const GValue *list)
{
  const guint size = gst_value_array_get_size (list);
  GArray *numbers = size ? g_array_new (FALSE, FALSE, sizeof (gdouble)) : NULL;

  for (guint i = 0; i < size; i++) {
    const GValue *item = gst_value_array_get_value (list, i);

    if (!GST_VALUE_HOLDS_ARRAY (item))
      append_number (numbers, item);
    for (guint k = 0; GST_VALUE_HOLDS_ARRAY (item) && k < gst_value_array_get_size (item); k++)
      append_number (numbers, gst_value_array_get_value (item, k));
  }
  return numbers;
}

static void
from_numbers (GValue *list, const GArray *numbers)
{
  g_auto (GValue) item = G_VALUE_INIT;

  g_value_init (&item, G_TYPE_DOUBLE);
  for (guint i = 0; numbers && i < numbers->len; i++) {
    g_value_set_double (&item, g_array_index (numbers, gdouble, i));
    gst_value_array_append_value (list, &item);
  }
}

/* Stores a pointer in a field. The object's qdata owns the pointer, and frees it on replacement or
 * finalization. */
static void
store_owned (GObject *object, guint id, GParamSpec *pspec, gpointer data, GDestroyNotify destroy)
{
  G_STRUCT_MEMBER (gpointer, object, id) = data;
  g_object_set_qdata_full (
      object, g_param_spec_get_name_quark (pspec), data, data ? destroy : NULL);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  gpointer field = G_STRUCT_MEMBER_P (object, id);

  GST_SCANLINE_LOCK (object);
  g_object_set_qdata (object, CHANGE_QUARK, object);
  if (pspec->value_type != G_TYPE_STRING && pspec->value_type != GST_TYPE_ARRAY &&
      value != g_param_spec_get_default_value (pspec))
    g_object_set_qdata (object, g_param_spec_get_name_quark (pspec), object);
  switch (G_TYPE_FUNDAMENTAL (pspec->value_type)) {
    case G_TYPE_BOOLEAN:
      *(gboolean *) field = g_value_get_boolean (value);
      break;
    case G_TYPE_ENUM:
      *(gint *) field = g_value_get_enum (value);
      break;
    case G_TYPE_FLAGS:
      *(guint *) field = g_value_get_flags (value);
      break;
    case G_TYPE_INT:
      *(gint *) field = g_value_get_int (value);
      break;
    case G_TYPE_UINT:
      *(guint *) field = g_value_get_uint (value);
      break;
    case G_TYPE_DOUBLE:
      *(gdouble *) field = g_value_get_double (value);
      break;
    case G_TYPE_STRING:
      store_owned (object, id, pspec, g_value_dup_string (value), g_free);
      break;
    default:
      store_owned (object, id, pspec, to_numbers (value), (GDestroyNotify) g_array_unref);
  }
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  gconstpointer field = G_STRUCT_MEMBER_P (object, id);

  if (id == GETTER_ID) {
    ((GstScanlineGetFunc) g_param_spec_get_qdata (pspec, GETTER_QUARK)) (object, value);
    return;
  }

  GST_SCANLINE_LOCK (object);
  switch (G_TYPE_FUNDAMENTAL (pspec->value_type)) {
    case G_TYPE_BOOLEAN:
      g_value_set_boolean (value, *(const gboolean *) field);
      break;
    case G_TYPE_ENUM:
      g_value_set_enum (value, *(const gint *) field);
      break;
    case G_TYPE_FLAGS:
      g_value_set_flags (value, *(const guint *) field);
      break;
    case G_TYPE_INT:
      g_value_set_int (value, *(const gint *) field);
      break;
    case G_TYPE_UINT:
      g_value_set_uint (value, *(const guint *) field);
      break;
    case G_TYPE_DOUBLE:
      g_value_set_double (value, *(const gdouble *) field);
      break;
    case G_TYPE_STRING:
      g_value_set_string (value, *(char *const *) field);
      break;
    default:
      from_numbers (value, *(GArray *const *) field);
  }
}

void
gst_scanline_bind (GObjectClass *klass, gsize offset, gsize size, GParamSpec *pspec)
{
  const GType type = pspec->value_type;
  const gboolean is_pointer = type == G_TYPE_STRING || type == GST_TYPE_ARRAY;

  g_return_if_fail (size ==
      (type == G_TYPE_DOUBLE ? sizeof (gdouble)
              : is_pointer   ? sizeof (gpointer)
                             : sizeof (gint)));

  if (G_TYPE_IS_ENUM (type) || G_TYPE_IS_FLAGS (type))
    gst_type_mark_as_plugin_api (type, 0);
  klass->set_property = set_property;
  klass->get_property = get_property;
  g_param_spec_set_qdata (pspec, OFFSET_QUARK, GSIZE_TO_POINTER (offset));
  g_object_class_install_property (klass, offset, pspec);
}

void
gst_scanline_bind_getter (gpointer klass, GstScanlineGetFunc get, GParamSpec *pspec)
{
  G_OBJECT_CLASS (klass)->get_property = get_property;
  g_param_spec_set_qdata (pspec, GETTER_QUARK, get);
  g_object_class_install_property (klass, GETTER_ID, pspec);
}

gboolean
gst_scanline_take_change (gpointer element)
{
  return g_object_steal_qdata (element, CHANGE_QUARK) != NULL;
}

void
gst_scanline_warn_of_settings (gpointer element, const char *fault, const char *outcome)
{
  if (g_strcmp0 (fault, g_object_get_qdata (element, FAULT_QUARK)) == 0)
    return;
  g_object_set_qdata_full (element, FAULT_QUARK, g_strdup (fault), fault ? g_free : NULL);
  if (fault)
    GST_ELEMENT_WARNING (element, LIBRARY, SETTINGS,
        ("%s%s %s", fault, g_str_has_suffix (fault, ".") ? "" : ".", outcome), (NULL));
}

gboolean
gst_scanline_was_set (gpointer element, const char *name)
{
  return g_object_get_data (element, name) != NULL;
}

void
gst_scanline_set_defaults (gpointer element)
{
  guint count;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (element), &count);

  for (guint i = 0; i < count; i++) {
    const gsize offset = GPOINTER_TO_SIZE (g_param_spec_get_qdata (specs[i], OFFSET_QUARK));

    if (offset > 0)
      set_property (element, offset, g_param_spec_get_default_value (specs[i]), specs[i]);
  }
}

char *
gst_scanline_dup_string (gpointer element, char *const *field)
{
  GST_SCANLINE_LOCK (element);
  return *field && **field ? g_strdup (*field) : NULL;
}

const char *
gst_scanline_intern_name (const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *name = g_strdup_vprintf (format, args);
  va_end (args);
  return g_intern_string (name);
}

static void
init_list (GValue *list, const double *numbers, int count)
{
  g_autoptr (GArray) array =
      g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (double)), numbers, count);

  from_numbers (g_value_init (list, GST_TYPE_ARRAY), array);
}

void
gst_scanline_set_numbers (gpointer element, const char *name, const double *numbers, int count)
{
  g_auto (GValue) list = G_VALUE_INIT;

  init_list (&list, numbers, count);
  g_object_set_property (element, name, &list);
}

GParamSpec *
gst_scanline_param_spec_numbers (const char *name, const char *nick, const char *blurb)
{
  /* The items have no type, because GStreamer would silently turn an int among doubles into 0. */
  return gst_param_spec_array (name, nick, blurb, NULL, GST_SCANLINE_PARAM);
}

GParamSpec *
gst_scanline_param_spec_n_threads (void)
{
  return g_param_spec_uint ("n-threads", "Threads",
      "Maximum number of threads to use (0 = one for each core)", 0, G_MAXINT, 1,
      GST_SCANLINE_PARAM);
}

GParamSpec *
gst_scanline_param_spec_post_messages (void)
{
  return g_param_spec_boolean (
      "post-messages", "Post messages", "Post results on the bus", TRUE, GST_SCANLINE_PARAM);
}

void
gst_scanline_sync_values (gpointer element, const GstSegment *segment, GstClockTime pts)
{
  const GstClockTime time = gst_scanline_stream_time (segment, pts);

  if (GST_CLOCK_TIME_IS_VALID (time))
    gst_object_sync_values (element, time);
}
