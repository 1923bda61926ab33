/* Converts between vertical interval data (captions and timecode) and metas on video buffers. */
#pragma once

#include <gst/video/video.h>

#include "composite/signal/vbi.h"

/* `data` is indexed by field parity. */
void gst_cvbs_data_add_metas (GstBuffer *buffer, const SlScan *scan, const SlVbi data[2]);

/* Ten seconds of captions for each field. */
#define GST_CVBS_QUEUE_LENGTH 300

/* The captions and timecode that an encoder has yet to send. Initialize it to zero. */
typedef struct {
  struct {
    guint8 pairs[GST_CVBS_QUEUE_LENGTH][2];
    int first, count;
    gboolean is_in_use;
  } captions[2];
  SlVbi latest, sent; /* only the timecodes are used */
  int n_untimed; /* buffers since the last one with a timecode */
} GstCvbsDataQueue;

void gst_cvbs_data_queue_push (GstCvbsDataQueue *queue, GstBuffer *buffer, const SlScan *scan);

/* Returns the data for the next field of this parity. */
SlVbi gst_cvbs_data_queue_pop (GstCvbsDataQueue *queue, int parity);
