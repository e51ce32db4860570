#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Memory for anything that grows with the dump. Unlike g_malloc () it fails with an error, and
 * once the memory budget is spent it is backed by unnamed files. New memory is zeroed. */
void *hs_big_alloc (uint64_t count, size_t item_size, GError **error);

/* Keeps the contents. On failure returns NULL and leaves @array, which may be NULL, valid. */
void *hs_big_resize (void *array, uint64_t count, size_t item_size, GError **error);

void hs_big_free (void *array);

#define hs_big_new(Type, count, error) ((Type *) hs_big_alloc ((count), sizeof (Type), (error)))

static inline void
hs_big_cleanup (void *variable)
{
  hs_big_free (*(void **) variable);
}

#define hs_autobig __attribute__ ((cleanup (hs_big_cleanup)))

/* A big array that grows at its end. Starts as all zeroes. */
typedef struct
{
  void *items;
  uint64_t length;
  uint64_t capacity;
} HsVector;

/* Makes room for @extra items after the last. */
bool hs_vector_reserve (HsVector *vector, uint64_t extra, size_t item_size, GError **error);

bool hs_vector_append (HsVector *vector, const void *items, uint64_t count, size_t item_size,
                       GError **error);
void hs_vector_sort (HsVector *vector, size_t item_size, GCompareFunc compare);
void hs_vector_clear (HsVector *vector);

/* What a comparison function returns for two numbers. */
#define HS_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* Defines @name as a GCompareFunc that orders items of @Type by one @member. */
#define HS_DEFINE_COMPARE(name, Type, member)                                   \
  static int name (const void *a, const void *b)                                \
  {                                                                             \
    return HS_COMPARE (((const Type *) a)->member, ((const Type *) b)->member); \
  }

/* Returns the new last item, or NULL when there is no room. */
static inline void *
hs_vector_grow (HsVector *vector, size_t item_size, GError **error)
{
  if (G_UNLIKELY (vector->length == vector->capacity) &&
      !hs_vector_reserve (vector, 1, item_size, error))
    return NULL;
  return (uint8_t *) vector->items + item_size * vector->length++;
}

#define hs_vector_push(vector, Type, error) \
  ((Type *) hs_vector_grow ((vector), sizeof (Type), (error)))
#define hs_vector_at(vector, Type, index) (((Type *) (vector)->items)[index])

static inline bool
hs_vector_append_u32 (HsVector *vector, uint32_t item, GError **error)
{
  uint32_t *slot = hs_vector_push (vector, uint32_t, error);

  if (slot != NULL)
    *slot = item;
  return slot != NULL;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsVector, hs_vector_clear)
