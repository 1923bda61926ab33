/* The faces of the composite scope. */
#pragma once

#include "draw/canvas.h"
#include "resample/polyphase.h"
#include "scope/meter.h"
#include "scope/phosphor.h"
#include "scope/response.h"

#define SL_SCOPE_WIDTH 960
#define SL_SCOPE_HEIGHT 720

/* Where the trace lies. */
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

  /* The frame in hand. Flush Cairo before writing to the screen, and mark it dirty after. */
  SlPlane screen;
  cairo_t *cr;
} SlScope;

SlScope *sl_scope_new (const SlRecord *record);
void sl_scope_free (SlScope *scope);

/* A frame is drawn between these two. */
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

/* Clears the screen, and writes what is above and below the tube. With no lock, `meter` is NULL. */
void sl_scope_draw_panel (const SlScope *scope, const SlMeter *meter);

/* Whether to warn of it: a few samples at a limit are only noise, and a dead input is no signal. */
gboolean sl_scope_is_clipping (const SlRecord *record);

/* Where the cursor is in the record's samples, or -1. */
int sl_scope_cursor (const SlRecord *record, const SlWaveformSettings *settings);

void sl_scope_draw_waveform (SlScope *scope, const SlWaveformSettings *settings);
void sl_scope_draw_raster (SlScope *scope);
void sl_scope_draw_vectors (const SlScope *scope, int line);

/* Levels from zero to half the rate, in dB of a sine that is 100 IRE from peak to peak. */
void sl_scope_draw_spectrum (const SlScope *scope, const float *levels, int count);

/* For those above: makes the beam's work show. */
void sl_scope_show_trace (const SlScope *scope);

/* A line across the tube, with its label outside. Positions are in the tube. */
void sl_scope_horizontal_rule (const SlScope *scope, double y, double value, gboolean is_strong);
void sl_scope_vertical_rule (const SlScope *scope, double x, double value);

/* The top left corner's text. */
#define sl_scope_title(scope, ...) \
  do { \
    sl_canvas_set_colour ((scope)->cr, 0xffffff, 1); \
    sl_canvas_text ((scope)->cr, SL_TUBE_LEFT, SL_TUBE_TOP / 2.0, 0, __VA_ARGS__); \
  } while (0)
