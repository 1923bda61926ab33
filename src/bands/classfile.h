/* Reads and writes the key file that holds class definitions. */
#pragma once

#include "bands/classes.h"

#define SL_MAX_CLASS_FILE_BYTES (1 << 20)

typedef struct {
  SlClassBox box;
  char *name; /* or NULL */
  guint32 colour; /* 0xRRGGBB */
  double opacity;
} SlClass;

/* On success, replaces all the boxes and names. Colours and opacities that the file omits keep
 * their values. */
gboolean sl_classes_parse (SlClass classes[SL_N_CLASSES], GBytes *contents, GError **error);

char *sl_classes_format (const SlClass classes[SL_N_CLASSES]);
