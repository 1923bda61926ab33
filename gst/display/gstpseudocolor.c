/* pseudocolor: shows grey, luma or one channel in the colours of a palette.
 *
 *   gst-launch-1.0 videotestsrc pattern=gradient ! pseudocolor legend=true ! videoconvert ! \
 *       autovideosink
 */
#include <gst/video/gstvideofilter.h>
#include <string.h>

#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlinevideo.h"
#include "draw/palettes/legend.h"
#include "file/file.h"
#include "palettes/palettefile.h"

typedef struct {
  SlPaletteId palette;
  SlChannel channel;
  int min, max;
  gboolean auto_range, invert, legend;
} Settings;

G_DECLARE_FINAL_TYPE (GstPseudoColor, gst_pseudo_color, GST, PSEUDO_COLOR, GstVideoFilter)

struct _GstPseudoColor {
  GstVideoFilter parent;

  Settings settings;
  char *location;

  char *loaded_location;
  GArray *loaded_colours;
  SlChannel shown_channel;
  gboolean has_shown;
  SlColourMap *map;
  SlLegend *legend;
};

G_DEFINE_TYPE (GstPseudoColor, gst_pseudo_color, GST_TYPE_VIDEO_FILTER);
GST_ELEMENT_REGISTER_DEFINE (
    pseudocolor, "pseudocolor", GST_RANK_NONE, gst_pseudo_color_get_type ());

GST_SCANLINE_DEFINE_ENUM (gst_pseudo_color_palette_get_type, "GstPseudoColorPalette",
    { SL_PALETTE_TURBO, "A smooth rainbow", "turbo" },
    { SL_PALETTE_VIRIDIS, "Purple to yellow, evenly brightening", "viridis" },
    { SL_PALETTE_INFERNO, "Black through red to yellow, evenly brightening", "inferno" },
    { SL_PALETTE_GREY, "Black to white", "grey" }, { SL_PALETTE_THERMAL, "Heated iron", "thermal" },
    { SL_PALETTE_JET, "The traditional rainbow", "jet" },
    { SL_PALETTE_STEPS16, "Sixteen flat bands", "steps16" })

GST_SCANLINE_DEFINE_ENUM (gst_pseudo_color_channel_get_type, "GstPseudoColorChannel",
    { SL_CHANNEL_LUMA, "Grey or luma", "luma" }, { SL_CHANNEL_RED, "Red, of RGB video", "red" },
    { SL_CHANNEL_GREEN, "Green, of RGB video", "green" },
    { SL_CHANNEL_BLUE, "Blue, of RGB video", "blue" }, { SL_CHANNEL_ALPHA, "Alpha", "alpha" },
    { SL_CHANNEL_CB, "Cb, of YUV video", "cb" }, { SL_CHANNEL_CR, "Cr, of YUV video", "cr" })

/* Reads the file only when its path has changed. */
static gboolean
load_palette (GstPseudoColor *self, GError **error)
{
  g_autofree char *location = gst_scanline_dup_string (self, &self->location);

  if (g_strcmp0 (location, self->loaded_location) == 0)
    return TRUE;

  g_autoptr (GBytes) contents =
      location ? sl_file_read (location, SL_MAX_PALETTE_FILE_BYTES, error) : NULL;
  GArray *colours = contents ? sl_palette_parse (contents, error) : NULL;

  if (location && !colours) {
    g_prefix_error (error, "Could not read the palette \"%s\": ", location);
    return FALSE;
  }
  g_clear_pointer (&self->loaded_colours, g_array_unref);
  g_free (self->loaded_location);
  self->loaded_colours = colours;
  self->loaded_location = g_steal_pointer (&location);
  return TRUE;
}

static SlColourMap *
make_map (const GstPseudoColor *self, const Settings *settings, GstVideoFormat format)
{
  const GArray *loaded = self->loaded_colours;
  const SlPalette palette = loaded
      ? (SlPalette){ (const guint32 *) loaded->data, (int) loaded->len, .stepped = FALSE }
      : sl_palette_builtin (settings->palette);

  return sl_colour_map_new (&palette, settings->invert,
      format == GST_VIDEO_FORMAT_RGB8P     ? SL_PIXELS_INDEXED
          : format == GST_VIDEO_FORMAT_RGB ? SL_PIXELS_RGB
                                           : SL_PIXELS_BGRX);
}

