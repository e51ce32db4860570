#include "hs-dotnet.h"

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  hs_add_clrmd_tests ();
  hs_add_shape_tests ();
  hs_add_collection_tests ();
  hs_add_root_tests ();
  hs_add_planted_tests ();
  hs_add_damage_tests ();
  return g_test_run ();
}
