/* What spottrack says when its results may not mean what they seem to. */
#include "track/gstspotwarnings.h"

#include <math.h>

#include "common/gstscanlineutils.h"

#define WARN_OF_SETTINGS(...) \
  GST_ELEMENT_WARNING (element, LIBRARY, SETTINGS, (__VA_ARGS__), (NULL))
#define WARN_OF_STREAM(...) GST_ELEMENT_WARNING (element, STREAM, FAILED, (__VA_ARGS__), (NULL))

/* Seconds. A video that is this much shorter than its trial was only rounded so. */
#define TRIAL_TOLERANCE 0.1

void
gst_spot_warn_of_calibration (
    GstElement *element, const GstSpotProperties *properties, const SlReport *report)
{
  const GArray *corners = properties->arena_corners;
  const char *unit = properties->unit;

  if (corners && sl_corners_are_mirrored ((const double *) corners->data))
    WARN_OF_SETTINGS ("arena-corners go anticlockwise. Unless the picture is mirrored, their order "
                      "is top left, top right, bottom right, bottom left.");
  if (!corners && !properties->has_scale_x && !properties->has_scale_y &&
      !sl_arena_has_size (sl_report_arena (report, 0)) && unit && !g_str_equal (unit, "px"))
    WARN_OF_SETTINGS ("With no scale-x or scale-y, what is labelled \"%s\" is in pixels.", unit);
}

void
gst_spot_warn_of_times (GstElement *element, const SlTimeline *timeline, const SlReport *report)
{
  const SlReportSettings *settings = sl_report_settings (report);
  const double trial_time = sl_report_trial_time (report);

  if (timeline->n_missing > 0)
    WARN_OF_STREAM ("Frames are missing: %" G_GUINT64_FORMAT
                    " by the timestamps. Durations include "
                    "them, and paths go straight across short gaps.",
        timeline->n_missing);
  if (timeline->n_out_of_order > 0)
    WARN_OF_STREAM ("Timestamps stood still or went back at %" G_GUINT64_FORMAT " of the frames. "
                    "The summary, swings and bouts count time as if it had run on.",
        timeline->n_out_of_order);
  if (timeline->n_untimed > 1)
    WARN_OF_STREAM ("The video has no timestamps and no frame rate, so no time or speed can be "
                    "measured. Give the source a framerate in its caps.");
  if (isnan (trial_time))
    WARN_OF_SETTINGS ("The video ended before trial-start, so nothing was measured.");
  else if (trial_time < settings->trial_duration - TRIAL_TOLERANCE)
    WARN_OF_SETTINGS (
        "The video ended %.1f s into a trial of %g s.", trial_time, settings->trial_duration);
}

static void
warn_of_incidents (GstElement *element, SlIncidents incidents, const char *what, const char *advice)
{
  if (incidents.count > 0)
    WARN_OF_STREAM ("Target %d %s at %.2f s (%u such rows in all). %s", incidents.first_target,
        what, incidents.first_time, incidents.count, advice);
}

void
gst_spot_warn_of_doubts (GstElement *element, SlTrackerDoubts doubts)
{
  warn_of_incidents (element, doubts.identities[SL_IDENTITY_NEW], "changed to another thing",
      "Its earlier positions may not be the animal's: check them with overlay=true.");
  warn_of_incidents (element, doubts.identities[SL_IDENTITY_CORRECTED],
      "was put back on its own animal",
      "Since their last contact, it and another had each other's numbers. The identity column "
      "marks each case.");
  warn_of_incidents (element, doubts.identities[SL_IDENTITY_UNSURE],
      "could not be told from an animal that it had overlapped",
      "The two may have exchanged numbers. The identity column marks each case.");
  warn_of_incidents (element, doubts.escapes, "turned up far from its shelter",
      "It may have been lost, and not hidden.");
  if (doubts.census.n_unseen > 0)
    WARN_OF_STREAM (
        "%d of the targets were never found. Check polarity. An animal that never stirs "
        "needs a background-location.",
        doubts.census.n_unseen);
  if (doubts.census.n_unmoved > 0)
    WARN_OF_STREAM ("%d of the targets never moved a body's length, and may not be animals. Check "
                    "them with overlay=true.",
        doubts.census.n_unmoved);
  if (doubts.census.n_crowded > 0)
    WARN_OF_STREAM (
        "In %d of the arenas, something besides the targets moved like an animal. If it "
        "is one, raise targets. If it is a reflection, mask it.",
        doubts.census.n_crowded);
}
