/* bandclassify: sorts pixels into four classes by their bands' values, and shows and counts them.
 *
 *   gst-launch-1.0 -m videotestsrc ! bandclassify class1-min="<200,0,0>" class1-max="<255,60,60>" ! \
 *       videoconvert ! autovideosink
 */
#include <math.h>
#include <scanline/bands.h>
#include <string.h>

#include "bands/classfile.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlinepool.h"
#include "common/gstscanlineprops.h"
#include "display/gstbandfilter.h"
#include "file/file.h"
#include "text/textfile.h"

typedef enum {
  VIEW_VIDEO,
  VIEW_MASK,
} View;

typedef struct {
  GArray *min, *max, *roi;
  char *name;
  guint colour;
  double opacity;
} Class;

G_DECLARE_FINAL_TYPE (GstBandClassify, gst_band_classify, GST, BAND_CLASSIFY, GstBandFilter)

struct _GstBandClassify {
  GstBandFilter parent;

  Class properties[SL_N_CLASSES];
  char *location, *save_location, *unit;
  double spread, scale_x, scale_y;
  View view;
  gboolean overlay, post_messages;

  SlClass classes[SL_N_CLASSES]; /* a copy for the streaming thread */
  SlClassBox checked[SL_N_CLASSES]; /* the limits last checked against the current format */
  char *loaded_location, *saved; /* `saved` is the last path and text written */
  GstScanlinePool pool;
};

G_DEFINE_TYPE (GstBandClassify, gst_band_classify, GST_TYPE_BAND_FILTER);
GST_ELEMENT_REGISTER_DEFINE (
    bandclassify, "bandclassify", GST_RANK_NONE, gst_band_classify_get_type ());

#define PARENT GST_BASE_TRANSFORM_CLASS (gst_band_classify_parent_class)
#define NAMED(k, name) gst_scanline_intern_name ("class%d-" name, (k) + 1)

GST_SCANLINE_DEFINE_ENUM (view_get_type, "GstBandClassifyView",
    { VIEW_VIDEO, "The picture", "video" }, { VIEW_MASK, "The classes alone, on black", "mask" })

static void
copy_classes (GstBandClassify *self)
{
  GST_SCANLINE_LOCK (self);
  for (int k = 0; k < SL_N_CLASSES; k++) {
    const Class *given = &self->properties[k];

    g_free (self->classes[k].name);
    self->classes[k] = (SlClass){ sl_class_box (given->min, given->max),
      given->name ? g_utf8_make_valid (given->name, -1) : NULL, given->colour & 0xffffff,
      given->opacity };
  }
}

/* Copies loaded or trained limits to the properties, where an application can read them. */
static void
publish_box (GstBandClassify *self, int k, const SlClassBox *box)
{
  double min[SL_N_BANDS], max[SL_N_BANDS];

  for (int band = 0; band < SL_N_BANDS; band++) {
    min[band] = box->min[band];
    max[band] = box->max[band];
  }
  gst_scanline_set_numbers (self, NAMED (k, "min"), min, box->is_used * SL_N_BANDS);
  gst_scanline_set_numbers (self, NAMED (k, "max"), max, box->is_used * SL_N_BANDS);
}

/* Reads the file only when its path has changed. The file need not exist yet if it is also the save
 * location. */
static gboolean
load (GstBandClassify *self, GError **error)
{
  g_autofree char *location = gst_scanline_dup_string (self, &self->location);
  g_autofree char *save_location = gst_scanline_dup_string (self, &self->save_location);
  const gboolean is_wanted = location && g_strcmp0 (location, self->loaded_location) != 0 &&
      (!save_location || !sl_file_is_same (location, save_location) ||
          g_file_test (location, G_FILE_TEST_EXISTS));
  g_autoptr (GBytes) contents =
      is_wanted ? sl_file_read (location, SL_MAX_CLASS_FILE_BYTES, error) : NULL;

  if (is_wanted && (!contents || !sl_classes_parse (self->classes, contents, error))) {
    g_prefix_error (error, "Could not read the classes in \"%s\": ", location);
    return FALSE;
  }
  for (int k = 0; k < SL_N_CLASSES && is_wanted; k++) {
    const SlClass *class = &self->classes[k];

    publish_box (self, k, &class->box);
    g_object_set (self, NAMED (k, "name"), class->name, NAMED (k, "colour"), class->colour,
        NAMED (k, "opacity"), class->opacity, NULL);
  }
  g_free (self->loaded_location);
  self->loaded_location = g_steal_pointer (&location);
  return TRUE;
}

