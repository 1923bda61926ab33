/* bandmap: remaps each band of a picture, and routes bands to the screen's three colours.
 *
 *   gst-launch-1.0 videotestsrc ! bandmap bands=gbr transfer=gamma red-gamma=2 ! videoconvert ! autovideosink
 */
#include <string.h>

#include "common/gstscanlineelements.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "display/gstbandfilter.h"
#include "file/file.h"
#include "text/textfile.h"

typedef struct {
  SlTransfer transfer; /* all but its percentile and its table */
  char *table_location;
} Band;

G_DECLARE_FINAL_TYPE (GstBandMap, gst_band_map, GST, BAND_MAP, GstBandFilter)

struct _GstBandMap {
  GstBandFilter parent;

  Band bands[SL_N_BANDS];
  SlTransferSteps common_steps;
  double percentile;
  char *route_letters, *difference_letters;
  guint n_threads;

  /* The last valid value of each property. */
  SlTransfer transfers[SL_N_BANDS];
  char *loaded_locations[SL_N_BANDS];
  int route[3], pair[3];
  gboolean shows_difference;

  int mapped_max_code; /* the max_code of the mapper's tables, or 0 if they are stale */
  gboolean has_warned;
  SlBandMapper *mapper;
  SlSlices *slices;
};

G_DEFINE_TYPE (GstBandMap, gst_band_map, GST_TYPE_BAND_FILTER);
GST_ELEMENT_REGISTER_DEFINE (bandmap, "bandmap", GST_RANK_NONE, gst_band_map_get_type ());

#define PARENT GST_BASE_TRANSFORM_CLASS (gst_band_map_parent_class)

static void
forget_table (GstBandMap *self, int band)
{
  g_clear_pointer (&self->transfers[band].table.points, g_array_unref);
  g_clear_pointer (&self->loaded_locations[band], g_free);
}

/* Reads the file only when its path has changed. */
static gboolean
load_table (GstBandMap *self, int band, GError **error)
{
  g_autofree char *location = gst_scanline_dup_string (self, &self->bands[band].table_location);
  SlTransferTable table = { 0 };

  if (g_strcmp0 (location, self->loaded_locations[band]) == 0)
    return TRUE;

  g_autoptr (GBytes) contents =
      location ? sl_file_read (location, SL_MAX_TABLE_FILE_BYTES, error) : NULL;

  if (location && (!contents || !sl_transfer_table_parse (&table, contents, error))) {
    g_prefix_error (error, "Could not read the table \"%s\": ", location);
    return FALSE;
  }
  forget_table (self, band);
  self->transfers[band].table = table;
  self->loaded_locations[band] = g_steal_pointer (&location);
  return TRUE;
}

static gboolean
take_route (GstBandMap *self, GError **error)
{
  g_autofree char *letters = gst_scanline_dup_string (self, &self->route_letters);
  int route[3];
  const int count = sl_bands_parse (letters ? letters : "rgb", route);

  if (count != 1 && count != 3)
    return SL_TEXT_FAIL (
        error, "bands=%s is not three of the letters r, g, b and i, as in irg, or one", letters);
  for (int i = 0; i < 3; i++)
    self->route[i] = route[i % count];
  return TRUE;
}

static gboolean
take_difference (GstBandMap *self, GError **error)
{
  g_autofree char *letters = gst_scanline_dup_string (self, &self->difference_letters);
  int pair[3] = { 0 };

  if (letters && sl_bands_parse (letters, pair) != 2)
    return SL_TEXT_FAIL (
        error, "difference=%s is not two of the letters r, g, b and i, as in ir", letters);
  memcpy (self->pair, pair, sizeof pair);
  self->shows_difference = letters != NULL;
  return TRUE;
}

static void
take_transfers (GstBandMap *self)
{
  GST_SCANLINE_LOCK (self);
  for (int band = 0; band < SL_N_BANDS; band++) {
    SlTransfer transfer = self->bands[band].transfer;

    transfer.steps |= self->common_steps;
    transfer.percentile = self->percentile;
    transfer.table = self->transfers[band].table;
    self->transfers[band] = transfer;
  }
  self->mapped_max_code = 0;
}

/* Applies every valid property. Returns a sentence for each invalid one, or NULL if all are
 * valid. */
static char *
take_properties (GstBandMap *self)
{
  GError *errors[SL_N_BANDS + 2] = { NULL };
  GString *faults = g_string_new (NULL);

  for (int band = 0; band < SL_N_BANDS; band++)
    load_table (self, band, &errors[band]);
  take_route (self, &errors[SL_N_BANDS]);
  take_difference (self, &errors[SL_N_BANDS + 1]);
  take_transfers (self);
  for (gsize i = 0; i < G_N_ELEMENTS (errors); i++) {
    if (errors[i])
      g_string_append_printf (faults, "%s%s.", faults->len ? " " : "", errors[i]->message);
    g_clear_error (&errors[i]);
  }
  return g_string_free (faults, faults->len == 0);
}

