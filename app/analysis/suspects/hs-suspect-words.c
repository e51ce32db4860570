/* The sentences about a suspect. Each is one whole message, so that it can be translated. */

#include "analysis/dominators/hs-chain.h"
#include "analysis/suspects/hs-survivors.h"
#include "analysis/suspects/hs-suspects-private.h"
#include "base/hs-units.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

/* Less than this share of a whole is not worth a sentence. */
#define NOTABLE_FRACTION 10U

/* The pieces that every sentence has. */
typedef struct
{
  const HsAnalysis *analysis;
  const HsHeap *heap;
  const char *class_name;
  char *count;
  char *size;
  char *share;
} Words;

/* "an Order" and "an HTMLSchema", but "a Handler" and "a UserList". */
static bool
sounds_like_vowel (const char *name)
{
  const bool is_spelled_out = g_ascii_isupper (name[0]) && g_ascii_isupper (name[1]);

  return strchr (is_spelled_out ? "AEFHILMNORSX" : "AEIOaeio", *name) != NULL;
}

/* "a HashMap of 402,118 entries" */
static char *
describe_holder (const HsHeap *heap, HsObject object)
{
  const HsTypeId represented = hs_object_represented_type (heap, object);
  g_autofree char *kind = hs_describe_kind (heap, object);
  HsCollection collection;

  if (represented != HS_NO_TYPE)
    return g_strdup_printf (_ ("the class %s"), hs_heap_type (heap, represented)->simple_name);

  /* Translators: these two differ only in English. %s is the name of a class. */
  g_autofree char *one =
      g_strdup_printf (sounds_like_vowel (kind) ? _ ("an %s") : _ ("a %s"), kind);
  if (!hs_object_collection (heap, object, &collection))
    return g_steal_pointer (&one);

  g_autofree char *size = hs_describe_preview (heap, object);
  /* Translators: as in "a HashMap of 402,118 entries". */
  return g_strdup_printf (C_ ("a collection and its size", "%s of %s"), one, size);
}

static char *
describe_contents (const HsHeap *heap, const HsMainContents *contents)
{
  g_autofree char *count = hs_format_count (contents->count);
  g_autofree char *size = hs_format_size (contents->retained);

  return g_strdup_printf (ngettext ("%s instance of %s accounts for %s of that.",
                                    "%s instances of %s account for %s of that.",
                                    hs_plural (contents->count)),
                          count, hs_heap_type (heap, contents->type)->simple_name, size);
}

/* Takes over @sentence. */
static void
add_detail (HsSuspect *suspect, char *sentence)
{
  g_autofree char *before = suspect->detail;
  g_autofree char *added = sentence;

  suspect->detail = before != NULL ? g_strjoin (" ", before, added, NULL) : g_strdup (added);
}

static void
mention_way (HsSuspect *suspect, const HsAnalysis *analysis, const GArray *path)
{
  g_autofree char *way = hs_name_path_end (analysis, path, HS_NAME_ANY_WAY);

  if (way != NULL)
    add_detail (suspect, g_strdup_printf (_ ("One of the ways to them is %s."), way));
}

static bool
mention_chain (HsSuspect *suspect, const HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  g_autoptr (HsObjectList) chain = hs_list_chain (analysis, suspect->object, progress, error);

  if (chain == NULL || chain->length == 0)
    return chain != NULL;

  const HsHeap *heap = hs_analysis_heap (analysis);
  uint32_t n_alike = 0;
  for (uint32_t i = 0; i < chain->length; i++)
    n_alike += hs_heap_type_id (heap, chain->objects[i]) == suspect->type;

  g_autofree char *count = hs_format_count (n_alike);
  if (n_alike == chain->length)
    add_detail (suspect,
                g_strdup_printf (ngettext ("It heads a chain of %s object.",
                                           "It heads a chain of %s objects.", hs_plural (n_alike)),
                                 count));
  else
    add_detail (suspect, g_strdup_printf (ngettext ("It heads a chain of %s instance of %s.",
                                                    "It heads a chain of %s instances of %s.",
                                                    hs_plural (n_alike)),
                                          count, hs_heap_type (heap, suspect->type)->simple_name));
  return true;
}