/* Refuses to overwrite anything but a class file, so that a mistyped path cannot destroy an image.
 * A file whose classes are unchanged is not rewritten, and so keeps its comments. */
static gboolean
write_classes (
    const char *location, const SlClass classes[SL_N_CLASSES], const char *text, GError **error)
{
  const gboolean is_there = g_file_test (location, G_FILE_TEST_IS_REGULAR);
  g_autoptr (GBytes) old = is_there ? sl_file_read (location, SL_MAX_CLASS_FILE_BYTES, NULL) : NULL;
  SlClass kept[SL_N_CLASSES];

  for (int k = 0; k < SL_N_CLASSES; k++)
    kept[k] = (SlClass){ .colour = classes[k].colour, .opacity = classes[k].opacity };
  if (is_there && (!old || (g_bytes_get_size (old) > 0 && !sl_classes_parse (kept, old, NULL))))
    return SL_TEXT_FAIL (error, "\"%s\" is not a class file, so it was left as it is", location);

  g_autofree char *old_text = sl_classes_format (kept);

  for (int k = 0; k < SL_N_CLASSES; k++)
    g_free (kept[k].name);
  return (is_there && g_str_equal (old_text, text)) ||
      (sl_file_check_writable (location, error) && g_file_set_contents (location, text, -1, error));
}

/* Until a class has been defined there is nothing to save, so an existing file is left alone. */
static gboolean
save (GstBandClassify *self, GError **error)
{
  g_autofree char *location = gst_scanline_dup_string (self, &self->save_location);
  g_autofree char *text = sl_classes_format (self->classes);
  g_autofree char *record = g_strconcat (location ? location : "", "\n", text, NULL);
  gboolean has_any = self->saved != NULL;

  for (int k = 0; k < SL_N_CLASSES; k++)
    has_any |= self->classes[k].box.is_used;
  if (!location || !has_any || g_strcmp0 (record, self->saved) == 0)
    return TRUE;
  g_free (self->saved);
  self->saved = g_steal_pointer (&record);
  return write_classes (location, self->classes, text, error);
}

static void
train (GstBandClassify *self, int k, const SlBands *bands)
{
  GST_OBJECT_LOCK (self);
  const gboolean is_wanted = self->properties[k].roi != NULL;
  const SlRect area = sl_bands_rectangle (bands, self->properties[k].roi);
  GST_OBJECT_UNLOCK (self);

  if (is_wanted && area.width == 0)
    gst_band_filter_warn_of_roi (GST_BAND_FILTER (self), NAMED (k, "roi"), bands);
  if (area.width > 0) {
    const SlClassBox box = sl_class_box_train (bands, area, GST_SCANLINE_READ (self, spread));

    publish_box (self, k, &box);
  }
  if (is_wanted)
    gst_scanline_set_numbers (self, NAMED (k, "roi"), NULL, 0);
}

/* `original` is NULL when the element starts. Nothing is saved while the class file fails to load,
 * because saving could overwrite the classes that the user wants. */
static gboolean
follow_properties (GstBandClassify *self, const SlBands *original)
{
  g_autoptr (GError) error = NULL;

  copy_classes (self);

  const gboolean is_loaded = load (self, &error);

  if (original) {
    gst_scanline_warn_of_settings (self, error ? error->message : NULL,
        "The classes stay, and none are saved until classes-location is mended.");
    g_clear_error (&error);
    for (int k = 0; k < SL_N_CLASSES; k++)
      train (self, k, original);
  }
  copy_classes (self);
  if (is_loaded)
    save (self, &error);
  if (error)
    gst_scanline_fail (self, GST_RESOURCE_ERROR_SETTINGS, error);
  return !error;
}

