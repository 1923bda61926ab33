/* Renders synthetic scenes, runs spottrack on them, and reads the tables that spottrack writes. */
#pragma once

#include "support/video.h"

#define ARENA_WIDTH 200
#define ARENA_HEIGHT 120

/* Returns a component's 8-bit level before noise is added. `time` counts frames, or fields if the
 * video is interlaced. */
typedef double (*SceneFunc) (int component, double x, double y, int time);

typedef struct {
  double x, y, length, width, degrees;
} SceneBody;

double scene_spot (double x, double y, double centre_x, double centre_y, double sigma);

/* Returns 1 inside the disc and 0 outside, with a linear edge one pixel wide. */
double scene_disc (double x, double y, double centre_x, double centre_y, double radius);

/* Like scene_disc(), for an ellipse whose long axis is rotated by `body.degrees`. */
double scene_body (double x, double y, SceneBody body);

/* Renders frame `number` with noise of up to 2 codes rms. The timestamp follows from the frame
 * rate. */
GstBuffer *arena_frame (const GstVideoInfo *info, SceneFunc scene, int number);

/* Returns the lines of a text file. */
GStrv table_read (const char *path);

/* Returns the cell under `heading`, or NaN if the cell is empty. Row 0 is the first row of data.
 * The CSV table must have no quoted cells. */
double table_number (GStrv table, int row, const char *heading);

/* Like table_number(), but returns the cell as an interned string. */
const char *table_text (GStrv table, int row, const char *heading);

/* Returns the first row that has `text` under `heading`. */
int table_find (GStrv table, const char *heading, const char *text);

/* The tables that spottrack wrote in one run, and the warnings that it posted. */
typedef struct {
  GStrv positions, summary, bouts;
  GString *warnings;
} Trial;

/* If `info` is NULL, the video is GRAY8 at ARENA_WIDTH x ARENA_HEIGHT. `zones` is the text of a
 * zone file, or NULL. */
Trial *trial_run (const GstVideoInfo *info, SceneFunc scene, int n_frames, const char *properties,
    const char *zones);
void trial_free (Trial *trial);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Trial, trial_free)

/* Like trial_run(), but these two functions return only the positions table. */
GStrv arena_track_as (
    const GstVideoInfo *info, SceneFunc scene, int n_frames, const char *properties);
GStrv arena_track (SceneFunc scene, int n_frames, const char *properties);

TempFile *temp_file_of_text (const char *text);

#define assert_row_at(table, row, expected_x, expected_y, tolerance) \
  do { \
    const double x_ = table_number (table, row, "x"), y_ = table_number (table, row, "y"); \
    ck_assert_msg (hypot (x_ - (expected_x), y_ - (expected_y)) <= (tolerance), \
        "row %d is at %g, %g, not %g, %g", row, x_, y_, (double) (expected_x), \
        (double) (expected_y)); \
  } while (0)

#define assert_row_lost(table, row) \
  ck_assert_msg (isnan (table_number (table, row, "x")), "%s", (table)[(row) + 1])
