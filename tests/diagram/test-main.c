#include "hs-diagram-tests.h"

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  hs_add_diagram_tests ();
  hs_add_export_tests ();
  hs_add_pair_tests ();
  hs_add_treemap_tests ();
  return g_test_run ();
}