static void
warn_of_odd_limits (GstBandClassify *self, const SlBands *bands)
{
  for (int k = 0; k < SL_N_CLASSES; k++) {
    const SlClassBox *box = &self->classes[k].box;

    for (int band = 0; band < SL_N_BANDS && box->is_used; band++) {
      if (!sl_bands_have (bands, band) && (box->min[band] > 0 || box->max[band] < bands->max_code))
        GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
            ("The picture has no infrared band, so class %d's limits on it are left out.", k + 1),
            (NULL));
      else if (box->min[band] > MIN (box->max[band], bands->max_code))
        GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
            ("Class %d is empty: no %s code is from %d to %d.", k + 1, sl_band_names[band],
                box->min[band], MIN (box->max[band], bands->max_code)),
            (NULL));
    }
  }
}

static void
post_counts (GstBandClassify *self, const GstBandFrame *frame, const guint64 totals[SL_N_CLASSES])
{
  const double pixel_area = GST_SCANLINE_READ (self, scale_x) * GST_SCANLINE_READ (self, scale_y);
  g_autofree char *unit = gst_scanline_dup_string (self, &self->unit);
  GstStructure *s =
      gst_structure_new (SCANLINE_BAND_COUNTS, "unit", G_TYPE_STRING, unit ? unit : "px", NULL);

  for (int k = 0; k < SL_N_CLASSES; k++) {
    if (self->classes[k].box.is_used)
      gst_structure_set (s, NAMED (k, "name"), G_TYPE_STRING,
          self->classes[k].name ? self->classes[k].name : "", NAMED (k, "pixels"), G_TYPE_UINT64,
          totals[k], NAMED (k, "area"), G_TYPE_DOUBLE, (double) totals[k] * pixel_area, NULL);
  }
  gst_band_filter_post (GST_BAND_FILTER (self), frame, s);
}

static GstFlowReturn
gst_band_classify_render (GstBandFilter *filter, const GstBandFrame *frame)
{
  GstBandClassify *self = GST_BAND_CLASSIFY (filter);
  SlClassView view = { .is_mask = GST_SCANLINE_READ (self, view) == VIEW_MASK };
  const gboolean overlay = GST_SCANLINE_READ (self, overlay);
  SlClassBox boxes[SL_N_CLASSES];
  guint64 totals[SL_N_CLASSES];
  g_autoptr (GstBuffer) classes =
      gst_scanline_pool_acquire (&self->pool, (gsize) frame->out.width * frame->out.height);
  GstMapInfo map;

  if (gst_scanline_take_change (self) && !follow_properties (self, &frame->original))
    return GST_FLOW_ERROR;
  for (int k = 0; k < SL_N_CLASSES; k++) {
    const SlClass *class = &self->classes[k];

    boxes[k] = class->box;
    view.paint.colours[k] = 0xff000000 | class->colour;
    view.paint.opacities[k] =
        (guint32) lround (256 * (view.is_mask ? class->opacity > 0 : overlay * class->opacity));
  }
  if (memcmp (boxes, self->checked, sizeof boxes) != 0)
    warn_of_odd_limits (self, &frame->original);
  memcpy (self->checked, boxes, sizeof boxes);
  if (!gst_buffer_map (classes, &map, GST_MAP_WRITE))
    return gst_scanline_fail_to_map (self);
  sl_classify (&(SlPlane){ map.data, frame->out.width, 1, frame->out.width, frame->out.height, 8 },
      totals, &frame->original, boxes, &frame->out, &frame->picture, &view);
  gst_buffer_unmap (classes, &map);
  gst_band_frame_add_classes (frame, filter, g_steal_pointer (&classes), &view);
  if (GST_SCANLINE_READ (self, post_messages))
    post_counts (self, frame, totals);
  return GST_FLOW_OK;
}

static gboolean
gst_band_classify_set_info (GstVideoFilter *filter, GstCaps *incaps, GstVideoInfo *in_info,
    GstCaps *outcaps, GstVideoInfo *out_info)
{
  GstBandClassify *self = GST_BAND_CLASSIFY (filter);

  memset (self->checked, 0, sizeof self->checked);
  return TRUE;
}

static gboolean
gst_band_classify_stop (GstBaseTransform *trans)
{
  GstBandClassify *self = GST_BAND_CLASSIFY (trans);

  gst_scanline_pool_clear (&self->pool);
  for (int k = 0; k < SL_N_CLASSES; k++)
    g_clear_pointer (&self->classes[k].name, g_free);
  g_clear_pointer (&self->loaded_location, g_free);
  g_clear_pointer (&self->saved, g_free);
  return PARENT->stop (trans);
}

