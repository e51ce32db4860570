#include "formats/clr/types/hs-clr-ranks.h"

#include "formats/clr/types/hs-clr-fields.h"

#define COLLECTIONS "System.Collections."
#define TIMER "System.Threading.TimerQueueTimer"

/* The keys of maps, and what a timer will call. */
static const struct
{
  const char *definition;
  const char *field;
  const char *member; /* Of that field, if it is a struct. */
} incidental_fields[] = {
  { .definition = COLLECTIONS "Concurrent.ConcurrentDictionary`2+Node", .field = "_key" },
  { .definition = COLLECTIONS "Generic.Dictionary`2+Entry", .field = "key" },
  { .definition = COLLECTIONS "Generic.OrderedDictionary`2+Entry", .field = "Key" },
  { .definition = COLLECTIONS "Generic.SortedList`2", .field = "keys" },
  { .definition = COLLECTIONS "Generic.SortedSet`1+Node", .field = "Item", .member = "key" },
  { .definition = COLLECTIONS "Hashtable+Bucket", .field = "key" },
  { .definition = COLLECTIONS "Immutable.ImmutableSortedDictionary`2+Node", .field = "_key" },
  { .definition = COLLECTIONS "ListDictionaryInternal+DictionaryNode", .field = "key" },
  { .definition = COLLECTIONS "SortedList", .field = "keys" },
  { .definition = COLLECTIONS "Specialized.ListDictionary+DictionaryNode", .field = "key" },
  { .definition = TIMER, .field = "_executionContext" },
  { .definition = TIMER, .field = "_state" },
  { .definition = TIMER, .field = "_timerCallback" },
};

static uint64_t
words_of (const HsClrField *field, uint64_t start)
{
  uint64_t words = 0;

  if (field == NULL)
    return 0;
  for (uint64_t word = (start + field->offset) / 8;
       word < MIN ((start + hs_clr_field_end (field)) / 8, 64); word++)
    words |= 1ULL << word;
  return words;
}

static const HsClrField *
find_field (const HsClrType *owner, const char *name)
{
  return hs_clr_field_named (owner, name, strlen (name));
}

uint64_t
hs_clr_find_incidental_words (const HsClrType *type)
{
  const bool is_array = hs_clr_is_array (&type->table);
  const HsClrType *holder = is_array ? type->element.value_type : type;
  const uint64_t start = is_array ? 0 : HS_CLR_FIELDS_OFFSET;
  uint64_t words = 0;

  for (size_t i = 0; type->n_runs > 0 && i < G_N_ELEMENTS (incidental_fields); i++)
    {
      const HsClrField *field = find_field (
          hs_clr_type_as (holder, incidental_fields[i].definition), incidental_fields[i].field);

      if (field != NULL && incidental_fields[i].member != NULL)
        words |= words_of (find_field (field->members, incidental_fields[i].member),
                           start + field->offset);
      else
        words |= words_of (field, start);
    }
  return words;
}
