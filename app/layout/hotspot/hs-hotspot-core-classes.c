/* Lists what no dump shows of the JDK's own classes: the fields that the JVM injects, and those
 * that are @Contended. The rows for JDK 8, 11, 17, 21 and 25 are what their latest updates report,
 * and tests/runtimes/jvm holds them to it. The other releases' bounds rest on the addresses in
 * their dumps, or on their source. */

#include "layout/hotspot/hs-hotspot-core-classes.h"

#define LATEST UINT32_MAX

typedef enum
{
  REFERENCE,
  WORD,
  LONG,
  INT,
  SHORT,
  BYTE,
  BOOLEAN,
} Kind;

typedef struct
{
  const char *class_name;
  uint32_t first, last; /* The releases that it holds for. */
} Scope;

typedef struct
{
  Scope scope;
  const char *name;
  Kind kind;

  /* A declared field that does its job. Such changes are also made in update releases. */
  const char *unless;
} Injected;

typedef struct
{
  Scope scope;
  bool whole_class;
  const char *group[7]; /* Ends with NULL. */
} Contended;

#define LANG "java.lang."
#define INVOKE "java.lang.invoke."
#define CONCURRENT "java.util.concurrent."
#define STACK_CHUNK "jdk.internal.vm.StackChunk"

/* clang-format off */
static const Injected injected[] = {
  { .scope = { LANG "Class", 5, 7 }, .name = "klass", .kind = REFERENCE },
  { .scope = { LANG "Class", 5, 7 }, .name = "array_klass", .kind = REFERENCE },
  { .scope = { LANG "Class", 6, 7 }, .name = "resolved_constructor", .kind = REFERENCE },
  { .scope = { LANG "Class", 8, LATEST }, .name = "klass", .kind = WORD },
  { .scope = { LANG "Class", 8, LATEST }, .name = "array_klass", .kind = WORD },
  { .scope = { LANG "Class", 7, LATEST }, .name = "oop_size", .kind = INT },
  { .scope = { LANG "Class", 7, LATEST }, .name = "static_oop_field_count", .kind = INT },
  { .scope = { LANG "Class", 8, LATEST }, .name = "protection_domain", .kind = REFERENCE,
    .unless = "protectionDomain" },
  { .scope = { LANG "Class", 8, 8 }, .name = "init_lock", .kind = REFERENCE },
  { .scope = { LANG "Class", 8, LATEST }, .name = "signers", .kind = REFERENCE,
    .unless = "signers" },
  { .scope = { LANG "Class", 11, LATEST }, .name = "source_file", .kind = REFERENCE },
  { .scope = { LANG "Class", 21, LATEST }, .name = "init_lock", .kind = REFERENCE },
  { .scope = { LANG "ClassLoader", 8, LATEST }, .name = "loader_data", .kind = WORD },
  { .scope = { LANG "InternalError", 14, LATEST }, .name = "during_unsafe_access",
    .kind = BOOLEAN },
  { .scope = { LANG "Module", 9, LATEST }, .name = "module_entry", .kind = WORD },
  { .scope = { LANG "StackFrameInfo", 9, LATEST }, .name = "version", .kind = SHORT },
  { .scope = { LANG "String", 17, LATEST }, .name = "flags", .kind = BYTE },
  { .scope = { LANG "Thread", 19, LATEST }, .name = "jvmti_thread_state", .kind = WORD },
  { .scope = { LANG "Thread", 20, LATEST }, .name = "jvmti_VTMS_transition_disable_count",
    .kind = INT },
  { .scope = { LANG "Thread", 20, LATEST }, .name = "jvmti_is_in_VTMS_transition",
    .kind = BOOLEAN },
  { .scope = { LANG "Thread", 19, LATEST }, .name = "jfr_epoch", .kind = SHORT },
  { .scope = { LANG "VirtualThread", 24, LATEST }, .name = "objectWaiter", .kind = WORD },
  { .scope = { INVOKE "CallSite", 19, LATEST }, .name = "vmdependencies", .kind = WORD,
    .unless = "context" },
  { .scope = { INVOKE "CallSite", 19, LATEST }, .name = "last_cleanup", .kind = LONG,
    .unless = "context" },
  { .scope = { INVOKE "MemberName", 8, 9 }, .name = "vmloader", .kind = REFERENCE },
  { .scope = { INVOKE "MemberName", 7, LATEST }, .name = "vmindex", .kind = WORD,
    .unless = "vmindex" },
  { .scope = { INVOKE "MemberName", 7, 7 }, .name = "vmtarget", .kind = REFERENCE,
    .unless = "vmtarget" },
  { .scope = { INVOKE "MemberName", 8, 9 }, .name = "vmtarget", .kind = WORD },
  { .scope = { INVOKE "MethodHandleNatives$CallSiteContext", 9, LATEST }, .name = "vmdependencies",
    .kind = WORD },
  { .scope = { INVOKE "MethodHandleNatives$CallSiteContext", 12, LATEST }, .name = "last_cleanup",
    .kind = LONG },
  { .scope = { INVOKE "ResolvedMethodName", 10, LATEST }, .name = "vmholder", .kind = REFERENCE,
    .unless = "vmholder" },
  { .scope = { INVOKE "ResolvedMethodName", 10, LATEST }, .name = "vmtarget", .kind = WORD },
  { .scope = { STACK_CHUNK, 19, LATEST }, .name = "cont", .kind = REFERENCE },
  { .scope = { STACK_CHUNK, 19, LATEST }, .name = "flags", .kind = BYTE },
  { .scope = { STACK_CHUNK, 19, LATEST }, .name = "pc", .kind = WORD },
  { .scope = { STACK_CHUNK, 19, LATEST }, .name = "maxThawingSize", .kind = INT },
  { .scope = { STACK_CHUNK, 24, LATEST }, .name = "lockStackSize", .kind = BYTE },
};

