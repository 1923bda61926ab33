/* Tests edgefilter against masks that are written out here and applied pixel by pixel. */
#include "support/video.h"

typedef enum {
  PLAIN,
  ABSOLUTE,
  OFFSET,
  GRADIENT, /* combines the mask with its transpose */
  TURNED, /* the maximum over the mask's eight rotations */
} Kind;

static const struct {
  const char *properties;
  Kind kind;
  double mask[9];
} operators[] = {
  { "", GRADIENT, { -1, 0, 1, -1, 0, 1, -1, 0, 1 } },
  { "operator=sobel gain=0.5", GRADIENT, { -0.5, 0, 0.5, -1, 0, 1, -0.5, 0, 0.5 } },
  { "operator=prewitt-compass direction=east", PLAIN, { -1, 1, 1, -1, -2, 1, -1, 1, 1 } },
  { "operator=prewitt-compass direction=north", PLAIN, { 1, 1, 1, 1, -2, 1, -1, -1, -1 } },
  { "operator=prewitt-compass direction=south-west", PLAIN, { 1, -1, -1, 1, -2, -1, 1, 1, 1 } },
  { "operator=prewitt-compass", TURNED, { -1, 1, 1, -1, -2, 1, -1, 1, 1 } },
  { "operator=kirsch direction=north-east", PLAIN, { -3, 5, 5, -3, 0, 5, -3, -3, -3 } },
  { "operator=kirsch direction=max", TURNED, { 5, 5, 5, -3, 0, -3, -3, -3, -3 } },
  { "operator=robinson direction=west negative=offset", OFFSET, { 1, 0, -1, 2, 0, -2, 1, 0, -1 } },
  { "operator=laplacian", PLAIN, { -1, -1, -1, -1, 8, -1, -1, -1, -1 } },
  { "operator=laplacian4 negative=abs", ABSOLUTE, { 0, -1, 0, -1, 4, -1, 0, -1, 0 } },
  { "operator=sharpen", PLAIN, { -1, -1, -1, -1, 9, -1, -1, -1, -1 } },
  { "operator=sharpen amount=0.25", PLAIN,
      { -0.25, -0.25, -0.25, -0.25, 3, -0.25, -0.25, -0.25, -0.25 } },
  { "operator=sharpen amount=20", PLAIN, { -20, -20, -20, -20, 161, -20, -20, -20, -20 } },
  { "operator=shift-difference direction=east", PLAIN, { 0, 0, 0, -1, 1, 0, 0, 0, 0 } },
  { "operator=shift-difference direction=south-east", PLAIN, { -1, 0, 0, 0, 1, 0, 0, 0, 0 } },
  { "operator=line direction=north", PLAIN, { -1, -1, -1, 2, 2, 2, -1, -1, -1 } },
  { "operator=line direction=north-west", PLAIN, { -1, -1, 2, -1, 2, -1, 2, -1, -1 } },
  { "operator=box", PLAIN,
      { 1 / 9.0, 1 / 9.0, 1 / 9.0, 1 / 9.0, 1 / 9.0, 1 / 9.0, 1 / 9.0, 1 / 9.0, 1 / 9.0 } },
  { "operator=custom kernel=<1,0,0,0,0.5,-2,0,0,0>", PLAIN, { 1, 0, 0, 0, 0.5, -2, 0, 0, 0 } },
  { "operator=custom kernel=<<0,1,0>,<0,0,0>,<0,0,-1>>", PLAIN, { 0, 1, 0, 0, 0, 0, 0, 0, -1 } },
};

static double
expected (const GstVideoFrame *in, int x, int y, Kind kind, const double *mask)
{
  static const int ring[8] = { 0, 1, 2, 5, 8, 7, 6, 3 };
  const int most = (1 << GST_VIDEO_FRAME_COMP_DEPTH (in, 0)) - 1;
  double pixels[9], sum = 0, transposed = 0;

  for (int i = 0; i < 9; i++) {
    pixels[i] = video_at (in, 0, x + i % 3 - 1, y + i / 3 - 1);
    sum += mask[i] * pixels[i];
    transposed += mask[i % 3 * 3 + i / 3] * pixels[i];
  }
  for (int turn = 1; turn < 8 && kind == TURNED; turn++) {
    double turned = mask[4] * pixels[4];

    for (int i = 0; i < 8; i++)
      turned += mask[ring[i]] * pixels[ring[(i + turn) % 8]];
    sum = fmax (sum, turned);
  }
  sum = kind == GRADIENT ? hypot (sum, transposed)
      : kind == ABSOLUTE ? fabs (sum)
      : kind == OFFSET   ? sum + (most + 1) / 2.0
                         : sum;
  return CLAMP (sum, 0, most);
}

