#include "hs-android-tests.h"

#include <glib.h>
#include <locale.h>

int
main (int argc, char **argv)
{
  setlocale (LC_ALL, "C.UTF-8");
  g_test_init (&argc, &argv, NULL);
  hs_add_mapping_tests ();
  hs_add_version_tests ();
  hs_add_library_tests ();
  hs_add_android_suspect_tests ();
  hs_add_public_dump_tests ();
  return g_test_run ();
}
