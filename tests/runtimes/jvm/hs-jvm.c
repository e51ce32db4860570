#include "runtimes/jvm/hs-jvm.h"

#include "support/hs-test-checks.h"
#include "support/hs-test-files.h"
#include "support/hs-test-table.h"

#include <glib/gstdio.h>

#define OLDEST_FOR_ALL_PROBES 17U
#define OLDEST_FOR_SIZES 8U
#define FIRST_WITH_COMPACT_HEADERS 25U
#define JVM_FOLDER "/usr/lib/jvm"

/* Once compiled, getObjectSize () leaves out the statics of a Class object, so it must not be. */
#define COMMON_FLAGS                                                                  \
  "-XX:-UsePerfData -XX:TieredStopAtLevel=1 -Xmx256m -XX:+UnlockDiagnosticVMOptions " \
  "-XX:DisableIntrinsic=_getObjectSize -Djava.awt.headless=true"

/* Returns the output, or NULL with the reason in @error. */
static char *
spawn (const char *folder, const char *const *argv, GError **error)
{
  g_autofree char *out = NULL;
  g_autofree char *err = NULL;
  int status = 0;

  if (!g_spawn_sync (folder, (char **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &out, &err,
                     &status, error))
    return NULL;
  if (!g_spawn_check_wait_status (status, error))
    {
      g_prefix_error (error, "%s%s", out, err);
      return NULL;
    }
  return g_steal_pointer (&out);
}

/* Returns 0 unless @java launches a JDK with its compiler, or JDK 8, which has no modules. */
static uint64_t
find_release (const char *java)
{
  g_autofree char *modules =
      spawn (NULL, (const char *[]){ java, "-XX:-UsePerfData", "--list-modules", NULL }, NULL);
  const char *compiler = modules != NULL ? strstr (modules, "jdk.compiler@") : NULL;

  if (compiler != NULL)
    return g_ascii_strtoull (strchr (compiler, '@') + 1, NULL, 10);

  g_autofree char *version =
      spawn (NULL, (const char *[]){ "sh", "-c", "\"$0\" -fullversion 2>&1", java, NULL }, NULL);
  return version != NULL && strstr (version, "\"1.8.") != NULL ? 8 : 0;
}

static HsJvm *
examine (const char *java, uint32_t oldest)
{
  const uint64_t release = find_release (java);

  if (release < oldest)
    return NULL;

  HsJvm *jvm = g_new (HsJvm, 1);
  *jvm = (HsJvm){ g_strdup (java), (uint32_t) release };
  return jvm;
}

const HsJvm *
hs_jvm_default (void)
{
  static HsJvm *jvm;

  if (jvm == NULL)
    jvm = examine ("java", OLDEST_FOR_ALL_PROBES);
  return jvm;
}

GPtrArray *
hs_jvm_others_for_sizes (void)
{
  static GPtrArray *jvms;
  const char *list = g_getenv ("HEAPSIZER_TEST_JDKS");

  if (jvms != NULL)
    return jvms;

  g_auto (GStrv) launchers = g_strsplit (list != NULL ? list : "", ":", -1);
  jvms = g_ptr_array_new ();
  for (char **java = launchers; *java != NULL; java++)
    {
      HsJvm *jvm = examine (*java, OLDEST_FOR_SIZES);

      if (jvm == NULL)
        g_error ("%s in HEAPSIZER_TEST_JDKS does not launch a JDK 8 or later", *java);
      g_ptr_array_add (jvms, jvm);
    }
  return jvms;
}

GPtrArray *
hs_jvm_others (void)
{
  static GPtrArray *jvms;
  const GPtrArray *all = hs_jvm_others_for_sizes ();

  if (jvms != NULL)
    return jvms;
  jvms = g_ptr_array_new ();
  for (guint i = 0; i < all->len; i++)
    if (((const HsJvm *) all->pdata[i])->release >= OLDEST_FOR_ALL_PROBES)
      g_ptr_array_add (jvms, all->pdata[i]);
  return jvms;
}

static HsJvm *
find_installed (uint32_t oldest)
{
  g_autoptr (GDir) folder = g_dir_open (JVM_FOLDER, 0, NULL);

  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;)
    {
      g_autofree char *java = g_build_filename (JVM_FOLDER, name, "bin", "java", NULL);
      HsJvm *jvm = examine (java, oldest);

      if (jvm != NULL)
        return jvm;
    }
  return NULL;
}

