#include "base/hs-data-files.h"
#include "ui/hs-application.h"

int
main (int argc, char **argv)
{
  hs_translations_init ();

  g_autoptr (HsApplication) application = hs_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}
