#pragma once

#include <glib.h>
#include <stdint.h>

/* Opens a copy of @dump and then, @n_rounds times, cuts or overwrites it in another way and asks
 * the reader all that it can answer about every object. Whatever the answers are, they must stay
 * within the heap. The rounds are the same in every run. */
void hs_test_overwrite_while_open (GBytes *dump, uint32_t n_rounds);
