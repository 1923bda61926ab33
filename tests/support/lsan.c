/* Has LeakSanitizer ignore what libraries allocate as they load, such as the table of quarks that
 * GLib drops when it outgrows it. A suppression would need the slow unwinder on every allocation,
 * since GLib has no frame pointers. */
#include <sanitizer/lsan_interface.h>

/* The loader runs this before any library's constructor, and the program's own after them all. */
static void (*const before_libraries) (void)
    __attribute__ ((section (".preinit_array"), used)) = __lsan_disable;

static void __attribute__ ((constructor (101))) after_libraries (void)
{
  __lsan_enable ();
}