/* Whether the table step is on but no band with that step has a table. One table is enough, because
 * the shared `transfer` property may enable the step for a single band's sake. */
static gboolean
lacks_table (const GstBandMap *self)
{
  gboolean has_step = FALSE, has_table = FALSE;

  for (const SlTransfer *at = self->transfers; at < self->transfers + SL_N_BANDS; at++) {
    has_step |= (at->steps & SL_TRANSFER_TABLE) != 0;
    has_table |= (at->steps & SL_TRANSFER_TABLE) && at->table.points;
  }
  return has_step && !has_table;
}

/* The caps depend on `difference`. */
static void
gst_band_map_prepare (GstBandFilter *filter)
{
  GstBandMap *self = GST_BAND_MAP (filter);
  const gboolean showed_difference = self->shows_difference;

  if (gst_scanline_take_change (self)) {
    g_autofree char *faults = take_properties (self);

    if (!faults && lacks_table (self))
      gst_scanline_warn_of_settings (
          self, "The table step has no file, such as red-table-location gives.", "It is left out.");
    else
      gst_scanline_warn_of_settings (self, faults, GST_SCANLINE_KEEPS_SETTING);
  }
  if (self->shows_difference != showed_difference)
    gst_base_transform_reconfigure_src (GST_BASE_TRANSFORM (self));
}

static void
check_infrared (GstBandMap *self, const SlBands *bands)
{
  const int *used = self->shows_difference ? self->pair : self->route;

  if (self->has_warned ||
      (used[0] != SL_INFRARED && used[1] != SL_INFRARED && used[2] != SL_INFRARED))
    return;
  self->has_warned = !sl_bands_have (bands, SL_INFRARED) || sl_bands_are_opaque (bands);
  if (self->has_warned)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("The picture has no infrared band, so that is taken as %d. It travels in the alpha of "
         "RGBA.",
            sl_bands_have (bands, SL_INFRARED) ? bands->max_code : 0),
        (NULL));
}

static GstFlowReturn
gst_band_map_render (GstBandFilter *filter, const GstBandFrame *frame)
{
  GstBandMap *self = GST_BAND_MAP (filter);

  check_infrared (self, &frame->picture);
  sl_slices_set_threads (self->slices, GST_SCANLINE_READ (self, n_threads));
  if (self->shows_difference) {
    sl_screen_show_difference (&frame->out, &frame->picture, self->pair, self->slices);
  } else if (frame->out.step == 4) {
    sl_band_mapper_run (self->mapper, &frame->out, &frame->picture, self->transfers, self->route,
        self->mapped_max_code != frame->picture.max_code, self->slices);
    self->mapped_max_code = frame->picture.max_code;
  } else {
    GST_ELEMENT_ERROR (self, CORE, NEGOTIATION,
        ("Only a difference can be grey. Put videoconvert after bandmap."), (NULL));
    return GST_FLOW_ERROR;
  }
  gst_band_frame_repaint (frame);
  return GST_FLOW_OK;
}

/* A normalized difference is output as grey at the input's depth, if downstream accepts that. */
static GstCaps *
gst_band_map_fixate_caps (
    GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps, GstCaps *othercaps)
{
  g_autoptr (GstCaps) offered = othercaps;
  GstVideoInfo info;
  const gboolean is_deep =
      gst_video_info_from_caps (&info, caps) && GST_VIDEO_INFO_COMP_DEPTH (&info, 0) > 8;
  g_autoptr (GstCaps) wanted = gst_caps_from_string (!GST_BAND_MAP (trans)->shows_difference
          ? "video/x-raw, format=BGRx; video/x-raw"
          : is_deep ? "video/x-raw, format=GRAY16_LE; video/x-raw, format=GRAY8; video/x-raw"
                    : "video/x-raw, format=GRAY8; video/x-raw");

  for (guint i = 0; i < gst_caps_get_size (wanted); i++) {
    g_autoptr (GstCaps) one = gst_caps_copy_nth (wanted, i);

    if (gst_caps_can_intersect (offered, one))
      return gst_caps_fixate (gst_caps_intersect_full (offered, one, GST_CAPS_INTERSECT_FIRST));
  }
  return g_steal_pointer (&offered);
}

static gboolean
gst_band_map_stop (GstBaseTransform *trans)
{
  GstBandMap *self = GST_BAND_MAP (trans);

  for (int band = 0; band < SL_N_BANDS; band++)
    forget_table (self, band);
  g_clear_pointer (&self->mapper, sl_band_mapper_free);
  g_clear_pointer (&self->slices, sl_slices_free);
  return PARENT->stop (trans);
}

