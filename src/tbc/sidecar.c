/* The metadata from a .tbc file's sidecar. */
#include "tbc/sidecar.h"

SlSidecar *
sl_sidecar_new (void)
{
  SlSidecar *self = g_new0 (SlSidecar, 1);

  self->fields = g_array_new (FALSE, FALSE, sizeof (SlListedField));
  self->dropouts = g_array_new (FALSE, FALSE, sizeof (SlListedDropout));
  return self;
}

void
sl_sidecar_free (SlSidecar *self)
{
  g_array_unref (self->dropouts);
  g_array_unref (self->fields);
  g_free (self);
}

gboolean
sl_sidecar_add_field (SlSidecar *self)
{
  const SlListedField field = { self->dropouts->len, -1 };

  g_array_append_val (self->fields, field);
  return self->fields->len <= SL_MAX_TBC_FIELDS;
}

gboolean
sl_sidecar_add_dropout (SlSidecar *self, double line, double start, double end)
{
  if (line >= 1 && line <= G_MAXUINT16 && end > MAX (start, 0) && start < G_MAXUINT16) {
    const SlListedDropout dropout = { (guint16) (line - 1), (guint16) MAX (start, 0),
      (guint16) MIN (end, G_MAXUINT16) };

    g_array_append_val (self->dropouts, dropout);
  }
  return self->dropouts->len <= SL_MAX_TBC_DROPOUTS;
}

const SlListedDropout *
sl_sidecar_dropouts (const SlSidecar *self, gint64 field, int *count)
{
  const SlListedField *fields = (const SlListedField *) self->fields->data;

  *count = 0;
  if (field >= self->fields->len || self->dropouts->len == 0)
    return NULL;
  *count = (int) ((field + 1 < self->fields->len ? fields[field + 1].first_dropout
                                                 : self->dropouts->len) -
      fields[field].first_dropout);
  return &g_array_index (self->dropouts, SlListedDropout, fields[field].first_dropout);
}
