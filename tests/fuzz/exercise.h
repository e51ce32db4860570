#pragma once

#include "formats/hs-open.h"

/* These take any bytes, and abort if the program breaks one of its promises about them. */

/* Opens a dump and, if that succeeds, asks of it all that the window can. */
void exercise_dump (const uint8_t *bytes, size_t size);

/* The same, but only for what starts like this. Other input is not of the target's format. */
void exercise_dump_of_format (const uint8_t *bytes, size_t size, const char *magic,
                              size_t magic_size);

/* Unpacks a compressed file or an archive. */
void exercise_packed (const uint8_t *bytes, size_t size);

/* Reads a mapping file and applies it to an obfuscated dump. */
void exercise_mapping (const uint8_t *bytes, size_t size);

/* The two halves of looking at a heap. */
void exercise_objects (const HsHeap *heap);
void exercise_analyses (HsHeap *heap);

/* Text that is shown on one line is valid UTF-8, without control characters. NULL passes. */
void check_text (const char *text);
void check_and_free_text (char *text);

/* The step that visits at most @n_samples of @count things. */
static inline uint32_t
sample_step (uint32_t count, uint32_t n_samples)
{
  return count / n_samples + 1;
}

/* What libFuzzer, or replay.c, calls with each input. */
int LLVMFuzzerTestOneInput (const uint8_t *bytes, size_t size);
