/* The names under which the band elements give their results to a program. docs/bands.md has the
 * fields. There is no library to link. */
#pragma once

/* The structures of element messages. */
#define SCANLINE_BAND_COUNTS "bandclassify"
#define SCANLINE_BAND_READING "pixelprobe"

/* A GstCustomMeta whose field "image" is a GstSample of the picture as it came to the first band
 * element. */
#define SCANLINE_BAND_SOURCE_META "GstBandSourceMeta"

/* A GstCustomMeta whose field "classes" is a GstBuffer with a byte for each pixel, in rows of the
 * int "width". Bit 0 says that the pixel is in class 1, and so on. */
#define SCANLINE_BAND_CLASS_META "GstBandClassMeta"
