/* Stands in for libFuzzer in an ordinary build: gives the target each file that is named. */

#include "exercise.h"

int
main (int argc, char **argv)
{
  for (int i = 1; i < argc; i++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (HsMappedFile) file = hs_mapped_file_open (argv[i], &error);

      if (file == NULL)
        {
          g_printerr ("%s: %s\n", argv[i], error->message);
          return 1;
        }
      LLVMFuzzerTestOneInput (file->data, file->size);
    }
  return 0;
}