static gboolean
gst_band_classify_start (GstBaseTransform *trans)
{
  if (follow_properties (GST_BAND_CLASSIFY (trans), NULL))
    return PARENT->start (trans);
  gst_band_classify_stop (trans);
  return FALSE;
}

static void
bind_class (GstBandClassifyClass *klass, int k)
{
  /* These colours are distinct from each other and from most landscapes. */
  static const guint colours[SL_N_CLASSES] = { 0xffd800, 0x00d8ff, 0xff30c8, 0x50ff50 };
  const gsize offset = G_STRUCT_OFFSET (GstBandClassify, properties) + k * sizeof (Class);

#define BIND(member, pspec) GST_SCANLINE_BIND_AT (klass, offset, Class, member, pspec)

  BIND (min,
      gst_scanline_param_spec_numbers (
          NAMED (k, "min"), NULL, "The class's lowest red, green, blue and infrared"));
  BIND (max,
      gst_scanline_param_spec_numbers (
          NAMED (k, "max"), NULL, "The class's highest red, green, blue and infrared"));
  BIND (roi,
      gst_scanline_param_spec_numbers (NAMED (k, "roi"), NULL,
          "x, y, width and height of the next frame to learn the limits from"));
  BIND (name,
      g_param_spec_string (NAMED (k, "name"), NULL, "The class's name, for messages and files",
          NULL, GST_SCANLINE_PARAM));
  BIND (colour,
      g_param_spec_uint (NAMED (k, "colour"), NULL, "The class's colour, as 0xRRGGBB", 0,
          G_MAXUINT32, colours[k], GST_SCANLINE_PARAM));
  BIND (opacity,
      g_param_spec_double (NAMED (k, "opacity"), NULL, "1 is solid, and 0 hides the class", 0, 1,
          0.6, GST_SCANLINE_PARAM_CONTROLLABLE));
}

static void
gst_band_classify_class_init (GstBandClassifyClass *klass)
{
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Band classifier",
      "Filter/Analyzer/Video", "Sorts pixels into classes by the values of their bands",
      GST_SCANLINE_AUTHOR);
  gst_band_filter_add_pad_templates (klass, "BGRx");

  for (int k = 0; k < SL_N_CLASSES; k++)
    bind_class (klass, k);
  GST_SCANLINE_BIND (klass, GstBandClassify, spread,
      g_param_spec_double ("spread", "Spread",
          "Learnt limits lie this many deviations from the mean (0 = at the extremes)", 0, 100, 0,
          GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBandClassify, location,
      g_param_spec_string ("classes-location", "Classes location",
          "A key file to load all the classes from", NULL, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBandClassify, save_location,
      g_param_spec_string ("save-location", "Save location",
          "A key file that is kept up to date with the classes", NULL, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBandClassify, view,
      g_param_spec_enum ("view", "View", "What the output shows", view_get_type (), VIEW_VIDEO,
          GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBandClassify, overlay,
      g_param_spec_boolean (
          "overlay", "Overlay", "Paint the classes over the picture", TRUE, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBandClassify, scale_x,
      g_param_spec_double ("scale-x", "Horizontal scale", "Units in a pixel's width", 1e-12, 1e12,
          1, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBandClassify, scale_y,
      g_param_spec_double ("scale-y", "Vertical scale", "Units in a pixel's height", 1e-12, 1e12, 1,
          GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBandClassify, unit,
      g_param_spec_string ("unit", "Unit", "The name of the unit of length, for the results", NULL,
          GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (
      klass, GstBandClassify, post_messages, gst_scanline_param_spec_post_messages ());

  GST_BASE_TRANSFORM_CLASS (klass)->start = gst_band_classify_start;
  GST_BASE_TRANSFORM_CLASS (klass)->stop = gst_band_classify_stop;
  GST_VIDEO_FILTER_CLASS (klass)->set_info = gst_band_classify_set_info;
  GST_BAND_FILTER_CLASS (klass)->render = gst_band_classify_render;
}

static void
gst_band_classify_init (GstBandClassify *self)
{
  gst_scanline_set_defaults (self);
}
