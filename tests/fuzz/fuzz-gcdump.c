#include "exercise.h"

int
LLVMFuzzerTestOneInput (const uint8_t *bytes, size_t size)
{
  exercise_dump_of_format (bytes, size, "\x14\0\0\0", 4);
  return 0;
}
