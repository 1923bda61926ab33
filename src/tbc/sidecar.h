/* What a .tbc file's sidecar says of it. */
#pragma once

#include <glib.h>

#define SL_TBC_ERROR (g_quark_from_static_string ("scanline-tbc-error"))

/* A day of fields, and as many dropouts as 256 MB hold. */
#define SL_MAX_TBC_FIELDS 6000000
#define SL_MAX_TBC_DROPOUTS 40000000

typedef struct {
  guint16 line; /* from 0 */
  guint16 start, end;
} SlListedDropout;

typedef struct {
  guint32 first_dropout; /* its own run to the next field's first */
  gint8 parity; /* -1 if it is not given */
} SlListedField;

/* A number that is not given is 0. */
typedef struct {
  double width, height;
  double black, white, blanking;
  GArray *fields, *dropouts;
  gboolean is_cut_short;
} SlSidecar;

SlSidecar *sl_sidecar_new (void);
void sl_sidecar_free (SlSidecar *sidecar);

/* These return FALSE beyond the limits. A dropout belongs to the last field, has its line counted
 * from 1, and is left out if it makes no sense. */
gboolean sl_sidecar_add_field (SlSidecar *sidecar);
gboolean sl_sidecar_add_dropout (SlSidecar *sidecar, double line, double start, double end);

const SlListedDropout *sl_sidecar_dropouts (const SlSidecar *sidecar, gint64 field, int *count);

/* Both read as they go, so memory holds only the result. Errors do not name the file. */
SlSidecar *sl_sidecar_read_json (const char *path, GError **error);
SlSidecar *sl_sidecar_read_db (const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSidecar, sl_sidecar_free)
