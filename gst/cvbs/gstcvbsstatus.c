/* cvbsdec's signal status, with the messages and warnings that report it. */
#include "cvbs/gstcvbsstatus.h"

#include "common/gstscanlinebus.h"
#include "common/gstscanlineplugin.h"
#include "composite/decoder/chroma.h"
#include "composite/signal/burst.h"

/* Returns whether the new status needs a message. A change of levels or counts alone does not. */
static gboolean
update (GstCvbsStatus *self, const SlFrameInfo *frame)
{
  const GstCvbsStatus before = *self;

  self->is_known = TRUE;
  self->was_unlocked = !frame->is_locked;
  self->has_hsync = frame->lost_fields < frame->n_fields;
  self->dropouts += frame->levels.dropouts;
  self->lost_fields += frame->lost_fields;
  if (self->has_hsync) {
    self->standard = frame->standard;
    self->mode = frame->mode;
    self->levels = frame->levels;
    /* Hysteresis keeps a burst near the threshold from posting a message for every frame. */
    self->has_colour =
        frame->levels.burst > (before.has_colour ? SL_BURST_ABSENT_IRE : SL_BURST_PRESENT_IRE);
  }
  return !before.is_known || self->has_hsync != before.has_hsync ||
      self->standard != before.standard || self->mode != before.mode ||
      self->has_colour != before.has_colour ||
      self->levels.is_inverted != before.levels.is_inverted;
}

GstStructure *
gst_cvbs_status_to_structure (const GstCvbsStatus *self)
{
  GstStructure *s =
      gst_structure_new ("cvbsdec", "locked", G_TYPE_BOOLEAN, self->has_hsync, "dropouts",
          G_TYPE_UINT64, self->dropouts, "lost-fields", G_TYPE_UINT64, self->lost_fields, NULL);

  if (self->has_hsync)
    gst_structure_set (s, "standard", G_TYPE_STRING, self->standard->name, "scan", G_TYPE_STRING,
        sl_scan_mode_name (self->mode), "colour", G_TYPE_BOOLEAN, self->has_colour, "inverted",
        G_TYPE_BOOLEAN, self->levels.is_inverted, "snr", G_TYPE_DOUBLE,
        sl_field_levels_snr (&self->levels), "sync-level", G_TYPE_DOUBLE, self->levels.sync,
        "burst-level", G_TYPE_DOUBLE, 2 * self->levels.burst, NULL);
  return s;
}

void
gst_cvbs_status_report (GstCvbsStatus *self, GstCvbsInput *input, const SlFrameInfo *frame)
{
  GstElement *element = GST_ELEMENT (input);
  const GstClockTime time = gst_cvbs_input_time (input, frame->start_ns);

  GST_OBJECT_LOCK (element);
  const GstCvbsStatus before = *self;
  const gboolean changed = update (self, frame);
  const GstCvbsStatus now = *self;
  GST_OBJECT_UNLOCK (element);

  if (now.was_unlocked && !before.was_unlocked && !input->has_fields)
    GST_ELEMENT_WARNING (element, STREAM, DECODE,
        ("No sync at %" GST_TIME_FORMAT ". If there should be a picture here, check that the "
         "samples are %s at %d a second.",
            GST_TIME_ARGS (time), sl_sample_format_name (input->samples.format),
            input->samples.rate),
        (NULL));
  if (now.standard != before.standard && !sl_chroma_demod (now.standard->system)->demodulate)
    GST_ELEMENT_WARNING (element, STREAM, CODEC_NOT_FOUND,
        ("This is a %s signal. Its colour cannot be decoded, so the picture is monochrome.",
            now.standard->description),
        (NULL));
  if (changed) {
    GstStructure *s = gst_cvbs_status_to_structure (&now);

    gst_structure_set (s, "timestamp", G_TYPE_UINT64, time, NULL);
    gst_scanline_post (element, s);
  }
}
