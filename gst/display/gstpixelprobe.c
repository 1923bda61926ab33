/* pixelprobe: reads a picture's bands under a cursor and in a rectangle.
 *
 *   gst-launch-1.0 videotestsrc ! pixelprobe roi="<200,160,80,60>" ! videoconvert ! autovideosink
 */
#include <gst/video/navigation.h>
#include <math.h>
#include <scanline/bands.h>

#include "common/gstscanlineelements.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "display/gstbandfilter.h"
#include "draw/bands/readout.h"

/* An arrow key moves the cursor this many pixels while Shift is down. */
#define LONG_STEP 10

#define LEFT_BUTTON 1

G_DECLARE_FINAL_TYPE (GstPixelProbe, gst_pixel_probe, GST, PIXEL_PROBE, GstBandFilter)

struct _GstPixelProbe {
  GstBandFilter parent;

  int x, y;
  GArray *roi;
  gboolean overlay, post_messages;

  gboolean was_roi_invalid;
  SlHistogram *scratch;

  /* Under the object lock. */
  int size[2]; /* of the picture, or 0 */
  gboolean is_dragging;
  int anchor[2];
};

G_DEFINE_TYPE (GstPixelProbe, gst_pixel_probe, GST_TYPE_BAND_FILTER);
GST_ELEMENT_REGISTER_DEFINE (pixelprobe, "pixelprobe", GST_RANK_NONE, gst_pixel_probe_get_type ());

#define PARENT GST_BASE_TRANSFORM_CLASS (gst_pixel_probe_parent_class)

/* The caller holds the object lock. */
static void
find_cursor (const GstPixelProbe *self, int at[2])
{
  at[0] = self->x < 0 ? self->size[0] / 2 : MIN (self->x, self->size[0] - 1);
  at[1] = self->y < 0 ? self->size[1] / 2 : MIN (self->y, self->size[1] - 1);
}

static void
set_histogram (GstStructure *s, const char *name, const guint32 *bins)
{
  GValue list = G_VALUE_INIT, item = G_VALUE_INIT;

  gst_value_array_init (&list, SL_SUMMARY_BINS);
  g_value_init (&item, G_TYPE_UINT);
  for (int i = 0; i < SL_SUMMARY_BINS; i++) {
    g_value_set_uint (&item, bins[i]);
    gst_value_array_append_value (&list, &item);
  }
  gst_structure_take_value (s, name, &list);
}

static GstStructure *
describe (const SlReading *reading, gboolean is_dragging)
{
  const SlRect *area = &reading->area;
  GstStructure *s = gst_structure_new (
      SCANLINE_BAND_READING, "x", G_TYPE_INT, reading->x, "y", G_TYPE_INT, reading->y, NULL);

  if (area->width > 0)
    gst_structure_set (s, "roi-x", G_TYPE_INT, area->x, "roi-y", G_TYPE_INT, area->y, "roi-width",
        G_TYPE_INT, area->width, "roi-height", G_TYPE_INT, area->height, "dragging", G_TYPE_BOOLEAN,
        is_dragging, NULL);
  for (int band = 0; band < reading->n_bands; band++) {
    const char *name = reading->n_bands == 1 ? "grey" : sl_band_names[band];
    const SlBandSummary *summary = &reading->summaries[band];

    gst_structure_set (s, name, G_TYPE_INT, reading->values[band], NULL);
    if (area->width > 0) {
      gst_structure_set (s, gst_scanline_intern_name ("%s-mean", name), G_TYPE_DOUBLE,
          summary->mean, gst_scanline_intern_name ("%s-deviation", name), G_TYPE_DOUBLE,
          summary->deviation, NULL);
      set_histogram (s, gst_scanline_intern_name ("%s-histogram", name), summary->bins);
    }
  }
  return s;
}

static GstFlowReturn
gst_pixel_probe_render (GstBandFilter *filter, const GstBandFrame *frame)
{
  GstPixelProbe *self = GST_PIXEL_PROBE (filter);
  const SlBands *bands = &frame->original;
  int at[2];

  GST_OBJECT_LOCK (self);
  self->size[0] = bands->width;
  self->size[1] = bands->height;
  find_cursor (self, at);
  SlReading reading = { at[0], at[1], bands->image.n_planes,
    .area = sl_bands_rectangle (bands, self->roi) };
  const gboolean is_dragging = self->is_dragging,
                 is_roi_invalid = self->roi && reading.area.width == 0;
  GST_OBJECT_UNLOCK (self);

  if (is_roi_invalid && !self->was_roi_invalid)
    gst_band_filter_warn_of_roi (filter, "roi", bands);
  self->was_roi_invalid = is_roi_invalid;

  for (int band = 0; band < reading.n_bands; band++) {
    guint16 value;

    sl_bands_read (bands, band, &value, reading.x, reading.y, 1);
    reading.values[band] = value;
    if (reading.area.width > 0)
      reading.summaries[band] = sl_bands_summarize (bands, band, reading.area, self->scratch);
  }
  sl_screen_show (&frame->out, &frame->picture);
  if (GST_SCANLINE_READ (self, overlay))
    sl_readout_draw (&frame->out, &reading);
  if (GST_SCANLINE_READ (self, post_messages))
    gst_band_filter_post (filter, frame, describe (&reading, is_dragging));
  return GST_FLOW_OK;
}

static void
move_cursor (GstPixelProbe *self, const double to[2], int at[2])
{
  GST_OBJECT_LOCK (self);
  for (int i = 0; i < 2; i++)
    at[i] = (int) fmax (fmin (floor (to[i]), self->size[i] - 1), 0);
  GST_OBJECT_UNLOCK (self);
  g_object_set (self, "x", at[0], "y", at[1], NULL);
}

