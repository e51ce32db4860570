#include "layout/hotspot/hs-hotspot-core-classes.h"

/* The rows for JDK 8, 11, 17, 21 and 25 are what their latest updates report, and
 * tests/runtimes/jvm holds them to it. The other releases' bounds rest on the addresses in their
 * dumps, or on their source. */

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
  { { LANG "Class", 5, 7 }, "klass", REFERENCE, NULL },
  { { LANG "Class", 5, 7 }, "array_klass", REFERENCE, NULL },
  { { LANG "Class", 6, 7 }, "resolved_constructor", REFERENCE, NULL },
  { { LANG "Class", 8, LATEST }, "klass", WORD, NULL },
  { { LANG "Class", 8, LATEST }, "array_klass", WORD, NULL },
  { { LANG "Class", 7, LATEST }, "oop_size", INT, NULL },
  { { LANG "Class", 7, LATEST }, "static_oop_field_count", INT, NULL },
  { { LANG "Class", 8, LATEST }, "protection_domain", REFERENCE, "protectionDomain" },
  { { LANG "Class", 8, 8 }, "init_lock", REFERENCE, NULL },
  { { LANG "Class", 8, LATEST }, "signers", REFERENCE, "signers" },
  { { LANG "Class", 11, LATEST }, "source_file", REFERENCE, NULL },
  { { LANG "Class", 21, LATEST }, "init_lock", REFERENCE, NULL },
  { { LANG "ClassLoader", 8, LATEST }, "loader_data", WORD, NULL },
  { { LANG "InternalError", 14, LATEST }, "during_unsafe_access", BOOLEAN, NULL },
  { { LANG "Module", 9, LATEST }, "module_entry", WORD, NULL },
  { { LANG "StackFrameInfo", 9, LATEST }, "version", SHORT, NULL },
  { { LANG "String", 17, LATEST }, "flags", BYTE, NULL },
  { { LANG "Thread", 19, LATEST }, "jvmti_thread_state", WORD, NULL },
  { { LANG "Thread", 20, LATEST }, "jvmti_VTMS_transition_disable_count", INT, NULL },
  { { LANG "Thread", 20, LATEST }, "jvmti_is_in_VTMS_transition", BOOLEAN, NULL },
  { { LANG "Thread", 19, LATEST }, "jfr_epoch", SHORT, NULL },
  { { LANG "VirtualThread", 24, LATEST }, "objectWaiter", WORD, NULL },
  { { INVOKE "CallSite", 19, LATEST }, "vmdependencies", WORD, "context" },
  { { INVOKE "CallSite", 19, LATEST }, "last_cleanup", LONG, "context" },
  { { INVOKE "MemberName", 8, 9 }, "vmloader", REFERENCE, NULL },
  { { INVOKE "MemberName", 7, LATEST }, "vmindex", WORD, "vmindex" },
  { { INVOKE "MemberName", 7, 7 }, "vmtarget", REFERENCE, "vmtarget" },
  { { INVOKE "MemberName", 8, 9 }, "vmtarget", WORD, NULL },
  { { INVOKE "MethodHandleNatives$CallSiteContext", 9, LATEST }, "vmdependencies", WORD, NULL },
  { { INVOKE "MethodHandleNatives$CallSiteContext", 12, LATEST }, "last_cleanup", LONG, NULL },
  { { INVOKE "ResolvedMethodName", 10, LATEST }, "vmholder", REFERENCE, "vmholder" },
  { { INVOKE "ResolvedMethodName", 10, LATEST }, "vmtarget", WORD, NULL },
  { { STACK_CHUNK, 19, LATEST }, "cont", REFERENCE, NULL },
  { { STACK_CHUNK, 19, LATEST }, "flags", BYTE, NULL },
  { { STACK_CHUNK, 19, LATEST }, "pc", WORD, NULL },
  { { STACK_CHUNK, 19, LATEST }, "maxThawingSize", INT, NULL },
  { { STACK_CHUNK, 24, LATEST }, "lockStackSize", BYTE, NULL },
};

static const Contended contended[] = {
  { { LANG "Thread", 8, 18 }, false,
    { "threadLocalRandomSeed", "threadLocalRandomProbe", "threadLocalRandomSecondarySeed" } },
  { { CONCURRENT "ConcurrentHashMap$CounterCell", 8, LATEST }, true, { NULL } },
  { { CONCURRENT "Exchanger$Node", 8, 23 }, true, { NULL } },
  { { CONCURRENT "Exchanger$Slot", 24, LATEST }, true, { NULL } },
  { { CONCURRENT "ForkJoinPool", 8, 9 }, true, { NULL } },
  { { CONCURRENT "ForkJoinPool", 10, LATEST }, false, { "ctl", "parallelism" } },
  { { CONCURRENT "ForkJoinPool$WorkQueue", 8, 16 }, true, { NULL } },
  { { CONCURRENT "ForkJoinPool$WorkQueue", 17, 18 }, false, { "top", "source", "nsteals" } },
  { { CONCURRENT "ForkJoinPool$WorkQueue", 19, 21 }, false,
    { "top", "source", "nsteals", "phase", "access" } },
  { { CONCURRENT "ForkJoinPool$WorkQueue", 22, LATEST }, false,
    { "top", "source", "nsteals", "phase", "stackPred", "parking" } },
  { { CONCURRENT "SubmissionPublisher$BufferedSubscription", 9, 9 }, true, { NULL } },
  { { CONCURRENT "SubmissionPublisher$BufferedSubscription", 10, LATEST }, true,
    { "demand", "waiting" } },
  { { CONCURRENT "atomic.Striped64$Cell", 8, LATEST }, true, { NULL } },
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
