/* What cvbsparse tells a user whose input is not a raw capture. */
#pragma once

#include <gst/base/base.h>

/* Posts the error that no signal was found. `head` is the start of the input, and `searched` is in
 * bytes. */
void gst_cvbs_advise_of_no_signal (GstBaseParse *parse, const GstMapInfo *head, gsize searched);

/* Warns if the input is a .tbc file. Such a file contains sync, so it also passes for a raw
 * capture. */
void gst_cvbs_advise_of_tbc (GstBaseParse *parse);
