/* Films drawn scenes through spottrack, and reads the tables that it writes. */
#pragma once

#include "support/video.h"

#define ARENA_WIDTH 200
#define ARENA_HEIGHT 120

/* The 8-bit level of a component at an instant, before noise. Time counts pictures or fields. */
typedef double (*SceneFunc) (int component, double x, double y, int time);

typedef struct {
  double x, y, length, width, degrees;
} SceneBody;

double scene_spot (double x, double y, double centre_x, double centre_y, double sigma);

/* 1 inside, 0 outside, and in between for a pixel's width. */
double scene_disc (double x, double y, double centre_x, double centre_y, double radius);

/* The same for an ellipse of that length and width, whose long axis is turned by `degrees`. */
double scene_body (double x, double y, SceneBody body);

/* A frame of the scene with two codes of noise. Its times go by the frame rate. */
GstBuffer *arena_frame (const GstVideoInfo *info, SceneFunc scene, int number);

/* The lines of a text file. */
GStrv table_read (const char *path);

/* A cell by its heading, in a table with no quotes. Row 0 is the first of data. NaN if empty. */
double table_number (GStrv table, int row, const char *heading);

/* The same as text, which is interned. */
const char *table_text (GStrv table, int row, const char *heading);

/* The first row that has this text under that heading. */
int table_find (GStrv table, const char *heading, const char *text);

/* What a run wrote and said. */
typedef struct {
  GStrv positions, summary, bouts;
  GString *warnings;
} Trial;

/* With no `info` the video is grey, and of the size above. `zones` is the text of a zone file. */
Trial *trial_run (const GstVideoInfo *info, SceneFunc scene, int n_frames, const char *properties,
    const char *zones);
void trial_free (Trial *trial);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Trial, trial_free)

/* The positions table alone. */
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
