/* What cvbsparse tells a user whose input is not a raw capture. */
#pragma once

#include <gst/base/base.h>

/* Posts the error. `head` is the start of the input, and `searched` is in bytes. */
void gst_cvbs_advise_of_no_signal (GstBaseParse *parse, const GstMapInfo *head, gsize searched);

/* Warns if it is a .tbc file. Its fields have sync, so it plays as a capture too. */
void gst_cvbs_advise_of_tbc (GstBaseParse *parse);
