/* What cvbsparse tells a user whose input is not a raw capture. */
#include "cvbs/gstcvbsadvice.h"

#include <string.h>

#include "common/gstinputfiles.h"
#include "common/gstscanlineplugin.h"
#include "composite/receiver/probe.h"

/* This many bytes are enough to identify a file's type. */
#define HEAD_SIZE 4096

/* The end of the data may cut a UTF-8 character, and leave up to this many of its bytes. */
#define MAX_PARTIAL_UTF8 3

#define IF_RAW \
  "If it is a raw capture, set both the format and rate properties of cvbsparse, such as " \
  "format=u8 rate=28636363."

static gboolean
is_text (const char *data, gsize size)
{
  const char *end;

  g_utf8_validate (data, (gssize) size, &end);
  return end + MAX_PARTIAL_UTF8 >= data + size && memchr (data, '\n', size);
}

static char *
advice_for (GstBaseParse *parse, const GstMapInfo *head)
{
  GstTypeFindProbability probability;
  const gsize size = MIN (head->size, HEAD_SIZE);
  g_autoptr (GstCaps) caps =
      gst_type_find_helper_for_data (GST_OBJECT (parse), head->data, size, &probability);

  if (!caps || probability < GST_TYPE_FIND_LIKELY)
    return g_strdup (is_text ((const char *) head->data, size)
            ? "It looks like text, not raw samples. " IF_RAW
            : IF_RAW);

  const char *type = gst_structure_get_name (gst_caps_get_structure (caps, 0));

  return g_strdup_printf ("It looks like %s, not raw samples. %s", type,
      g_str_equal (type, "audio/x-flac") ? "Put flacparse ! flacdec before cvbsparse." : IF_RAW);
}

void
gst_cvbs_advise_of_no_signal (GstBaseParse *parse, const GstMapInfo *head, gsize searched)
{
  g_autofree char *size =
      g_format_size_full (MIN (searched, SL_PROBE_MAX_BYTES), G_FORMAT_SIZE_IEC_UNITS);
  g_autofree char *advice = advice_for (parse, head);

  GST_ELEMENT_ERROR (parse, STREAM, WRONG_TYPE,
      ("No composite video signal found in the %s %s of input. %s",
          searched >= SL_PROBE_MAX_BYTES ? "first" : "whole", size, advice),
      (NULL));
}

void
gst_cvbs_advise_of_tbc (GstBaseParse *parse)
{
  g_autofree char *path = gst_scanline_input_path (parse->sinkpad);

  if (path && g_str_has_suffix (path, ".tbc"))
    GST_ELEMENT_WARNING (parse, STREAM, FORMAT,
        ("This .tbc file is read as raw samples, without its sidecar or chroma file. Open it with "
         "tbcsrc, or as tbc://NAME."),
        (NULL));
}
