/* Reads a BMP or PNG file as a picture. */
#pragma once

#include "image/image.h"

/* Returns 8-bit RGB, composited over black. The picture must have the given size. */
SlImage *sl_picture_file_load (const char *path, int width, int height, GError **error);
void sl_picture_file_free (SlImage *image);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlImage, sl_picture_file_free)