static bool
word_accumulation (HsSuspect *suspect, const Words *words, HsAnalysis *analysis,
                   HsProgress *progress, GError **error)
{
  g_autofree char *holder = describe_holder (words->heap, suspect->object);
  HsMainContents contents;

  if (suspect->name != NULL)
    /* Translators: as in "Shop.customers, a HashMap of 402 entries, holds 342 MB (45%)." */
    suspect->reason = g_strdup_printf (_ ("%s, %s, holds %s (%s)."), suspect->name, holder,
                                       words->size, words->share);
  else
    /* Translators: as in "342 MB (45%) is held by a HashMap of 402 entries." */
    suspect->reason =
        g_strdup_printf (_ ("%s (%s) is held by %s."), words->size, words->share, holder);

  if (suspect->name != NULL &&
      !hs_path_step_is_owned (analysis, suspect->path, suspect->path->len - 1))
    add_detail (suspect, g_strdup (_ ("It has other holders too.")));
  if (!mention_chain (suspect, analysis, progress, error) ||
      !hs_find_main_contents (analysis, suspect->object, &contents, progress, error))
    return false;
  if (contents.count <= 1 || contents.retained < suspect->retained / 5)
    return true;
  add_detail (suspect, describe_contents (words->heap, &contents));
  if (contents.type == suspect->type || hs_is_storage (words->heap, suspect->object) ||
      (hs_heap_type (words->heap, suspect->type)->flags & HS_TYPE_COLLECTION))
    return true;

  /* What two of its collections share belongs to the object, but is put right in one of them. */
  g_autoptr (GArray) path =
      hs_path_to (analysis, contents.example, HS_PATH_FOLDED, progress, error);
  if (path != NULL)
    mention_way (suspect, words->analysis, path);
  return path != NULL;
}

static void
word_class (HsSuspect *suspect, const Words *words)
{
  suspect->name = g_strdup (words->class_name);
  suspect->reason = g_strdup_printf (ngettext ("%s instance of %s holds %s (%s).",
                                               "%s instances of %s together hold %s (%s).",
                                               hs_plural (suspect->count)),
                                     words->count, words->class_name, words->size, words->share);
  mention_way (suspect, words->analysis, suspect->path);
}

static void
word_destroyed (HsSuspect *suspect, const Words *words)
{
  const char *ending = hs_object_destroyed_as (words->heap, suspect->object);
  g_autofree char *way = hs_name_path_end (words->analysis, suspect->path, HS_NAME_HOLDER);

  /* The file may have changed since it was last asked. */
  if (ending == NULL)
    ending = _ ("no longer in use");
  suspect->name = g_strdup (words->class_name);
  if (suspect->count == 1)
    /* Translators: as in "MainActivity, a destroyed activity, is still alive and holds…" */
    suspect->reason = g_strdup_printf (_ ("%s, %s, is still alive and holds %s (%s)."),
                                       words->class_name, ending, words->size, words->share);
  else
    suspect->reason =
        g_strdup_printf (ngettext ("%s instance of %s, %s, is still alive and holds %s (%s).",
                                   "%s instances of %s, each %s, are still alive and hold %s (%s).",
                                   hs_plural (suspect->count)),
                         words->count, words->class_name, ending, words->size, words->share);
  if (way != NULL)
    suspect->detail = g_strdup_printf (
        suspect->count == 1 ? _ ("It is held by %s.") : _ ("The largest is held by %s."), way);
}

static void
word_backlog (HsSuspect *suspect, const Words *words)
{
  suspect->name = g_strdup (_ ("finalizer queue"));
  suspect->reason = g_strdup_printf (
      ngettext ("The finalizer queue is behind: %s dead object is waiting and holds %s (%s).",
                "The finalizer queue is behind: %s dead objects are waiting and hold %s (%s).",
                hs_plural (suspect->count)),
      words->count, words->size, words->share);
  suspect->detail = g_strdup_printf (
      _ ("Instances of %s hold the most. A finalizer may be blocked, or too slow."),
      words->class_name);
}

static void
mention_doubts (HsSuspect *suspect)
{
  g_autofree char *collectable = hs_format_size (suspect->collectable);

  if (!hs_suspect_is_certain (suspect))
    {
      g_autofree char *reason = suspect->reason;

      suspect->reason =
          g_strjoin (" ", reason, _ ("What holds it is a guess, so it may be garbage."), NULL);
    }
  if (suspect->collectable > suspect->retained / NOTABLE_FRACTION)
    add_detail (suspect,
                g_strdup_printf (_ ("The collector is free to take %s of it."), collectable));
}

