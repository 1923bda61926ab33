/* edgefilter: gradient, compass, Laplacian and other mask operators on luma.
 *
 *   gst-launch-1.0 videotestsrc ! edgefilter operator=sobel ! videoconvert ! autovideosink
 */
#include <gst/video/gstvideofilter.h>

#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlinevideo.h"
#include "edges/edge.h"

G_DECLARE_FINAL_TYPE (GstEdgeFilter, gst_edge_filter, GST, EDGE_FILTER, GstVideoFilter)

struct _GstEdgeFilter {
  GstVideoFilter parent;

  SlEdgeOperator op;
  SlDirection direction;
  double amount;
  GArray *kernel;
  SlEdgeSettings settings; /* `settings.masks` is not used. */
  guint n_threads;

  SlMasks masks; /* the last valid masks */
  gboolean has_masks;
  SlCpuLevel level;
  SlSlices *slices;
};

G_DEFINE_TYPE (GstEdgeFilter, gst_edge_filter, GST_TYPE_VIDEO_FILTER);
GST_ELEMENT_REGISTER_DEFINE (edgefilter, "edgefilter", GST_RANK_NONE, gst_edge_filter_get_type ());

GST_SCANLINE_DEFINE_ENUM (gst_edge_operator_get_type, "GstEdgeFilterOperator",
    { SL_EDGE_PREWITT, "Prewitt's gradient magnitude", "prewitt" },
    { SL_EDGE_SOBEL, "Sobel's gradient magnitude", "sobel" },
    { SL_EDGE_PREWITT_COMPASS, "Prewitt's compass mask", "prewitt-compass" },
    { SL_EDGE_KIRSCH, "Kirsch's compass mask", "kirsch" },
    { SL_EDGE_ROBINSON, "Robinson's compass mask", "robinson" },
    { SL_EDGE_LAPLACIAN, "The Laplacian over eight neighbours", "laplacian" },
    { SL_EDGE_LAPLACIAN4, "The Laplacian over four neighbours", "laplacian4" },
    { SL_EDGE_SHARPEN, "The picture plus its Laplacian", "sharpen" },
    { SL_EDGE_SHIFT_DIFFERENCE, "Each pixel less the one behind it", "shift-difference" },
    { SL_EDGE_LINE, "Thin lines across the direction", "line" },
    { SL_EDGE_BOX, "The mean of nine pixels", "box" },
    { SL_EDGE_CUSTOM, "The kernel property's mask", "custom" })

GST_SCANLINE_DEFINE_ENUM (gst_edge_direction_get_type, "GstEdgeFilterDirection",
    { SL_NORTH, "Up", "north" }, { SL_NORTH_EAST, "Up and right", "north-east" },
    { SL_EAST, "Right", "east" }, { SL_SOUTH_EAST, "Down and right", "south-east" },
    { SL_SOUTH, "Down", "south" }, { SL_SOUTH_WEST, "Down and left", "south-west" },
    { SL_WEST, "Left", "west" }, { SL_NORTH_WEST, "Up and left", "north-west" },
    { SL_ALL_DIRECTIONS, "The greatest of all eight", "max" })

GST_SCANLINE_DEFINE_ENUM (gst_edge_negative_get_type, "GstEdgeFilterNegative",
    { SL_NEGATIVE_CLAMP, "Becomes zero", "clamp" }, { SL_NEGATIVE_ABS, "Loses its sign", "abs" },
    { SL_NEGATIVE_OFFSET, "Lies below mid grey, which stands for zero", "offset" })

#define NO_KERNEL \
  "operator=custom needs a kernel of 9 or 25 numbers, none beyond " G_STRINGIFY ( \
      SL_MAX_WEIGHT) ", such as kernel=\"<0,-1,0,-1,5,-1,0,-1,0>\"."

static gboolean
read_settings (GstEdgeFilter *self, SlEdgeSettings *settings)
{
  GST_SCANLINE_LOCK (self);
  *settings = self->settings;
  if (self->op == SL_EDGE_CUSTOM)
    return self->kernel &&
        sl_masks_custom (&settings->masks, (double *) self->kernel->data, self->kernel->len);
  settings->masks = sl_masks_for (self->op, self->direction, self->amount);
  return TRUE;
}

static gboolean
take_settings (GstEdgeFilter *self, SlEdgeSettings *settings)
{
  const gboolean is_good = read_settings (self, settings);

  if (!is_good && !self->has_masks) {
    GST_ELEMENT_ERROR (self, LIBRARY, SETTINGS, (NO_KERNEL), (NULL));
    return FALSE;
  }
  gst_scanline_warn_of_settings (self, is_good ? NULL : NO_KERNEL, GST_SCANLINE_KEEPS_SETTING);
  self->masks = settings->masks = is_good ? settings->masks : self->masks;
  self->has_masks = TRUE;
  return TRUE;
}

