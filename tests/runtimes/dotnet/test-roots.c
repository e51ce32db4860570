#include "hs-dotnet.h"

#include "analysis/paths/hs-path.h"
#include "heap/hs-describe.h"

/* Subject/Roots.cs keeps one object alive in each way that there is. */

static void
assert_held (HsAnalysis *analysis, const char *type_name, HsStrength strength, const char *root)
{
  const HsObject object = hs_dotnet_instance (hs_analysis_heap (analysis), type_name);
  g_autoptr (GArray) path = hs_path_to (analysis, object, HS_PATH_EVERY_STEP, NULL, NULL);

  g_test_message ("%s", type_name);
  g_assert_cmpint (hs_analysis_strength (analysis, object), ==, strength);
  if (root != NULL)
    hs_test_assert_holds (g_array_index (path, HsPathStep, 0).via, root);
}

static void
test_roots (const void *name)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  if (heap == NULL)
    return;

  g_autoptr (HsAnalysis) analysis = hs_dotnet_analyse (heap);
  assert_held (analysis, "Subject.HeldByStatic", HS_STRENGTH_STRONG, "static Roots.held");
  assert_held (analysis, "Subject.HeldByThreadStatic", HS_STRENGTH_STRONG,
               g_str_has_prefix (name, "8") ? "handle" : "thread static Roots.perThread");
  assert_held (analysis, "Subject.HeldByStrongHandle", HS_STRENGTH_STRONG, "strong handle");
  assert_held (analysis, "Subject.HeldByPinnedHandle", HS_STRENGTH_STRONG, "pinned handle");
  assert_held (analysis, "Subject.HeldByStack", HS_STRENGTH_GUESSED, "thread");
  assert_held (analysis, "Subject.HeldByInteriorPointer", HS_STRENGTH_GUESSED, "thread");
  assert_held (analysis, "Subject.HeldByLongWeakHandle", HS_STRENGTH_WEAK, "long weak handle");
  assert_held (analysis, "Subject.HeldByFinalizerQueueAndLongWeakHandle", HS_STRENGTH_FINALIZER,
               "finalizer queue");
  assert_held (analysis, "Subject.HeldTwiceAndByWeakHandle", HS_STRENGTH_STRONG, "Holder");
  assert_held (analysis, "Subject.HeldByWeakHandle", HS_STRENGTH_WEAK, "weak handle");
  assert_held (analysis, "Subject.HeldByFinalizerQueue", HS_STRENGTH_FINALIZER, "finalizer queue");
  assert_held (analysis, "Subject.Garbage", HS_STRENGTH_UNREACHABLE, NULL);
  assert_held (analysis, "Subject.RegisteredForFinalizer", HS_STRENGTH_UNREACHABLE, NULL);
  assert_held (analysis, "Subject.InStaleSlots", HS_STRENGTH_UNREACHABLE, NULL);

  g_assert_cmpuint (
      hs_analysis_dominator (analysis, hs_dotnet_instance (heap, "Subject.HeldByKey")), ==,
      hs_dotnet_instance (heap, "Subject.Key"));
  g_assert_cmpuint (hs_analysis_dominator (
                        analysis, hs_dotnet_instance (heap, "System.Reflection.LoaderAllocator")),
                    ==, hs_dotnet_shape (heap, "collectible"));
}

/* Two statics share the object, so it is at the top of the dominator tree without being a root. */
static void
test_not_named_after_weak_handle (const void *name)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  if (heap == NULL)
    return;

  g_autoptr (HsAnalysis) analysis = hs_dotnet_analyse (heap);
  const HsObject shared = hs_dotnet_instance (heap, "Subject.HeldTwiceAndByWeakHandle");
  g_auto (GStrv) vias = hs_name_references (analysis, HS_NODE_TOP, &shared, 1, NULL, NULL);
  g_assert_cmpuint (hs_analysis_dominator (analysis, shared), ==, HS_NODE_TOP);
  g_assert_null (strstr (vias[0], "weak"));
}

static void
test_threads (const void *name)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);
  uint32_t n_found = 0;

  if (heap == NULL)
    return;

  g_autoptr (HsAnalysis) analysis = hs_dotnet_analyse (heap);
  g_autoptr (GArray) threads = hs_heap_threads (heap, NULL, NULL);
  for (guint i = 0; i < threads->len; i++)
    {
      const HsThread *thread = &g_array_index (threads, HsThread, i);
      const GArray *locals = g_array_index (thread->frames, HsFrame, 0).locals;

      if (!g_str_equal (thread->name, "parked worker"))
        continue;

      g_autofree char *preview = hs_describe_preview (heap, thread->object);
      g_assert_cmpstr (preview, ==, "\"parked worker\"");
      g_assert_cmpuint (
          hs_analysis_dominator (analysis, hs_dotnet_instance (heap, "Subject.HeldByStack")), ==,
          thread->object);
      for (guint local = 0; local < locals->len; local++)
        n_found += g_array_index (locals, HsObject, local) ==
                   hs_dotnet_instance (heap, "Subject.HeldByStack");
    }
  g_assert_cmpuint (n_found, ==, 1);
}

typedef struct
{
  HsObject target;
  uint32_t ranks; /* A bit for each that was met. */
} RankSearch;

static bool
note_rank (const HsReference *reference, void *data)
{
  RankSearch *search = data;

  search->ranks |= (uint32_t) (reference->target == search->target) << reference->rank;
  return true;
}

/* Of every root and reference that holds @target, asked for as the graph does: without names. */
static uint32_t
ranks_of_holders (const HsHeap *heap, HsObject target)
{
  RankSearch search = { target, 0 };

  for (HsObject object = 0; object < heap->n_objects; object++)
    heap->ops->references (heap, object, false, note_rank, &search);
  for (uint64_t i = 0; i < heap->roots.length; i++)
    {
      const HsRoot *root = &hs_vector_at (&heap->roots, HsRoot, i);

      note_rank (&(HsReference){ root->object, .rank = root->rank }, &search);
    }
  return search.ranks;
}

static void
test_ranks (const void *name)
{
  static const struct
  {
    const char *type_name;
    uint32_t ranks;
  } cases[] = {
    { "Subject.HeldByStrongHandle", 1U << HS_RANK_LASTING },
    { "Subject.HeldAsValue", 1U << HS_RANK_LASTING },
    { "Subject.HeldAsKey", 1U << HS_RANK_INCIDENTAL },
    { "Subject.HeldByTimer", 1U << HS_RANK_INCIDENTAL },
    { "Subject.HeldByKey", 1U << HS_RANK_INCIDENTAL },
    { "Subject.HeldByStack", 1U << HS_RANK_LOCAL },
    { "Subject.HeldByFinalizerQueue", 1U << HS_RANK_INTERNAL },
  };
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  for (size_t i = 0; heap != NULL && i < G_N_ELEMENTS (cases); i++)
    {
      g_test_message ("%s", cases[i].type_name);
      g_assert_cmphex (ranks_of_holders (heap, hs_dotnet_instance (heap, cases[i].type_name)), ==,
                       cases[i].ranks);
    }
}

void
hs_add_root_tests (void)
{
  hs_dotnet_add_tests ("roots", hs_dotnet_each_version, test_roots);
  hs_dotnet_add_tests ("threads", hs_dotnet_each_version, test_threads);
  hs_dotnet_add_tests ("not-named-after-weak-handle", hs_dotnet_each_version,
                       test_not_named_after_weak_handle);
  hs_dotnet_add_tests ("ranks", hs_dotnet_each_version, test_ranks);
}
