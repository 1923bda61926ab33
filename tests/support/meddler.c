/* Sets properties at random from another thread. */
#include "support/meddler.h"

#include <math.h>

struct Meddler {
  GObject *element;
  GThread *thread;
  gint is_over, n_set;
};

static void
choose (GValue *value, GParamSpec *spec, GRand *dice)
{
  g_auto (GValue) number = G_VALUE_INIT;

  if (G_IS_PARAM_SPEC_ENUM (spec)) {
    const GEnumClass *values = G_PARAM_SPEC_ENUM (spec)->enum_class;

    g_value_set_enum (
        value, values->values[g_rand_int_range (dice, 0, (int) values->n_values)].value);
  } else if (G_IS_PARAM_SPEC_FLAGS (spec)) {
    g_value_set_flags (value, g_rand_int (dice));
  } else if (G_IS_PARAM_SPEC_BOOLEAN (spec)) {
    g_value_set_boolean (value, g_rand_boolean (dice));
  } else if (G_IS_PARAM_SPEC_INT (spec) || G_IS_PARAM_SPEC_UINT (spec) ||
      G_IS_PARAM_SPEC_DOUBLE (spec)) {
    g_value_set_double (
        g_value_init (&number, G_TYPE_DOUBLE), exp (g_rand_double_range (dice, -3, 7)));
    g_value_transform (&number, value);
  }
  g_param_value_validate (spec, value);
}

static gpointer
meddle (gpointer data)
{
  Meddler *self = data;
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  guint count;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (G_OBJECT_GET_CLASS (self->element), &count);

  while (!g_atomic_int_get (&self->is_over) || self->n_set == 0) {
    GParamSpec *spec = specs[g_rand_int_range (dice, 0, (int) count)];
    g_auto (GValue) value = G_VALUE_INIT;

    g_object_get_property (self->element, spec->name, &value);
    if (spec->flags & GST_PARAM_MUTABLE_PLAYING &&
        spec->owner_type == G_OBJECT_TYPE (self->element)) {
      choose (&value, spec, dice);
      g_object_set_property (self->element, spec->name, &value);
    }
    self->n_set++;
    g_usleep (50);
  }
  return NULL;
}

Meddler *
meddler_start (GstElement *element)
{
  Meddler *self = g_new0 (Meddler, 1);

  self->element = G_OBJECT (element);
  self->thread = g_thread_new ("meddler", meddle, self);
  return self;
}

void
meddler_stop (Meddler *self)
{
  g_atomic_int_set (&self->is_over, TRUE);
  g_thread_join (self->thread);
  g_free (self);
}
