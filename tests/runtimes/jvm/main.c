#include "runtimes/jvm/hs-jvm-tests.h"

#include <glib.h>

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  hs_add_generated_tests ();
  hs_add_library_tests ();
  hs_add_omission_tests ();
  hs_add_misleading_tests ();
  hs_add_planted_tests ();
  hs_add_size_tests ();
  hs_add_what_if_tests ();
  hs_add_64_bit_tests ();
  return g_test_run ();
}
