/* The metadata from a .tbc file's sidecar. */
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
  guint32 first_dropout; /* index into `dropouts`; the field's entries end at the next field's */
  gint8 parity; /* -1 if it is not given */
} SlListedField;

/* A number that the sidecar does not give is 0. */
typedef struct {
  double width, height;
  double black, white, blanking;
  GArray *fields, *dropouts;
  gboolean is_cut_short;
} SlSidecar;

SlSidecar *sl_sidecar_new (void);
void sl_sidecar_free (SlSidecar *sidecar);

/* Both functions return FALSE once a limit is exceeded. A dropout is added to the last field, with
 * `line` counted from 1, and is ignored if its position is invalid. */
gboolean sl_sidecar_add_field (SlSidecar *sidecar);
gboolean sl_sidecar_add_dropout (SlSidecar *sidecar, double line, double start, double end);

const SlListedDropout *sl_sidecar_dropouts (const SlSidecar *sidecar, gint64 field, int *count);

/* Both readers stream the file, so only the result is held in memory. Their errors do not name the
 * file. */
SlSidecar *sl_sidecar_read_json (const char *path, GError **error);
SlSidecar *sl_sidecar_read_db (const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSidecar, sl_sidecar_free)
