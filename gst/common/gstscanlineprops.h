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

/* Installs a property that lives in `Instance.member`. It is a boolean, enum, flags, int, uint,
 * double or string, or a GST_TYPE_ARRAY, which is kept as a GArray of doubles or NULL. */
#define GST_SCANLINE_BIND(klass, Instance, member, pspec) \
  GST_SCANLINE_BIND_AT (klass, 0, Instance, member, pspec)

/* The same, for a member of a struct that lies at `offset` in the instance. */
#define GST_SCANLINE_BIND_AT(klass, offset, Struct, member, pspec) \
  gst_scanline_bind (G_OBJECT_CLASS (klass), (offset) + G_STRUCT_OFFSET (Struct, member), \
      G_SIZEOF_MEMBER (Struct, member), pspec)

void gst_scanline_bind (GObjectClass *klass, gsize offset, gsize size, GParamSpec *pspec);

/* Installs a read-only property. `get` is called without the object lock. */
typedef void (*GstScanlineGetFunc) (gpointer element, GValue *value);
void gst_scanline_bind_getter (gpointer klass, GstScanlineGetFunc get, GParamSpec *pspec);

/* Whether any bound property has been set since the last call. */
gboolean gst_scanline_take_change (gpointer element);

/* For a change that comes while playing, since a slip must not end the stream. Call after each,
 * with NULL if all is well: a fault that lasts is told of once. */
void gst_scanline_warn_of_settings (gpointer element, const char *fault, const char *outcome);
#define GST_SCANLINE_KEEPS_SETTING "What was set before still holds."

/* Whether a property that is not a string or a list has ever been set, even to its default. */
gboolean gst_scanline_was_set (gpointer element, const char *name);

/* Call from the instance's init function. */
void gst_scanline_set_defaults (gpointer element);

/* A copy of a field, or of a struct of them, taken under the object lock. */
#define GST_SCANLINE_READ(element, member) \
  ({ \
    GST_OBJECT_LOCK (element); \
    const __auto_type copy = (element)->member; \
    GST_OBJECT_UNLOCK (element); \
    copy; \
  })

/* The same for a string. NULL if it is empty. */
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

/* A list of numbers, which may be nested in rows. What is not a number is kept as NaN. */
GParamSpec *gst_scanline_param_spec_numbers (const char *name, const char *nick, const char *blurb);

/* A name that lives as long as the process, for a property of one of several like parts. */
const char *gst_scanline_name (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* Sets a list of numbers. */
void gst_scanline_set_numbers (
    gpointer element, const char *name, const double *numbers, int count);

GParamSpec *gst_scanline_param_spec_n_threads (void);
GParamSpec *gst_scanline_param_spec_post_messages (void);

/* Sets the controlled properties for a buffer's timestamp. */
void gst_scanline_sync_values (gpointer element, const GstSegment *segment, GstClockTime pts);
