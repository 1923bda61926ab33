/* Draws the composite scope's views: waveform, raster, vectorscope and spectrum. */
#pragma once

#include "draw/canvas.h"
#include "resample/polyphase.h"
#include "scope/meter.h"
#include "scope/phosphor.h"
#include "scope/response.h"

#define SL_SCOPE_WIDTH 960
#define SL_SCOPE_HEIGHT 720

/* The "tube" is the part of the screen that shows the trace. */
#define SL_TUBE_LEFT 56
#define SL_TUBE_TOP 36
#define SL_TUBE_WIDTH 880
#define SL_TUBE_HEIGHT 626

#define SL_SCOPE_LABEL_COLOUR 0xb8b09c
#define SL_SCOPE_RULE_COLOUR 0xe0a050

typedef struct {
  const SlRecord *record;
  SlPhosphor *phosphor; /* of the tube's size */
  SlPolyphase *interpolator; /* or NULL */
  double interpolator_step; /* in samples of the record */

  /* The frame being drawn. Flush Cairo before writing directly to the screen, and mark the surface
   * dirty afterwards. */
  SlPlane screen;
  cairo_t *cr;
} SlScope;

SlScope *sl_scope_new (const SlRecord *record);
void sl_scope_free (SlScope *scope);

/* Each frame is drawn between a call to sl_scope_begin() and a call to sl_scope_end(). */
void sl_scope_begin (SlScope *scope, const SlPlane *screen);
void sl_scope_end (SlScope *scope);

typedef enum {
  SL_SWEEP_LINE,
  SL_SWEEP_TWO_LINES,
  SL_SWEEP_FIELD,
} SlSweep;

typedef struct {
  SlSweep sweep;
  SlResponse response;
  int line; /* from 1, or 0 for all */
  double cursor_us; /* after 0H, or negative for none */
} SlWaveformSettings;

/* Clears the screen, and writes the text above and below the tube. `meter` is NULL if the signal
 * has no horizontal sync. */
void sl_scope_draw_panel (const SlScope *scope, const SlMeter *meter);

/* Whether clipping deserves a warning. A few samples at a limit are only noise, and a constant
 * input does not count. */
gboolean sl_scope_is_clipping (const SlRecord *record);

/* Returns the cursor's index in the record's samples, or -1 if there is none. */
int sl_scope_cursor (const SlRecord *record, const SlWaveformSettings *settings);

void sl_scope_draw_waveform (SlScope *scope, const SlWaveformSettings *settings);
void sl_scope_draw_raster (SlScope *scope);
void sl_scope_draw_vectors (const SlScope *scope, int line);

/* `levels` runs from 0 Hz to half the sample rate. 0 dB is a sine of 100 IRE peak to peak. */
void sl_scope_draw_spectrum (const SlScope *scope, const float *levels, int count);

/* The views call this to add the phosphor's trace to the screen. */
void sl_scope_show_trace (const SlScope *scope);

/* These functions draw a graticule line, labelled outside the tube. Positions are relative to the
 * tube. */
void sl_scope_horizontal_rule (const SlScope *scope, double y, double value, gboolean is_strong);
void sl_scope_vertical_rule (const SlScope *scope, double x, double value);

/* Writes the title in the top left corner. */
#define sl_scope_title(scope, ...) \
  do { \
    sl_canvas_set_colour ((scope)->cr, 0xffffff, 1); \
    sl_canvas_text ((scope)->cr, SL_TUBE_LEFT, SL_TUBE_TOP / 2.0, 0, __VA_ARGS__); \
  } while (0)
