/* Reads a BMP or PNG file as a picture. */
#pragma once

#include "image/image.h"

/* Gives 8-bit RGB, with anything transparent as black. The file must have this size. */
SlImage *sl_picture_file_load (const char *path, int width, int height, GError **error);
void sl_picture_file_free (SlImage *image);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlImage, sl_picture_file_free)