static void
follow_key (GstPixelProbe *self, GstEvent *event)
{
  static const char *const arrows[] = { "Left", "Right", "Up", "Down" };
  GstNavigationModifierType modifiers = 0;
  const char *key = NULL;
  int at[2];

  gst_navigation_event_parse_key_event (event, &key);
  gst_navigation_event_parse_modifier_state (event, &modifiers);
  GST_OBJECT_LOCK (self);
  find_cursor (self, at);
  GST_OBJECT_UNLOCK (self);

  for (int i = 0; i < 4; i++) {
    double to[2] = { at[0], at[1] };

    to[i / 2] +=
        (i % 2 ? 1 : -1) * (modifiers & GST_NAVIGATION_MODIFIER_SHIFT_MASK ? LONG_STEP : 1);
    if (g_strcmp0 (key, arrows[i]) == 0)
      move_cursor (self, to, at);
  }
}

/* A click moves the cursor and clears the rectangle. A drag makes a rectangle that includes both
 * end points. */
static void
follow_mouse (GstPixelProbe *self, GstEvent *event, GstNavigationEventType type)
{
  const gboolean is_press = type == GST_NAVIGATION_EVENT_MOUSE_BUTTON_PRESS;
  int button = LEFT_BUTTON, at[2];
  double to[2];

  if (type != GST_NAVIGATION_EVENT_MOUSE_MOVE)
    gst_navigation_event_parse_mouse_button_event (event, &button, NULL, NULL);
  if (button != LEFT_BUTTON || !gst_navigation_event_get_coordinates (event, &to[0], &to[1]) ||
      !(is_press || GST_SCANLINE_READ (self, is_dragging)))
    return;
  move_cursor (self, to, at);

  GST_OBJECT_LOCK (self);
  for (int i = 0; i < 2 && is_press; i++)
    self->anchor[i] = at[i];
  self->is_dragging = TRUE;
  const double roi[] = { MIN (at[0], self->anchor[0]), MIN (at[1], self->anchor[1]),
    ABS (at[0] - self->anchor[0]) + 1, ABS (at[1] - self->anchor[1]) + 1 };
  GST_OBJECT_UNLOCK (self);

  gst_scanline_set_numbers (self, "roi", roi, roi[2] * roi[3] > 1 ? 4 : 0);

  /* The flag changes last, so that no message reports an earlier rectangle as the finished one. */
  GST_SCANLINE_LOCK (self);
  self->is_dragging = type != GST_NAVIGATION_EVENT_MOUSE_BUTTON_RELEASE;
}

static gboolean
gst_pixel_probe_src_event (GstBaseTransform *trans, GstEvent *event)
{
  GstPixelProbe *self = GST_PIXEL_PROBE (trans);
  const GstNavigationEventType type =
      GST_EVENT_TYPE (event) == GST_EVENT_NAVIGATION && GST_SCANLINE_READ (self, size[0]) > 0
      ? gst_navigation_event_get_type (event)
      : GST_NAVIGATION_EVENT_INVALID;

  if (type == GST_NAVIGATION_EVENT_KEY_PRESS)
    follow_key (self, event);
  if (type == GST_NAVIGATION_EVENT_MOUSE_BUTTON_PRESS || type == GST_NAVIGATION_EVENT_MOUSE_MOVE ||
      type == GST_NAVIGATION_EVENT_MOUSE_BUTTON_RELEASE)
    follow_mouse (self, event, type);
  return PARENT->src_event (trans, event);
}

static gboolean
gst_pixel_probe_start (GstBaseTransform *trans)
{
  GST_PIXEL_PROBE (trans)->scratch = g_new (SlHistogram, 1);
  return PARENT->start (trans);
}

static gboolean
gst_pixel_probe_stop (GstBaseTransform *trans)
{
  g_clear_pointer (&GST_PIXEL_PROBE (trans)->scratch, g_free);
  return PARENT->stop (trans);
}

static void
gst_pixel_probe_class_init (GstPixelProbeClass *klass)
{
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Pixel probe",
      "Filter/Analyzer/Video", "Reads a picture's bands under a cursor and in a rectangle",
      GST_SCANLINE_AUTHOR);
  gst_band_filter_add_pad_templates (klass, "BGRx");

  GST_SCANLINE_BIND (klass, GstPixelProbe, x,
      g_param_spec_int ("x", "X", "The cursor's column (-1 = the middle)", -1, G_MAXINT, -1,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstPixelProbe, y,
      g_param_spec_int ("y", "Y", "The cursor's row (-1 = the middle)", -1, G_MAXINT, -1,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstPixelProbe, roi,
      gst_scanline_param_spec_numbers ("roi", "Region of interest",
          "The rectangle to measure: x, y, width and height, in pixels"));
  GST_SCANLINE_BIND (klass, GstPixelProbe, overlay,
      g_param_spec_boolean ("overlay", "Overlay", "Draw the cursor, the rectangle and the readings",
          TRUE, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstPixelProbe, post_messages, gst_scanline_param_spec_post_messages ());

  GST_BASE_TRANSFORM_CLASS (klass)->start = gst_pixel_probe_start;
  GST_BASE_TRANSFORM_CLASS (klass)->stop = gst_pixel_probe_stop;
  GST_BASE_TRANSFORM_CLASS (klass)->src_event = gst_pixel_probe_src_event;
  GST_BAND_FILTER_CLASS (klass)->render = gst_pixel_probe_render;
}

static void
gst_pixel_probe_init (GstPixelProbe *self)
{
  gst_scanline_set_defaults (self);
}
