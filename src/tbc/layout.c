/* Works out the format of a .tbc file, from its sidecar or from its first field. */
#include "tbc/layout.h"

#include <math.h>
#include <string.h>

/* Where standards share a field size, a file is taken to be the one listed first. */
static const struct {
  SlStandardId id;
  const char *name;
} systems[] = {
  { SL_STANDARD_NTSC, "NTSC" },
  { SL_STANDARD_PAL, "PAL" },
  { SL_STANDARD_PAL_M, "PAL-M" },
  { SL_STANDARD_NTSC_J, "NTSC" },
  { SL_STANDARD_SECAM, "PAL" },
};

/* In codes: the minimum range from black to white, and also the minimum sync depth. */
#define MIN_SPAN 1000

/* NTSC is taken for NTSC-J if its setup is under this fraction of the range from black to white. */
#define MAX_NTSC_J_SETUP 0.03

/* The measured levels count as the usual ones if their range is within this fraction. */
#define SPAN_TOLERANCE 0.1
#define MIN_MODULATION 0.5

/* With the right line width, every picture line is low in the two tip windows and high after
 * them. */
static const SlLineWindow early_tip_window = { 0.7, 1.7 };
static const SlLineWindow late_tip_window = { 3, 4 };
static const SlLineWindow after_sync_window = { 5.2, 6.3 };
static const SlLineWindow back_porch_window = { 8.4, 9 };

const char *
sl_tbc_system_name (const SlStandard *standard)
{
  for (gsize i = 0; i < G_N_ELEMENTS (systems); i++) {
    if (sl_standard (systems[i].id) == standard)
      return systems[i].name;
  }
  return NULL;
}

static gboolean
take_levels (SlStoredFormat *format, const SlSidecar *sidecar)
{
  const double span = sidecar->white - sidecar->black;
  /* Older sidecars give no blanking level, and tape decoders widen their black and white levels. So
   * the usual blanking level is assumed only if white has its usual code. */
  const double blanking = sidecar->blanking > 0 ? sidecar->blanking
      : sidecar->white == format->white         ? format->blanking
                                                : 0;

  if (!(sidecar->black > 0 && span >= MIN_SPAN && sidecar->white <= 2 * G_MAXUINT16))
    return FALSE;
  if (format->standard == sl_standard (SL_STANDARD_NTSC) &&
      fabs (sidecar->black - blanking) < MAX_NTSC_J_SETUP * span)
    format->standard = sl_standard (SL_STANDARD_NTSC_J);

  const double setup = format->standard->black_ire;

  format->white = (int) lround (sidecar->white);
  format->blanking = (int) lround (sidecar->black - span * setup / (SL_WHITE_IRE - setup));
  return TRUE;
}

gboolean
sl_tbc_format_from_sidecar (SlStoredFormat *format, const SlSidecar *sidecar, GError **error)
{
  if (sidecar->width == 0 || sidecar->height == 0) {
    g_set_error (error, SL_TBC_ERROR, 0, "It does not give the fields' width and height.");
    return FALSE;
  }
  for (gsize i = 0; i < G_N_ELEMENTS (systems); i++) {
    *format = sl_stored_format (sl_standard (systems[i].id), SL_INTERLACED);
    if (sidecar->width != format->standard->line_samples ||
        sidecar->height != sl_stored_height (format))
      continue;
    if (take_levels (format, sidecar))
      return TRUE;
    g_set_error (error, SL_TBC_ERROR, 0,
        "Its black and white levels are missing or unusable: %g and %g.", sidecar->black,
        sidecar->white);
    return FALSE;
  }
  g_set_error (error, SL_TBC_ERROR, 0,
      "Its fields are %gx%g, not 910x263 (NTSC), 1135x313 (PAL) or 909x263 (PAL-M).",
      sidecar->width, sidecar->height);
  return FALSE;
}

gboolean
sl_tbc_format_from_field (SlStoredFormat *format, const guint8 *head, gsize size)
{
  for (gsize i = 0; i < G_N_ELEMENTS (systems); i++) {
    double porches = 0, depths = 0;
    int n_synced = 0;

    *format = sl_stored_format (sl_standard (systems[i].id), SL_INTERLACED);

    const SlScan *scan = format->standard->scan;

    for (int row = 0; row < sl_scan_field_rows (scan) && size >= sl_stored_plane_size (format);
         row++) {
      const int line = scan->first_picture_line + row;
      const double porch = sl_stored_level (format, head, line, back_porch_window);
      const double tip = MAX (sl_stored_level (format, head, line, early_tip_window),
          sl_stored_level (format, head, line, late_tip_window));

      if (porch - tip > MIN_SPAN &&
          sl_stored_level (format, head, line, after_sync_window) > (porch + tip) / 2) {
        porches += porch;
        depths += porch - tip;
        n_synced++;
      }
    }
    if (n_synced > scan->height / 3) {
      format->blanking = (int) lround (porches / n_synced);
      format->white = (int) lround (
          (porches + depths * SL_WHITE_IRE / format->standard->nominal.sync_ire) / n_synced);
      return TRUE;
    }
  }
  return FALSE;
}

void
sl_tbc_format_allow_for_headroom (SlStoredFormat *format, const SlStoredFormat *seen)
{
  const SlStoredFormat usual = sl_stored_format (format->standard, format->mode);
  const double span = usual.white - usual.blanking;

  if (fabs ((seen->white - seen->blanking) / span - 1) < SPAN_TOLERANCE)
    format->modulation = CLAMP (span / (format->white - format->blanking), MIN_MODULATION, 1);
}

int
sl_tbc_parity_of_field (const SlStoredFormat *format, const guint8 *field)
{
  const SlScan *scan = format->standard->scan;
  /* The window lies in a first field's last broad pulse. A second field is stored from half a line
   * later, so its broad pulses have ended by then. */
  const int last_broad = scan->first_broad + scan->vertical_pulses - 1;
  const double us = last_broad % 2 * 0.5e6 / sl_scan_line_rate (scan);
  const double slice = format->blanking -
      (format->white - format->blanking) * format->standard->nominal.sync_ire / 2 / SL_WHITE_IRE;

  return sl_stored_level (format, field, last_broad / 2, (SlLineWindow){ us + 8, us + 24 }) > slice;
}
