/* The fields of Java's libraries whose references are not plainly strong and lasting. */

#include "formats/hprof/hs-hprof-private.h"

HsStrength
hs_hprof_referent_strength (const char *class_name)
{
  static const struct
  {
    const char *name;
    HsStrength strength;
  } classes[] = {
    { .name = "java.lang.ref.SoftReference", .strength = HS_STRENGTH_SOFT },
    { .name = "java.lang.ref.WeakReference", .strength = HS_STRENGTH_WEAK },
    { .name = "java.lang.ref.FinalReference", .strength = HS_STRENGTH_FINALIZER },
    { .name = "java.lang.ref.FinalizerReference", .strength = HS_STRENGTH_FINALIZER },
    { .name = "java.lang.ref.PhantomReference", .strength = HS_STRENGTH_PHANTOM },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (classes); i++)
    if (g_str_equal (class_name, classes[i].name))
      return classes[i].strength;
  return HS_STRENGTH_STRONG;
}

HsStrength
hs_hprof_field_strength (const char *class_name, const char *field_name)
{
  /* ART moves a dead object from "referent" to "zombie", where it waits for its finalizer. */
  if (g_str_equal (class_name, "java.lang.ref.FinalizerReference") &&
      g_str_equal (field_name, "zombie"))
    return HS_STRENGTH_FINALIZER;

  /* The collector strings together the references that it has cleared. Each has a holder of its
   * own, or it would have been collected, so the list must not compete with that. */
  if (g_str_equal (class_name, "java.lang.ref.Reference") &&
      (g_str_equal (field_name, "discovered") || g_str_equal (field_name, "pendingNext")))
    return HS_STRENGTH_WEAK;
  return HS_STRENGTH_STRONG;
}

HsRank
hs_hprof_field_rank (const char *class_name, const char *field_name)
{
  static const struct
  {
    const char *class_prefix;
    const char *field;
  } incidental_fields[] = {
    /* A map notes something about its keys, and a weak map's value lasts only as its key does. */
    { .class_prefix = "java.util.", .field = "key" },
    { .class_prefix = "java.util.Collections$SingletonMap", .field = "k" },
    { .class_prefix = "java.util.ImmutableCollections$Map1", .field = "k0" },
    { .class_prefix = "java.util.WeakHashMap$Entry", .field = "value" },
    { .class_prefix = "java.lang.ThreadLocal$ThreadLocalMap$Entry", .field = "value" },

    /* Work that waits for its time. */
    { .class_prefix = "java.util.TaskQueue", .field = "queue" },
    { .class_prefix = "java.util.concurrent.ScheduledThreadPoolExecutor$DelayedWorkQueue",
      .field = "queue" },
    { .class_prefix = "java.util.concurrent.DelayQueue", .field = "q" },
    { .class_prefix = "android.os.MessageQueue", .field = "mMessages" },
    { .class_prefix = "io.netty.util.HashedWheelTimer$HashedWheelTimeout", .field = "task" },

    /* What a thread happens to have inherited. */
    { .class_prefix = "java.lang.Thread", .field = "contextClassLoader" },
    { .class_prefix = "java.lang.Thread", .field = "inheritedAccessControlContext" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (incidental_fields); i++)
    if (g_str_equal (field_name, incidental_fields[i].field) &&
        g_str_has_prefix (class_name, incidental_fields[i].class_prefix))
      return HS_RANK_INCIDENTAL;
  return HS_RANK_LASTING;
}
