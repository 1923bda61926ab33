/* The names of the band elements' messages and metas. docs/bands.md lists their fields. There is no
 * library to link. */
#pragma once

/* The structure names of the element messages. */
#define SCANLINE_BAND_COUNTS "bandclassify"
#define SCANLINE_BAND_READING "pixelprobe"

/* A GstCustomMeta whose field "image" is a GstSample of the picture that entered the first band
 * element. */
#define SCANLINE_BAND_SOURCE_META "GstBandSourceMeta"

/* A GstCustomMeta whose field "classes" is a GstBuffer with one byte per pixel. Its int field
 * "width" is the length of a row. Bit 0 is set if the pixel is in class 1, bit 1 for class 2, and
 * so on. */
#define SCANLINE_BAND_CLASS_META "GstBandClassMeta"