GST_START_TEST (operators_are_their_masks)
{
  static const struct {
    const char *format;
    int width, height;
  } inputs[] = { { "GRAY8", 2051, 5 }, { "GRAY8", 1, 1 }, { "UYVY", 37, 9 }, { "I422_10LE", 38, 4 },
    { "GRAY16_LE", 45, 6 } };
  g_autofree char *element = g_strconcat ("edgefilter ", operators[__i__].properties, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (inputs); i++) {
    g_auto (GstVideoFrame) in =
        video_frame_new (inputs[i].format, inputs[i].width, inputs[i].height, "", pixel_noise);
    g_auto (GstVideoFrame) out = video_filter (element, &in);

    FOR_EACH_PIXEL (&out, 0, x, y)
      assert_pixel (
          &out, 0, x, y, expected (&in, x, y, operators[__i__].kind, operators[__i__].mask), 0.51);
  }
}
GST_END_TEST

GST_START_TEST (a_5x5_kernel_is_not_flipped)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 1100, 7, "", pixel_noise);
  g_auto (GstVideoFrame) out = video_filter (
      "edgefilter operator=custom kernel=<0,0,0,0,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0>", &in);

  FOR_EACH_PIXEL (&out, 0, x, y)
    assert_pixel (&out, 0, x, y, video_at (&in, 0, x + 2, y - 2), 0);
}
GST_END_TEST

GST_START_TEST (a_threshold_gives_a_binary_map)
{
  g_auto (GstVideoFrame) in = video_frame_new ("GRAY8", 64, 40, "", pixel_noise);
  g_auto (GstVideoFrame) plain = video_filter ("edgefilter", &in);
  g_auto (GstVideoFrame) out = video_filter ("edgefilter threshold=30", &in);

  FOR_EACH_PIXEL (&out, 0, x, y)
    assert_pixel (&out, 0, x, y, video_at (&plain, 0, x, y) >= 30 ? 255 : 0, 0);
}
GST_END_TEST

GST_START_TEST (fields_are_filtered_alone)
{
  g_auto (GstVideoFrame) in =
      video_frame_new ("GRAY8", 20, 9, "interlace-mode=interleaved", pixel_noise);
  g_auto (GstVideoFrame) out =
      video_filter ("edgefilter operator=custom kernel=<0,1,0,0,0,0,0,0,0>", &in);

  FOR_EACH_PIXEL (&out, 0, x, y)
    assert_pixel (&out, 0, x, y, video_at (&in, 0, x, y < 2 ? y : y - 2), 0);
}
GST_END_TEST

static int
tinted_step (int component, int x, int y, int seed)
{
  return 256 * (60 + 20 * component + (x < 4 ? 0 : 10));
}

GST_START_TEST (edges_are_grey_and_sharpening_keeps_colour)
{
  g_auto (GstVideoFrame) yuv = video_frame_new ("NV12", 8, 4, "", tinted_step);
  g_auto (GstVideoFrame) rgb = video_frame_new ("ARGB", 8, 4, "", tinted_step);
  g_auto (GstVideoFrame) yuv_edges = video_filter ("edgefilter", &yuv);
  g_auto (GstVideoFrame) yuv_sharp = video_filter ("edgefilter operator=sharpen", &yuv);
  g_auto (GstVideoFrame) rgb_edges = video_filter ("edgefilter", &rgb);
  g_auto (GstVideoFrame) rgb_sharp = video_filter ("edgefilter operator=sharpen", &rgb);

  for (int c = 1; c < 3; c++) {
    assert_pixel (&yuv_edges, c, 3, 1, 128, 0);
    assert_pixel (&yuv_sharp, c, 3, 1, 60 + 20 * c, 0);
  }
  for (int c = 0; c < 4; c++) {
    assert_pixel (&rgb_edges, c, 4, 1, c < 3 ? 30 : 130, 0);
    assert_pixel (&rgb_sharp, c, 4, 1, c < 3 ? 100 + 20 * c : 130, 0);
  }
}
GST_END_TEST

static const char *const bad_kernels[] = { "", "kernel=<1,2,3,4>",
  "kernel=<1,2,3,4,five,6,7,8,9>" };

GST_START_TEST (a_bad_kernel_is_an_error)
{
  g_autoptr (Run) run =
      run_pipeline ("videotestsrc ! edgefilter operator=custom %s", bad_kernels[__i__]);

  assert_says (run->error, "9 or 25 numbers");
}
GST_END_TEST

TEST_MAIN ("edgefilter")
{
  ADD_FOR_EACH (tests, operators_are_their_masks, operators);
  tcase_add_test (tests, a_5x5_kernel_is_not_flipped);
  tcase_add_test (tests, a_threshold_gives_a_binary_map);
  tcase_add_test (tests, fields_are_filtered_alone);
  tcase_add_test (tests, edges_are_grey_and_sharpening_keeps_colour);
  ADD_FOR_EACH (tests, a_bad_kernel_is_an_error, bad_kernels);
}
