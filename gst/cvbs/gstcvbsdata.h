/* The vertical interval's data, as metas on video buffers. */
#pragma once

#include <gst/video/video.h>

#include "composite/signal/vbi.h"

/* `data` is by parity. */
void gst_cvbs_data_add_metas (GstBuffer *buffer, const SlScan *scan, const SlVbi data[2]);

/* Ten seconds of captions for each field. */
#define GST_CVBS_QUEUE_LENGTH 300

/* What an encoder has been given and has yet to send. Start at zero. */
typedef struct {
  struct {
    guint8 pairs[GST_CVBS_QUEUE_LENGTH][2];
    int first, count;
    gboolean is_in_use;
  } captions[2];
  SlVbi latest, sent; /* only their timecodes */
  int n_untimed; /* buffers since the last that had one */
} GstCvbsDataQueue;

void gst_cvbs_data_queue_push (GstCvbsDataQueue *queue, GstBuffer *buffer, const SlScan *scan);

/* What the next field carries. */
SlVbi gst_cvbs_data_queue_pop (GstCvbsDataQueue *queue, int parity);
