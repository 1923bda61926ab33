/* What cvbsdec tells of its signal. */
#include "cvbs/gstcvbsstatus.h"

#include <math.h>

#include "composite/burst.h"

/* 80 dB, which keeps a noiseless signal's figure finite. */
#define LEAST_NOISE_IRE 0.01

gboolean
gst_cvbs_status_update (GstCvbsStatus *self, const SlFrameInfo *frame)
{
  const GstCvbsStatus before = *self;

  self->is_known = TRUE;
  self->locked = frame->lost_fields < frame->n_fields;
  self->dropouts += frame->levels.dropouts;
  self->lost_fields += frame->lost_fields;
  if (self->locked) {
    self->standard = frame->standard;
    self->mode = frame->mode;
    self->levels = frame->levels;
    /* Two thresholds, so that a burst near one does not post a message for every frame. */
    self->has_colour =
        frame->levels.burst > (before.has_colour ? SL_BURST_ABSENT_IRE : SL_BURST_PRESENT_IRE);
  }
  return !before.is_known || self->locked != before.locked || self->standard != before.standard ||
      self->mode != before.mode || self->has_colour != before.has_colour ||
      self->levels.is_inverted != before.levels.is_inverted;
}

GstStructure *
gst_cvbs_status_to_structure (const GstCvbsStatus *self)
{
  GstStructure *s =
      gst_structure_new ("cvbsdec", "locked", G_TYPE_BOOLEAN, self->locked, "dropouts",
          G_TYPE_UINT64, self->dropouts, "lost-fields", G_TYPE_UINT64, self->lost_fields, NULL);

  if (self->locked)
    gst_structure_set (s, "standard", G_TYPE_STRING, self->standard->name, "scan", G_TYPE_STRING,
        self->mode == SL_PROGRESSIVE ? "progressive" : "interlaced", "colour", G_TYPE_BOOLEAN,
        self->has_colour, "inverted", G_TYPE_BOOLEAN, self->levels.is_inverted, "snr",
        G_TYPE_DOUBLE, 20 * log10 (SL_WHITE_IRE / MAX (self->levels.noise, LEAST_NOISE_IRE)),
        "sync-level", G_TYPE_DOUBLE, self->levels.sync, "burst-level", G_TYPE_DOUBLE,
        2 * self->levels.burst, NULL);
  return s;
}