static GstFlowReturn
gst_edge_filter_transform_frame (
    GstVideoFilter *filter, GstVideoFrame *input, GstVideoFrame *output)
{
  GstEdgeFilter *self = GST_EDGE_FILTER (filter);
  const SlImage in = gst_scanline_image (input);
  SlImage out = gst_scanline_image (output);
  SlEdgeSettings settings;

  gst_scanline_sync_values (
      self, &GST_BASE_TRANSFORM (self)->segment, GST_BUFFER_PTS (input->buffer));
  if (!take_settings (self, &settings))
    return GST_FLOW_ERROR;

  /* Packed pixels have bytes that the filter does not write. */
  if (in.planes[0].step > (in.planes[0].bits + 7) / 8 ||
      (in.kind == SL_IMAGE_YUV && sl_edge_keeps_colour (&settings)))
    gst_scanline_copy_frame (output, input);
  out.interlaced = in.interlaced;
  sl_slices_set_threads (self->slices, GST_SCANLINE_READ (self, n_threads));
  sl_edge_filter (&out, &in, &settings, self->level, self->slices);
  return GST_FLOW_OK;
}

static gboolean
gst_edge_filter_start (GstBaseTransform *trans)
{
  GstEdgeFilter *self = GST_EDGE_FILTER (trans);

  self->has_masks = FALSE;
  self->level = sl_cpu_level ();
  self->slices = sl_slices_new ();
  return TRUE;
}

static gboolean
gst_edge_filter_stop (GstBaseTransform *trans)
{
  g_clear_pointer (&GST_EDGE_FILTER (trans)->slices, sl_slices_free);
  return TRUE;
}

static void
gst_edge_filter_class_init (GstEdgeFilterClass *klass)
{
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Edge filter",
      "Filter/Effect/Video", "Finds edges, sharpens or blurs with a mask", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (
      klass, GST_PAD_SINK, GST_VIDEO_CAPS_MAKE (GST_SCANLINE_IMAGE_FORMATS));
  gst_scanline_add_pad_template (
      klass, GST_PAD_SRC, GST_VIDEO_CAPS_MAKE (GST_SCANLINE_IMAGE_FORMATS));

  GST_SCANLINE_BIND (klass, GstEdgeFilter, op,
      g_param_spec_enum ("operator", "Operator", "What is computed", gst_edge_operator_get_type (),
          SL_EDGE_PREWITT, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstEdgeFilter, direction,
      g_param_spec_enum ("direction", "Direction",
          "Which way the picture gets brighter, for the operators that have one",
          gst_edge_direction_get_type (), SL_ALL_DIRECTIONS, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstEdgeFilter, amount,
      g_param_spec_double ("amount", "Amount", "How much of the Laplacian sharpen adds", 0, 100, 1,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstEdgeFilter, kernel,
      gst_scanline_param_spec_numbers (
          "kernel", "Kernel", "The custom operator's 3x3 or 5x5 weights, row by row"));
  GST_SCANLINE_BIND (klass, GstEdgeFilter, settings.negative,
      g_param_spec_enum ("negative", "Negative", "What happens to a response below zero",
          gst_edge_negative_get_type (), SL_NEGATIVE_CLAMP, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstEdgeFilter, settings.gain,
      g_param_spec_double (
          "gain", "Gain", "Scales the response", 0, 65536, 1, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstEdgeFilter, settings.threshold,
      g_param_spec_uint ("threshold", "Threshold",
          "Results from this code up become white, and the rest black (0 = off)", 0, G_MAXUINT16, 0,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstEdgeFilter, n_threads, gst_scanline_param_spec_n_threads ());

  GST_BASE_TRANSFORM_CLASS (klass)->transform_meta = gst_scanline_keeps_meta;
  GST_BASE_TRANSFORM_CLASS (klass)->start = gst_edge_filter_start;
  GST_BASE_TRANSFORM_CLASS (klass)->stop = gst_edge_filter_stop;
  GST_VIDEO_FILTER_CLASS (klass)->transform_frame = gst_edge_filter_transform_frame;
}

static void
gst_edge_filter_init (GstEdgeFilter *self)
{
  gst_scanline_set_defaults (self);
  gst_scanline_init_filter (GST_BASE_TRANSFORM (self));
}