static const Contended contended[] = {
  { .scope = { LANG "Thread", 8, 18 },
    .group = { "threadLocalRandomSeed", "threadLocalRandomProbe",
               "threadLocalRandomSecondarySeed" } },
  { .scope = { CONCURRENT "ConcurrentHashMap$CounterCell", 8, LATEST }, .whole_class = true },
  { .scope = { CONCURRENT "Exchanger$Node", 8, 23 }, .whole_class = true },
  { .scope = { CONCURRENT "Exchanger$Slot", 24, LATEST }, .whole_class = true },
  { .scope = { CONCURRENT "ForkJoinPool", 8, 9 }, .whole_class = true },
  { .scope = { CONCURRENT "ForkJoinPool", 10, LATEST }, .group = { "ctl", "parallelism" } },
  { .scope = { CONCURRENT "ForkJoinPool$WorkQueue", 8, 16 }, .whole_class = true },
  { .scope = { CONCURRENT "ForkJoinPool$WorkQueue", 17, 18 },
    .group = { "top", "source", "nsteals" } },
  { .scope = { CONCURRENT "ForkJoinPool$WorkQueue", 19, 21 },
    .group = { "top", "source", "nsteals", "phase", "access" } },
  { .scope = { CONCURRENT "ForkJoinPool$WorkQueue", 22, LATEST },
    .group = { "top", "source", "nsteals", "phase", "stackPred", "parking" } },
  { .scope = { CONCURRENT "SubmissionPublisher$BufferedSubscription", 9, 9 }, .whole_class = true },
  { .scope = { CONCURRENT "SubmissionPublisher$BufferedSubscription", 10, LATEST }, .whole_class = true,
    .group = { "demand", "waiting" } },
  { .scope = { CONCURRENT "atomic.Striped64$Cell", 8, LATEST }, .whole_class = true },
};

static const char *const fixed_offsets[] = {
  LANG "AssertionStatusDirectives", LANG "Class", LANG "ClassLoader", LANG "StackTraceElement",
  LANG "String", LANG "Throwable", LANG "ref.Reference", LANG "ref.SoftReference", NULL,
};
/* clang-format on */

static bool
is_in_scope (const Scope *scope, const HsHotspotVm *vm, const char *name)
{
  return vm->library_version >= scope->first && vm->library_version <= scope->last &&
         g_str_equal (scope->class_name, name);
}

static bool
declares (const HsHotspotClass *klass, const char *name)
{
  for (guint i = 0; i < klass->fields->len; i++)
    {
      const HsHotspotField *field = &g_array_index (klass->fields, HsHotspotField, i);

      if (!field->is_injected && g_str_equal (field->name, name))
        return true;
    }
  return false;
}

static HsHotspotField
make_field (const HsHotspotVm *vm, const Injected *row)
{
  const HsHotspotField by_kind[] = {
    [REFERENCE] = { .type = "Object", .size = vm->shape.reference_size, .is_reference = true },
    [WORD] = { .type = "intptr_t", .size = vm->word_size },
    [LONG] = { .type = "long", .size = 8 },
    [INT] = { .type = "int", .size = 4 },
    [SHORT] = { .type = "short", .size = 2 },
    [BYTE] = { .type = "byte", .size = 1 },
    [BOOLEAN] = { .type = "boolean", .size = 1 },
  };
  HsHotspotField field = by_kind[row->kind];

  field.name = row->name;
  field.is_injected = true;
  return field;
}

void
hs_hotspot_inject_fields (const HsHotspotVm *vm, const char *name, HsHotspotClass *klass)
{
  for (const Injected *row = injected; row < injected + G_N_ELEMENTS (injected); row++)
    if (is_in_scope (&row->scope, vm, name) &&
        (row->unless == NULL || !declares (klass, row->unless)))
      {
        const HsHotspotField field = make_field (vm, row);

        g_array_append_val (klass->fields, field);
      }
}

static void
mark_contended (const Contended *row, HsHotspotClass *klass)
{
  klass->is_contended = row->whole_class;
  for (guint i = 0; i < klass->fields->len; i++)
    {
      HsHotspotField *field = &g_array_index (klass->fields, HsHotspotField, i);

      field->is_contended = g_strv_contains (row->group, field->name);
    }
}

void
hs_hotspot_mark_core_class (const HsHotspotVm *vm, const char *name, HsHotspotClass *klass)
{
  klass->has_fixed_offsets = g_strv_contains (fixed_offsets, name);
  for (const Contended *row = contended; row < contended + G_N_ELEMENTS (contended); row++)
    if (is_in_scope (&row->scope, vm, name))
      mark_contended (row, klass);
}
