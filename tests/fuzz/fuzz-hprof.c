#include "exercise.h"

int
LLVMFuzzerTestOneInput (const uint8_t *bytes, size_t size)
{
  exercise_dump_of_format (bytes, size, "JAVA", 4);
  return 0;
}
