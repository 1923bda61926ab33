/* The last few input buffers of a deinterlacer, seen as a run of fields in time order. */
#pragma once

#include "common/gstscanlinevideo.h"
#include "deinterlace/deinterlace.h"
#include "deinterlace/fieldorder.h"

/* The number of fields that are used on each side of the current one. The first and last fields of
 * a run read one further than the others. */
#define GST_FIELD_QUEUE_REACH (SL_FIELD_REACH + 1)
#define GST_FIELD_QUEUE_LENGTH (2 * GST_FIELD_QUEUE_REACH + 1)

typedef enum {
  GST_FIELD_ORDER_AUTO,
  GST_FIELD_ORDER_TFF,
  GST_FIELD_ORDER_BFF,
  GST_FIELD_ORDER_DETECT,
} GstFieldOrder;

typedef struct {
  GstFieldOrder order;
  gboolean force; /* Frames that are flagged progressive are deinterlaced too. */
  gboolean stacked;
  gboolean backwards; /* In reverse playback, each frame's fields are reversed too. */
} GstFieldRules;

typedef struct {
  GstVideoFrame frame;
  int n_fields;
  int first_parity;
  gboolean progressive;
  SlPlanes fields[2]; /* by parity */
} GstQueuedFrame;

/* Initialize to zero. Fields are numbered from the oldest one held. */
typedef struct {
  GstQueuedFrame frames[GST_FIELD_QUEUE_LENGTH];
  int n_frames, n_fields;
  int current; /* the next field to show */
  SlFieldOrder detected;
} GstFieldQueue;

/* Queues a buffer, and keeps a reference to it. At most GST_FIELD_QUEUE_REACH fields may still be
 * waiting for output. */
gboolean gst_field_queue_push (GstFieldQueue *queue, const GstVideoInfo *info, GstBuffer *buffer,
    const GstFieldRules *rules, SlCpuLevel level);

/* Returns the current field's frame. `index` receives 0 for the frame's earlier field or 1 for its
 * later one, and `window` receives the field with its neighbours. */
const GstQueuedFrame *gst_field_queue_peek (
    const GstFieldQueue *queue, gboolean seeks_motion, int *index, SlFieldWindow *window);

/* Empties the queue, but keeps the detected field order. */
void gst_field_queue_clear (GstFieldQueue *queue);
