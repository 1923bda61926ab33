/* The last few input buffers of a deinterlacer, seen as a run of fields in time order. */
#pragma once

#include "common/gstscanlinevideo.h"
#include "deinterlace/deinterlace.h"
#include "deinterlace/fieldorder.h"

/* How many fields are used on each side of one: a run's first and last look one further. */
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
  gboolean force; /* frames that say they are progressive are not */
  gboolean stacked;
  gboolean backwards; /* frames come from later to earlier, so their fields do too */
} GstFieldRules;

typedef struct {
  GstVideoFrame frame;
  int n_fields;
  int first_parity;
  gboolean progressive;
  SlPlanes fields[2]; /* by parity */
} GstQueuedFrame;

/* Start at zero. Fields are numbered from the oldest one held. */
typedef struct {
  GstQueuedFrame frames[GST_FIELD_QUEUE_LENGTH];
  int n_frames, n_fields;
  int current; /* the next field to show */
  SlFieldOrder detected;
} GstFieldQueue;

/* Keeps a reference. At most GST_FIELD_QUEUE_REACH fields may still be waiting. */
gboolean gst_field_queue_push (GstFieldQueue *queue, const GstVideoInfo *info, GstBuffer *buffer,
    const GstFieldRules *rules, SlCpuLevel level);

/* The current field's frame, which of its fields it is in time, and its neighbours. */
const GstQueuedFrame *gst_field_queue_peek (
    const GstFieldQueue *queue, gboolean seeks_motion, int *index, SlFieldWindow *window);

/* Keeps what it has found of the field order. */
void gst_field_queue_clear (GstFieldQueue *queue);