static void
mention_native (HsSuspect *suspect)
{
  g_autofree char *size = hs_format_size (suspect->native);

  add_detail (suspect, g_strdup_printf (_ ("%s of native memory comes on top."), size));
}

/* In a dump that is mostly garbage, the share of the whole makes any suspect look harmless. */
static void
mention_garbage (HsSuspect *suspect, const HsAnalysis *analysis)
{
  const uint64_t garbage = hs_analysis_retained (analysis, HS_NODE_UNREACHABLE);
  const uint64_t reachable = hs_analysis_retained (analysis, HS_NODE_TOP) - garbage;
  g_autofree char *share = hs_format_share (suspect->retained, reachable);

  if (garbage > reachable)
    add_detail (suspect,
                g_strdup_printf (_ ("Leaving the garbage aside, it is %s of the heap."), share));
}

bool
hs_suspect_put_in_words (HsSuspect *suspect, HsAnalysis *analysis, HsProgress *progress,
                         GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);

  /* Whatever field happens to refer to a class says nothing of what its statics hold. */
  if (suspect->kind == HS_SUSPECT_ACCUMULATION &&
      hs_object_represented_type (heap, suspect->object) == HS_NO_TYPE &&
      (suspect->name = hs_name_path_end (analysis, suspect->path, HS_NAME_OWNER)) == NULL)
    hs_suspect_move_to_named_owner (suspect, analysis);

  g_autofree char *count = hs_format_count (suspect->count);
  g_autofree char *size = hs_format_size (suspect->retained);
  g_autofree char *share = hs_format_share (suspect->retained, heap->total.shallow);
  const Words words = { analysis, heap, hs_heap_type (heap, suspect->type)->simple_name,
                        count,    size, share };

  if (suspect->kind == HS_SUSPECT_CLASS)
    word_class (suspect, &words);
  else if (suspect->kind == HS_SUSPECT_DESTROYED)
    word_destroyed (suspect, &words);
  else if (suspect->kind == HS_SUSPECT_FINALIZER_BACKLOG)
    word_backlog (suspect, &words);
  else if (!word_accumulation (suspect, &words, analysis, progress, error))
    return false;
  mention_doubts (suspect);
  if (suspect->native > 0)
    mention_native (suspect);
  mention_garbage (suspect, analysis);
  return true;
}

char *
hs_explain_left_out (const HsAnalysis *analysis, const GArray *suspects)
{
  const uint64_t total = hs_analysis_heap (analysis)->total.shallow;
  uint64_t bytes[HS_N_STRENGTHS] = { 0 };
  HsStrength most = HS_STRENGTH_SOFT;
  char *survivors = hs_explain_survivors (analysis);

  if (survivors != NULL)
    return survivors;
  for (HsStrength strength = most; strength < HS_STRENGTH_UNREACHABLE; strength++)
    bytes[strength] = hs_analysis_strength_total (analysis, strength).shallow;
  for (guint i = 0; i < suspects->len; i++)
    if (g_array_index (suspects, HsSuspect, i).kind == HS_SUSPECT_FINALIZER_BACKLOG)
      bytes[HS_STRENGTH_FINALIZER] = 0; /* With a backlog, the rest cannot be called harmless. */
  for (HsStrength strength = most; strength < HS_STRENGTH_UNREACHABLE; strength++)
    most = bytes[strength] > bytes[most] ? strength : most;
  if (bytes[most] <= total / NOTABLE_FRACTION)
    return NULL;

  g_autofree char *size = hs_format_size (bytes[most]);
  g_autofree char *share = hs_format_share (bytes[most], total);
  if (most == HS_STRENGTH_SOFT)
    return g_strdup_printf (_ ("%s (%s) is held only through soft references. That is no leak, as "
                               "the collector may take it when memory runs short."),
                            size, share);
  if (most == HS_STRENGTH_WEAK)
    return g_strdup_printf (
        _ ("%s (%s) is held only weakly. That is no leak, as the collector may take it."), size,
        share);
  return g_strdup_printf (
      _ ("%s (%s) is in dead objects that only wait to be cleaned up. That is no leak."), size,
      share);
}
