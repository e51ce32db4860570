#include "hprof-fixture.h"

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_reading_tests ();
  add_odd_tests ();
  add_damage_tests ();
  add_scale_tests ();
  add_omission_tests ();
  add_thread_tests ();
  return g_test_run ();
}