#define NO_CHANNEL \
  "%s video does not have the chosen channel. Choose another, or set it before playing, with " \
  "videoconvert upstream."

/* Called after the properties or the format have changed. */
static gboolean
take_settings (GstPseudoColor *self, const Settings *settings, const GstVideoFrame *input)
{
  const SlImage in = gst_scanline_image (input);
  g_autoptr (GError) error = NULL;
  SlImageChannel channel;
  const gboolean has_channel = sl_image_channel (&in, settings->channel, &channel);

  if (has_channel) {
    self->shown_channel = settings->channel;
  } else if (!self->has_shown || !sl_image_channel (&in, self->shown_channel, &channel)) {
    GST_ELEMENT_ERROR (self, STREAM, FORMAT, (NO_CHANNEL, input->info.finfo->name), (NULL));
    return FALSE;
  }
  if (load_palette (self, &error) && !has_channel)
    g_set_error (
        &error, GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT, NO_CHANNEL, input->info.finfo->name);
  gst_scanline_warn_of_settings (self, error ? error->message : NULL, GST_SCANLINE_KEEPS_SETTING);
  self->has_shown = TRUE;
  return TRUE;
}

static GstFlowReturn
gst_pseudo_color_transform_frame (
    GstVideoFilter *filter, GstVideoFrame *input, GstVideoFrame *output)
{
  GstPseudoColor *self = GST_PSEUDO_COLOR (filter);
  const SlImage in = gst_scanline_image (input);
  const SlPlane out = gst_scanline_pixels (output);
  SlImageChannel channel;

  gst_scanline_sync_values (
      self, &GST_BASE_TRANSFORM (self)->segment, GST_BUFFER_PTS (input->buffer));
  if (gst_scanline_take_change (self))
    g_clear_pointer (&self->map, sl_colour_map_free);

  const Settings settings = GST_SCANLINE_READ (self, settings);

  if (!self->map) {
    if (!take_settings (self, &settings, input))
      return GST_FLOW_ERROR;
    self->map = make_map (self, &settings, GST_VIDEO_FRAME_FORMAT (output));
  }
  sl_image_channel (&in, self->shown_channel, &channel);

  int range[2] = { settings.min, settings.max < 0 ? sl_plane_max (&in.planes[0]) : settings.max };

  if (settings.auto_range)
    sl_colour_map_find_range (self->map, &channel, range);
  sl_colour_map_paint (self->map, &out, &channel, range);
  if (settings.legend && !self->legend)
    self->legend = sl_legend_new (out.width, out.height);
  if (settings.legend)
    sl_legend_paint (self->legend, self->map, &out, range);
  if (GST_VIDEO_FRAME_FORMAT (output) == GST_VIDEO_FORMAT_RGB8P)
    memcpy (GST_VIDEO_FRAME_PLANE_DATA (output, 1), sl_colour_map_index_colours (self->map),
        256 * sizeof (guint32));
  return GST_FLOW_OK;
}

/* Only formats that have the channel are offered, so that a converter upstream picks one. */
static const char *
formats_with (SlChannel channel)
{
  if (channel == SL_CHANNEL_ALPHA)
    return "video/x-raw, format={ BGRA, RGBA, ARGB, ABGR }";
  if (channel == SL_CHANNEL_CB || channel == SL_CHANNEL_CR)
    return "video/x-raw, format={ Y42B, I420, YV12, NV12, NV21, Y444, YUY2, UYVY, I422_10LE, "
           "I420_10LE, Y444_10LE }";
  return channel == SL_CHANNEL_LUMA
      ? "ANY"
      : "video/x-raw, format={ BGRx, RGBx, xRGB, xBGR, BGRA, RGBA, ARGB, ABGR, RGB, BGR }";
}

