/* Posts spottrack's warnings about results that may be misleading. */
#include "track/gstspotwarnings.h"

#include <math.h>

#include "common/gstscanlineplugin.h"

#define WARN_OF_SETTINGS(...) \
  GST_ELEMENT_WARNING (element, LIBRARY, SETTINGS, (__VA_ARGS__), (NULL))
#define WARN_OF_STREAM(...) GST_ELEMENT_WARNING (element, STREAM, FAILED, (__VA_ARGS__), (NULL))

/* A video may be this many seconds shorter than its trial, through rounding, with no warning. */
#define TRIAL_TOLERANCE 0.1

/* A video has ended early only if it misses both of these limits, since a stated duration may be an
 * estimate, or that of a longer sound track. */
#define MIN_PLAYED_SHARE 0.95
#define MAX_UNPLAYED_SECONDS 1

/* An arena's corner may lie outside the picture by this share of the picture's size. */
#define MAX_OVERHANG 0.2

#define MAX_LOST_FRACTION 0.1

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
gst_spot_warn_of_layout (GstElement *element, const GstSpotProperties *properties,
    const SlReport *report, int width, int height)
{
  const GArray *corners = properties->arena_corners, *zones = sl_report_settings (report)->zones;

  for (guint i = 0; corners && i < corners->len; i++) {
    if (fabs (g_array_index (corners, double, i) / (i % 2 ? height : width) - 0.5) >
        0.5 + MAX_OVERHANG) {
      WARN_OF_SETTINGS ("arena-corners reach far outside the %dx%d video. If they were read from a "
                        "picture of another size, every length is wrong.",
          width, height);
      break;
    }
  }
  for (guint i = 0; i < zones->len; i++) {
    const SlZone *zone = &g_array_index (zones, SlZone, i);
    const SlBounds bounds = sl_zone_bounds (zone);

    if (!zone->is_shelter &&
        (bounds.left >= width || bounds.top >= height || bounds.right < 0 || bounds.bottom < 0)) {
      WARN_OF_SETTINGS ("The zone %s is outside the %dx%d video. Were the zones drawn on a picture "
                        "of another size?",
          zone->name, width, height);
      break;
    }
  }
}

void
gst_spot_warn_of_early_end (GstBaseTransform *trans, const SlTimeline *timeline)
{
  GstElement *element = GST_ELEMENT (trans);
  const double end = timeline->time - timeline->offset;
  gint64 duration;

  if (!timeline->has_started || trans->segment.rate < 0 ||
      trans->segment.format != GST_FORMAT_TIME ||
      !gst_pad_peer_query_duration (trans->sinkpad, GST_FORMAT_TIME, &duration) || duration <= 0)
    return;

  /* A seek may have set an earlier stop. An unset stop is the largest guint64, so MIN ignores
   * it. */
  const double stated =
      (double) MIN ((guint64) duration,
          gst_segment_to_stream_time (&trans->segment, GST_FORMAT_TIME, trans->segment.stop)) /
      GST_SECOND;

  if (end + 2 * sl_timeline_usual_interval (timeline) <
      MIN (MIN_PLAYED_SHARE * stated, stated - MAX_UNPLAYED_SECONDS))
    WARN_OF_STREAM (
        "The video ended at %.1f s, but is said to last %.1f s. The file may be cut short.", end,
        stated);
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

/* A target that is alone in its arena is listed by the arena's name, which the user knows. */
static void
name_target (GString *names, const SlReport *report, int number)
{
  const SlArena *arena = sl_report_arena (report, number);

  g_string_append (names, names->len ? ", " : "");
  if (arena->zone && arena->n_targets == 1)
    g_string_append (names, arena->zone->name);
  else
    g_string_append_printf (names, "target %d", number);
}

static void
warn_of_targets (GstElement *element, const SlTracker *tracker, const SlReport *report)
{
  static const char *const words[][2] = {
    [SL_STANDING_GOOD] = { "Lost for over a tenth of the time",
        "Totals leave that time out, and so do distance and contact." },
    [SL_STANDING_UNSEEN] = { "Never found",
        "Check polarity. An animal that never stirs needs a background-location." },
    [SL_STANDING_UNMOVED] = { "Never moved a body's length",
        "It may not be an animal: check with overlay=true." },
    [SL_STANDING_CROWDED] = { "Something else moved like an animal beside",
        "If it is one, raise targets. If it is a reflection, mask it." },
  };

  for (SlStanding kind = 0; kind < G_N_ELEMENTS (words); kind++) {
    g_autoptr (GString) names = g_string_new (NULL);

    for (int i = 0; i < sl_report_count_targets (report); i++) {
      const SlStanding standing = sl_tracker_standing (tracker, i);

      if (kind == SL_STANDING_GOOD ? standing != SL_STANDING_UNSEEN &&
                  sl_report_lost_fraction (report, i) > MAX_LOST_FRACTION
                                   : standing == kind)
        name_target (names, report, i);
    }
    if (names->len > 0)
      WARN_OF_STREAM ("%s: %s. %s", words[kind][0], names->str, words[kind][1]);
  }
}

void
gst_spot_warn_of_tracking (GstElement *element, const SlTracker *tracker, const SlReport *report)
{
  const SlTrackerWarnings warnings = sl_tracker_warnings (tracker);

  warn_of_incidents (element, warnings.identities[SL_IDENTITY_NEW], "changed to another thing",
      "Its earlier positions may not be the animal's: check them with overlay=true.");
  warn_of_incidents (element, warnings.identities[SL_IDENTITY_CORRECTED],
      "was put back on its own animal",
      "Since their last contact, it and another had each other's numbers. The identity column "
      "marks each case.");
  warn_of_incidents (element, warnings.identities[SL_IDENTITY_UNSURE],
      "could not be told from an animal that it had overlapped",
      "The two may have exchanged numbers. The identity column marks each case.");
  warn_of_incidents (element, warnings.escapes, "turned up far from its shelter",
      "It may have been lost, and not hidden.");
  warn_of_targets (element, tracker, report);
}