const HsJvm *
hs_jvm_with_compact_headers (void)
{
  static const HsJvm *jvm;
  const HsJvm *usual = hs_jvm_default ();

  if (usual != NULL && usual->release >= FIRST_WITH_COMPACT_HEADERS)
    return usual;
  for (guint i = 0; i < hs_jvm_others ()->len; i++)
    {
      const HsJvm *other = hs_jvm_others ()->pdata[i];

      if (other->release >= FIRST_WITH_COMPACT_HEADERS)
        return other;
    }
  if (jvm == NULL)
    jvm = find_installed (FIRST_WITH_COMPACT_HEADERS);
  return jvm;
}

bool
hs_jvm_require (const HsJvm *jvm)
{
  if (hs_jvm_default () == NULL && g_strcmp0 (g_getenv ("CI"), "true") == 0)
    g_test_fail_printf ("no JDK 17 or later is on the PATH");
  else if (hs_jvm_default () == NULL)
    g_test_skip ("no JDK 17 or later is on the PATH");
  else if (jvm == NULL)
    g_test_skip ("no JDK 25 is in " JVM_FOLDER " or in HEAPSIZER_TEST_JDKS");
  else
    return true;
  return false;
}

static void
run_or_abort (const char *folder, const char *const *argv)
{
  g_autoptr (GError) error = NULL;

  g_free (spawn (folder, argv, &error));
  g_assert_no_error (error);
}

static const char *
get_probes (const HsJvm *jvm)
{
  static char *jars[2];
  const bool is_old = jvm->release < OLDEST_FOR_ALL_PROBES;
  char **jar = &jars[is_old];

  if (*jar == NULL)
    {
      g_autofree char *script =
          g_test_build_filename (G_TEST_DIST, "runtimes", "jvm", "make-probes", NULL);

      *jar = hs_test_scratch_path (is_old ? "size-probes.jar" : "probes.jar");
      run_or_abort (NULL, (const char *[]){ script, hs_jvm_default ()->java, *jar,
                                            is_old ? "8" : NULL, NULL });
    }
  return *jar;
}

static void
run_probe (const HsJvm *jvm, const char *probe, const char *flags, const char *folder)
{
  g_autofree char *all_flags = g_strchomp (g_strconcat (COMMON_FLAGS " ", flags, NULL));
  g_auto (GStrv) flag_list = g_strsplit (all_flags, " ", -1);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_autofree char *agent = g_strconcat ("-javaagent:", get_probes (jvm), NULL);

  g_strv_builder_add_many (builder, jvm->java,
                           jvm->release == 8 ? agent : "-XX:-CreateCoredumpOnCrash", NULL);
  g_strv_builder_addv (builder, (const char **) flag_list);
  g_strv_builder_add_many (builder, "-jar", get_probes (jvm), probe, folder, NULL);

  g_auto (GStrv) argv = g_strv_builder_end (builder);
  g_assert_no_errno (g_mkdir (folder, 0700));
  run_or_abort (folder, (const char *const *) argv);
}

const char *
hs_jvm_run (const HsJvm *jvm, const char *probe, const char *flags)
{
  static GHashTable *folders;
  g_autofree char *key = g_strjoin ("\n", jvm->java, probe, flags, NULL);

  if (folders == NULL)
    folders = g_hash_table_new (g_str_hash, g_str_equal);

  char *folder = g_hash_table_lookup (folders, key);
  if (folder == NULL)
    {
      g_autofree char *name = g_strdup_printf ("run-%u", g_hash_table_size (folders));

      folder = hs_test_scratch_path (name);
      run_probe (jvm, probe, flags, folder);
      g_hash_table_insert (folders, g_steal_pointer (&key), folder);
    }
  return folder;
}

GPtrArray *
hs_run_table (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);

  return hs_test_read_table (path);
}

HsHeap *
hs_run_open (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);

  return hs_test_open (path, NULL);
}

HsAnalysis *
hs_run_analyse (const char *folder, const char *name)
{
  g_autoptr (HsHeap) heap = hs_run_open (folder, name);
  g_autoptr (GError) error = NULL;
  HsAnalysis *analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, &error);

  g_assert_no_error (error);
  return analysis;
}