static gboolean
gst_band_map_start (GstBaseTransform *trans)
{
  GstBandMap *self = GST_BAND_MAP (trans);
  g_autofree char *faults = take_properties (self);

  if (faults) {
    GST_ELEMENT_ERROR (self, LIBRARY, SETTINGS, ("%s", faults), (NULL));
    gst_band_map_stop (trans);
    return FALSE;
  }
  self->has_warned = FALSE;
  self->mapper = sl_band_mapper_new ();
  self->slices = sl_slices_new ();
  return PARENT->start (trans);
}

static void
bind_band (GstBandMapClass *klass, int band, GType steps)
{
  const gsize offset = G_STRUCT_OFFSET (GstBandMap, bands) + band * sizeof (Band);

#define BIND(member, kind, name, ...) \
  GST_SCANLINE_BIND_AT (klass, offset, Band, member, \
      g_param_spec_##kind ( \
          gst_scanline_intern_name ("%s-" name, sl_band_names[band]), NULL, __VA_ARGS__))

  BIND (transfer.steps, flags, "transfer", "The steps of this band's transfer function", steps, 0,
      GST_SCANLINE_PARAM);
  BIND (transfer.min, int, "min", "The code that linear makes black", 0, G_MAXUINT16, 0,
      GST_SCANLINE_PARAM_CONTROLLABLE);
  BIND (transfer.max, int, "max", "The code that linear makes full (-1 = the format's highest)", -1,
      G_MAXUINT16, -1, GST_SCANLINE_PARAM_CONTROLLABLE);
  BIND (transfer.gamma, double, "gamma", "Over 1 brightens", 0.01, 100, 1,
      GST_SCANLINE_PARAM_CONTROLLABLE);
  BIND (transfer.threshold, int, "threshold",
      "The least code, after the earlier steps, that threshold makes full (-1 = half way)", -1,
      G_MAXUINT16, -1, GST_SCANLINE_PARAM_CONTROLLABLE);
  BIND (table_location, string, "table-location",
      "A text file with rows of a level, or of a code and a level", NULL, GST_SCANLINE_PARAM);
}

static void
gst_band_map_class_init (GstBandMapClass *klass)
{
  static const GFlagsValue values[] = {
    { SL_TRANSFER_LINEAR, "Stretch from min to max", "linear" },
    { SL_TRANSFER_PERCENTILE, "Stretch between percentiles", "percentile" },
    { SL_TRANSFER_EQUALIZE, "Equalize the histogram", "equalize" },
    { SL_TRANSFER_TABLE, "Look up in a file's table", "table" },
    { SL_TRANSFER_GAMMA, "Raise to the inverse of gamma", "gamma" },
    { SL_TRANSFER_THRESHOLD, "Make black or full", "threshold" },
    { SL_TRANSFER_INVERT, "Make a negative", "invert" },
    { 0 },
  };
  const GType steps = g_flags_register_static ("GstBandMapTransfer", values);
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Band mapper",
      "Filter/Effect/Video", "Remaps the bands of a picture, and shows them in false colour",
      GST_SCANLINE_AUTHOR);
  gst_band_filter_add_pad_templates (klass, "{ BGRx, GRAY8, GRAY16_LE }");

  GST_SCANLINE_BIND (klass, GstBandMap, route_letters,
      g_param_spec_string ("bands", "Bands",
          "Which of r, g, b and i are shown as red, green and blue", "rgb", GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBandMap, difference_letters,
      g_param_spec_string ("difference", "Difference",
          "Two bands whose normalized difference is shown instead: ir is NDVI", NULL,
          GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBandMap, common_steps,
      g_param_spec_flags ("transfer", "Transfer", "Steps that every band has, beside its own",
          steps, 0, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBandMap, percentile,
      g_param_spec_double ("percentile", "Percentile",
          "The percentage of pixels that the percentile stretch clips at each end", 0, 49, 2,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  for (int band = 0; band < SL_N_BANDS; band++)
    bind_band (klass, band, steps);
  GST_SCANLINE_BIND (klass, GstBandMap, n_threads, gst_scanline_param_spec_n_threads ());

  trans_class->start = gst_band_map_start;
  trans_class->stop = gst_band_map_stop;
  trans_class->fixate_caps = gst_band_map_fixate_caps;
  GST_BAND_FILTER_CLASS (klass)->prepare = gst_band_map_prepare;
  GST_BAND_FILTER_CLASS (klass)->wants_unpainted = TRUE;
  GST_BAND_FILTER_CLASS (klass)->render = gst_band_map_render;
}

static void
gst_band_map_init (GstBandMap *self)
{
  gst_scanline_set_defaults (self);
}
