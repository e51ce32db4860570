#include "runtimes/jvm/hs-jvm.h"

#include "support/hs-test-checks.h"
#include "support/hs-test-files.h"
#include "support/hs-test-table.h"

#include <glib/gstdio.h>

#define OLDEST_USABLE 17U
#define FIRST_WITH_COMPACT_HEADERS 25U
#define JVM_FOLDER "/usr/lib/jvm"

/* Once compiled, getObjectSize () leaves out the statics of a Class object, so it must not be. */
#define COMMON_FLAGS                                                                  \
  "-XX:-UsePerfData -XX:TieredStopAtLevel=1 -Xmx256m -XX:+UnlockDiagnosticVMOptions " \
  "-XX:DisableIntrinsic=_getObjectSize -Djava.awt.headless=true -XX:-CreateCoredumpOnCrash"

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

/* Returns NULL unless @java is the launcher of a JDK that can compile and run the probes. */
static HsJvm *
examine (const char *java)
{
  g_autofree char *modules =
      spawn (NULL, (const char *[]){ java, "-XX:-UsePerfData", "--list-modules", NULL }, NULL);
  const char *compiler = modules != NULL ? strstr (modules, "jdk.compiler@") : NULL;
  const uint64_t release =
      compiler != NULL ? g_ascii_strtoull (strchr (compiler, '@') + 1, NULL, 10) : 0;

  if (release < OLDEST_USABLE)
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
    jvm = examine ("java");
  return jvm;
}

GPtrArray *
hs_jvm_others (void)
{
  static GPtrArray *jvms;
  const char *list = g_getenv ("HEAPSIZER_TEST_JDKS");

  if (jvms != NULL)
    return jvms;

  g_auto (GStrv) launchers = g_strsplit (list != NULL ? list : "", ":", -1);
  jvms = g_ptr_array_new ();
  for (char **java = launchers; *java != NULL; java++)
    {
      HsJvm *jvm = examine (*java);

      if (jvm == NULL)
        g_error ("%s in HEAPSIZER_TEST_JDKS does not launch a JDK 17 or later", *java);
      g_ptr_array_add (jvms, jvm);
    }
  return jvms;
}

static HsJvm *
find_installed (uint32_t oldest)
{
  g_autoptr (GDir) folder = g_dir_open (JVM_FOLDER, 0, NULL);

  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;)
    {
      g_autofree char *java = g_build_filename (JVM_FOLDER, name, "bin", "java", NULL);
      HsJvm *jvm = examine (java);

      if (jvm != NULL && jvm->release >= oldest)
        return jvm;
      if (jvm != NULL)
        g_free (jvm->java);
      g_free (jvm);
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
get_probes (void)
{
  static char *jar;

  if (jar == NULL)
    {
      g_autofree char *script =
          g_test_build_filename (G_TEST_DIST, "runtimes", "jvm", "make-probes", NULL);

      jar = hs_test_scratch_path ("probes.jar");
      run_or_abort (NULL, (const char *[]){ script, hs_jvm_default ()->java, jar, NULL });
    }
  return jar;
}

static void
run_probe (const HsJvm *jvm, const char *probe, const char *flags, const char *folder)
{
  g_autofree char *all_flags = g_strchomp (g_strconcat (COMMON_FLAGS " ", flags, NULL));
  g_auto (GStrv) flag_list = g_strsplit (all_flags, " ", -1);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  g_strv_builder_add (builder, jvm->java);
  g_strv_builder_addv (builder, (const char **) flag_list);
  g_strv_builder_add_many (builder, "-jar", get_probes (), probe, folder, NULL);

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
