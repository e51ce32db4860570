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
    { "java.lang.ref.SoftReference", HS_STRENGTH_SOFT },
    { "java.lang.ref.WeakReference", HS_STRENGTH_WEAK },
    { "java.lang.ref.FinalReference", HS_STRENGTH_FINALIZER },
    { "java.lang.ref.FinalizerReference", HS_STRENGTH_FINALIZER },
    { "java.lang.ref.PhantomReference", HS_STRENGTH_PHANTOM },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (classes); i++)
    if (g_str_equal (class_name, classes[i].name))
      return classes[i].strength;
  return HS_STRENGTH_STRONG;
}

/* ART moves a dead object from "referent" to "zombie", where it waits for its finalizer. */
HsStrength
hs_hprof_field_strength (const char *class_name, const char *field_name)
{
  return g_str_equal (field_name, "zombie") &&
                 g_str_equal (class_name, "java.lang.ref.FinalizerReference")
             ? HS_STRENGTH_FINALIZER
             : HS_STRENGTH_STRONG;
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
    { "java.util.", "key" },
    { "java.util.Collections$SingletonMap", "k" },
    { "java.util.ImmutableCollections$Map1", "k0" },
    { "java.util.WeakHashMap$Entry", "value" },
    { "java.lang.ThreadLocal$ThreadLocalMap$Entry", "value" },

    /* Work that waits for its time. */
    { "java.util.TaskQueue", "queue" },
    { "java.util.concurrent.ScheduledThreadPoolExecutor$DelayedWorkQueue", "queue" },
    { "java.util.concurrent.DelayQueue", "q" },
    { "android.os.MessageQueue", "mMessages" },
    { "io.netty.util.HashedWheelTimer$HashedWheelTimeout", "task" },

    /* What a thread happens to have inherited, and the collector's own lists. */
    { "java.lang.Thread", "contextClassLoader" },
    { "java.lang.Thread", "inheritedAccessControlContext" },
    { "java.lang.ref.Reference", "discovered" },
    { "java.lang.ref.Reference", "pendingNext" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (incidental_fields); i++)
    if (g_str_equal (field_name, incidental_fields[i].field) &&
        g_str_has_prefix (class_name, incidental_fields[i].class_prefix))
      return HS_RANK_INCIDENTAL;
  return HS_RANK_LASTING;
}