static GstCaps *
gst_pseudo_color_transform_caps (
    GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  GstCaps *result = gst_scanline_caps_in_any_format (trans, direction, caps);

  if (direction == GST_PAD_SRC) {
    g_autoptr (GstCaps) all = result;
    g_autoptr (GstCaps) fitting = gst_caps_from_string (
        formats_with (GST_SCANLINE_READ (GST_PSEUDO_COLOR (trans), settings.channel)));

    result = gst_caps_intersect_full (all, fitting, GST_CAPS_INTERSECT_FIRST);
  }
  return gst_scanline_filter_caps (result, filter);
}

static void
forget_format (GstPseudoColor *self)
{
  g_clear_pointer (&self->map, sl_colour_map_free);
  g_clear_pointer (&self->legend, sl_legend_free);
}

static gboolean
gst_pseudo_color_set_info (GstVideoFilter *filter, GstCaps *incaps, GstVideoInfo *in_info,
    GstCaps *outcaps, GstVideoInfo *out_info)
{
  forget_format (GST_PSEUDO_COLOR (filter));
  return TRUE;
}

static gboolean
gst_pseudo_color_start (GstBaseTransform *trans)
{
  GstPseudoColor *self = GST_PSEUDO_COLOR (trans);
  g_autoptr (GError) error = NULL;

  self->has_shown = FALSE;
  if (!load_palette (self, &error))
    gst_scanline_fail (self, GST_RESOURCE_ERROR_READ, error);
  return error == NULL;
}

static gboolean
gst_pseudo_color_stop (GstBaseTransform *trans)
{
  GstPseudoColor *self = GST_PSEUDO_COLOR (trans);

  forget_format (self);
  g_clear_pointer (&self->loaded_colours, g_array_unref);
  g_clear_pointer (&self->loaded_location, g_free);
  return TRUE;
}

static void
gst_pseudo_color_class_init (GstPseudoColorClass *klass)
{
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Pseudocolour",
      "Filter/Effect/Video", "Shows one channel in the colours of a palette", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (
      klass, GST_PAD_SINK, GST_VIDEO_CAPS_MAKE (GST_SCANLINE_IMAGE_FORMATS));
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, GST_VIDEO_CAPS_MAKE ("{ BGRx, RGB, RGB8P }"));

  GST_SCANLINE_BIND (klass, GstPseudoColor, settings.palette,
      g_param_spec_enum ("palette", "Palette", "The colours, unless a file gives them",
          gst_pseudo_color_palette_get_type (), SL_PALETTE_TURBO, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstPseudoColor, location,
      g_param_spec_string ("palette-location", "Palette location",
          "A GIMP .gpl, an ImageJ .lut, or a text table of R G B rows", NULL, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstPseudoColor, settings.channel,
      g_param_spec_enum ("channel", "Channel", "What is shown",
          gst_pseudo_color_channel_get_type (), SL_CHANNEL_LUMA, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstPseudoColor, settings.min,
      g_param_spec_int ("min", "Minimum", "The code that gets the first colour", 0, G_MAXUINT16, 0,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstPseudoColor, settings.max,
      g_param_spec_int ("max", "Maximum",
          "The code that gets the last colour (-1 = the format's highest)", -1, G_MAXUINT16, -1,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstPseudoColor, settings.auto_range,
      g_param_spec_boolean ("auto-range", "Automatic range", "Take min and max from each frame",
          FALSE, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstPseudoColor, settings.invert,
      g_param_spec_boolean ("invert", "Invert", "Run through the palette backwards", FALSE,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstPseudoColor, settings.legend,
      g_param_spec_boolean ("legend", "Legend", "Draw a colour bar with its values", FALSE,
          GST_SCANLINE_PARAM_CONTROLLABLE));

  trans_class->transform_caps = gst_pseudo_color_transform_caps;
  trans_class->transform_meta = gst_scanline_keeps_meta;
  trans_class->start = gst_pseudo_color_start;
  trans_class->stop = gst_pseudo_color_stop;
  GST_VIDEO_FILTER_CLASS (klass)->set_info = gst_pseudo_color_set_info;
  GST_VIDEO_FILTER_CLASS (klass)->transform_frame = gst_pseudo_color_transform_frame;
}

static void
gst_pseudo_color_init (GstPseudoColor *self)
{
  gst_scanline_set_defaults (self);
  gst_scanline_init_filter (GST_BASE_TRANSFORM (self));
}
