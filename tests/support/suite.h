/* The main function of a test program. Include Check's or GStreamer's test header first. */
#pragma once

#ifdef GST_CHECK_MAIN
#define TEST_INIT() gst_check_init (NULL, NULL)
#else
#define TEST_INIT()
#endif

/* Follow this macro with a function body that adds the tests to `tests`. */
#define TEST_MAIN(name) \
  static void add_tests (TCase *tests); \
  int main (void) \
  { \
    TEST_INIT (); \
    Suite *suite = suite_create (name); \
    TCase *tests = tcase_create (name); \
    suite_add_tcase (suite, tests); \
    add_tests (tests); \
    SRunner *runner = srunner_create (suite); \
    srunner_run_all (runner, CK_ENV); \
    const int failed = srunner_ntests_failed (runner); \
    srunner_free (runner); \
    return failed > 0; \
  } \
  static void add_tests (TCase *tests)

/* Runs the test once for each element of an array. The test gets the index as _i or __i__. */
#define ADD_FOR_EACH(tests, test, array) tcase_add_loop_test (tests, test, 0, G_N_ELEMENTS (array))

#define assert_near(value, expected, tolerance) \
  do { \
    const double got_ = (value), wanted_ = (expected); \
    ck_assert_msg (fabs (got_ - wanted_) <= (tolerance), "%s is %.9g, not %.9g +- %g", #value, \
        got_, wanted_, (double) (tolerance)); \
  } while (0)

#define assert_below(value, limit) \
  do { \
    const double got_ = (value), limit_ = (limit); \
    ck_assert_msg (got_ < limit_, "%s is %g, not below %s (%g)", #value, got_, #limit, limit_); \
  } while (0)
