/* Properties that are plain fields of the element, so that it needs no set or get function.
 *
 * The fields are read and written under the object lock, and start at the property's default. */
#pragma once

#include <gst/gst.h>

/* Holds the object's lock until the end of the block. */
#define GST_SCANLINE_LOCK(object) \
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (GST_OBJECT_GET_LOCK (object))

#define GST_SCANLINE_PARAM (G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING)
#define GST_SCANLINE_PARAM_AT_START \
  (G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_READY)
#define GST_SCANLINE_PARAM_CONTROLLABLE (GST_SCANLINE_PARAM | GST_PARAM_CONTROLLABLE)

/* Installs a property that is stored in `Instance.member`. Its type may be boolean, enum, flags,
 * int, uint, double, string or GST_TYPE_ARRAY. An array is stored as a GArray of doubles, or as
 * NULL if it is empty. */
#define GST_SCANLINE_BIND(klass, Instance, member, pspec) \
  GST_SCANLINE_BIND_AT (klass, 0, Instance, member, pspec)

/* Like GST_SCANLINE_BIND, for a member of a struct that lies at `offset` in the instance. */
#define GST_SCANLINE_BIND_AT(klass, offset, Struct, member, pspec) \
  gst_scanline_bind (G_OBJECT_CLASS (klass), (offset) + G_STRUCT_OFFSET (Struct, member), \
      G_SIZEOF_MEMBER (Struct, member), pspec)

void gst_scanline_bind (GObjectClass *klass, gsize offset, gsize size, GParamSpec *pspec);

/* Installs a read-only property. `get` is called without the object lock. */
typedef void (*GstScanlineGetFunc) (gpointer element, GValue *value);
void gst_scanline_bind_getter (gpointer klass, GstScanlineGetFunc get, GParamSpec *pspec);

/* Returns whether any bound property has been set since the last call. */
gboolean gst_scanline_take_change (gpointer element);

/* Warns of a bad setting made while playing, where an error would end the stream. Call it after
 * every change, with a NULL `fault` if the settings are valid. A persistent fault is reported only
 * once. */
void gst_scanline_warn_of_settings (gpointer element, const char *fault, const char *outcome);
#define GST_SCANLINE_KEEPS_SETTING "What was set before still holds."

/* Returns whether a property has ever been set, even to its default. Strings and lists are not
 * supported. */
gboolean gst_scanline_was_set (gpointer element, const char *name);

/* Call from the instance's init function. */
void gst_scanline_set_defaults (gpointer element);

/* Copies a field, or a struct of fields, under the object lock. */
#define GST_SCANLINE_READ(element, member) \
  ({ \
    GST_OBJECT_LOCK (element); \
    const __auto_type copy = (element)->member; \
    GST_OBJECT_UNLOCK (element); \
    copy; \
  })

/* Copies a string field under the object lock. Returns NULL if the string is unset or empty. */
char *gst_scanline_dup_string (gpointer element, char *const *field);

/* Defines `static GType function (void)` for an enum, from its GEnumValues. */
#define GST_SCANLINE_DEFINE_ENUM(function, name, ...) \
  static GType function (void) \
  { \
    static const GEnumValue values[] = { __VA_ARGS__, { 0 } }; \
    static gsize type; \
    if (g_once_init_enter (&type)) \
      g_once_init_leave (&type, g_enum_register_static (name, values)); \
    return type; \
  }

/* Describes a list of numbers, which may be nested in rows. An item that is not a number is stored
 * as NaN. */
GParamSpec *gst_scanline_param_spec_numbers (const char *name, const char *nick, const char *blurb);

/* Formats and interns a name such as "class1-min". The string lives as long as the process. */
const char *gst_scanline_intern_name (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* Sets a property that is a list of numbers. */
void gst_scanline_set_numbers (
    gpointer element, const char *name, const double *numbers, int count);

GParamSpec *gst_scanline_param_spec_n_threads (void);
GParamSpec *gst_scanline_param_spec_post_messages (void);

/* Sets the controlled properties for a buffer's timestamp. */
void gst_scanline_sync_values (gpointer element, const GstSegment *segment, GstClockTime pts);
