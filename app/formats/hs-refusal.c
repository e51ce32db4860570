/* Recognizes files that people mistake for a heap dump, and dumps that cannot be read, so that the
 * error can say what to do instead. It looks only at the first few kilobytes. */

#include "formats/hs-refusal.h"

#include "base/hs-cursor.h"

#include <glib/gi18n.h>

#define ELF_TYPE 16U
#define ELF_TYPE_CORE 4U
#define MACH_O_TYPE 12U
#define MACH_O_TYPE_CORE 4U

typedef enum
{
  AT_START,
  AT_START_OF_TEXT, /* After any byte order mark and white space, in any letter case. */
  IN_TEXT,
} Where;

typedef enum
{
  KIND_OPENJ9_DUMP,
  KIND_FLIGHT_RECORDING,
  KIND_V8_SNAPSHOT,
  KIND_TEXT_HPROF,
  KIND_THREAD_DUMP,
  KIND_HISTOGRAM,
  KIND_CRASH_LOG,
  KIND_WEB_PAGE,
  KIND_LFS_POINTER,
  KIND_DOTNET_TRACE,
  KIND_WINDOWS_DUMP,
  KIND_MACOS_DUMP,
  KIND_GO_DUMP,
  KIND_ENCRYPTED,
  KIND_RAR,
  KIND_PROGRAM,
} Kind;

/* clang-format off */
static const char *const messages[] = {
  [KIND_OPENJ9_DUMP] =
    N_("This is an OpenJ9 heap dump, which cannot be read. Open it in Eclipse Memory Analyzer with "
       "the DTFJ plug-in, or run the program on HotSpot and use “jcmd PID GC.heap_dump FILE”"),
  [KIND_FLIGHT_RECORDING] =
    N_("This is a Java Flight Recorder file, not a heap dump. Open it in JDK Mission Control, or "
       "take a dump with “jcmd PID GC.heap_dump FILE”"),
  [KIND_V8_SNAPSHOT] =
    N_("This is a V8 heap snapshot of a JavaScript program. Open it in the Memory panel of "
       "Chrome’s developer tools"),
  [KIND_TEXT_HPROF] =
    N_("This is a text HPROF file, which cannot be read. Give the agent “format=b”, or take a dump "
       "with “jcmd PID GC.heap_dump FILE”"),
  [KIND_THREAD_DUMP] =
    N_("This is a thread dump, not a heap dump. Take a heap dump with “jcmd PID GC.heap_dump FILE”"),
  [KIND_HISTOGRAM] =
    N_("This is a class histogram, not a heap dump. Take a dump with “jcmd PID GC.heap_dump FILE”"),
  [KIND_CRASH_LOG] =
    N_("This is a JVM’s crash log, not a heap dump. Start the JVM with "
       "-XX:+HeapDumpOnOutOfMemoryError, or take a dump with “jcmd PID GC.heap_dump FILE”"),
  [KIND_WEB_PAGE] =
    N_("This is an HTML page, not a heap dump. A download may have led to a sign-in or error page: "
       "download the dump again"),
  [KIND_LFS_POINTER] =
    N_("This is a Git LFS pointer, not the dump itself. Fetch the dump with “git lfs pull”"),
  [KIND_DOTNET_TRACE] =
    N_("This is a .NET trace, not a heap dump. Take a dump with “dotnet-dump collect -p PID”"),
  [KIND_WINDOWS_DUMP] =
    N_("This is a Windows minidump, and only process dumps from Linux can be read. For a .NET "
       "process on Windows, take a dump with “dotnet-gcdump collect” instead"),
  [KIND_MACOS_DUMP] =
    N_("This is a macOS core dump, and only process dumps from Linux can be read. For a .NET "
       "process on macOS, take a dump with “dotnet-gcdump collect” instead"),
  [KIND_GO_DUMP] =
    N_("This is a heap dump of a Go program, which cannot be read. Use a heap profile and "
       "“go tool pprof”"),
  [KIND_ENCRYPTED] =
    N_("This file is encrypted. Decrypt it, and open the dump"),
  [KIND_RAR] =
    N_("This is a RAR archive, which cannot be read. Unpack it, and open the dump"),
  [KIND_PROGRAM] =
    N_("This is a program or a library, not a dump of one. Take a dump with "
       "“dotnet-dump collect -p PID” or “jcmd PID GC.heap_dump FILE”"),
};
/* clang-format on */

#define MARK(bytes) .mark = (bytes), .size = sizeof (bytes) - 1

static const struct
{
  Where where;
  Kind kind;
  const char *mark;
  size_t size;
} marks[] = {
  { .where = AT_START, .kind = KIND_OPENJ9_DUMP, MARK ("\0\x12portable heap dump") },
  { .where = AT_START, .kind = KIND_OPENJ9_DUMP, MARK ("// Version: ") },
  { .where = AT_START, .kind = KIND_FLIGHT_RECORDING, MARK ("FLR\0") },
  { .where = AT_START, .kind = KIND_TEXT_HPROF, MARK ("JAVA PROFILE 1.0.1, created") },
  { .where = AT_START, .kind = KIND_TEXT_HPROF, MARK ("JAVA PROFILE 1.0.2, created") },
  { .where = AT_START, .kind = KIND_LFS_POINTER, MARK ("version https://git-lfs.") },
  { .where = AT_START, .kind = KIND_DOTNET_TRACE, MARK ("Nettrace") },
  { .where = AT_START, .kind = KIND_WINDOWS_DUMP, MARK ("MDMP\x93\xa7") },
  { .where = AT_START, .kind = KIND_GO_DUMP, MARK ("go1.7 heap dump") },
  { .where = AT_START, .kind = KIND_ENCRYPTED, MARK ("Salted__") },
  { .where = AT_START, .kind = KIND_ENCRYPTED, MARK ("age-encryption.org/") },
  { .where = AT_START, .kind = KIND_ENCRYPTED, MARK ("-----BEGIN PGP MESSAGE") },
  { .where = AT_START, .kind = KIND_RAR, MARK ("Rar!\x1a\x07") },
  { .where = AT_START_OF_TEXT, .kind = KIND_WEB_PAGE, MARK ("<!doctype html") },
  { .where = AT_START_OF_TEXT, .kind = KIND_WEB_PAGE, MARK ("<html") },
  { .where = IN_TEXT, .kind = KIND_WEB_PAGE, MARK ("<html") },
  { .where = IN_TEXT, .kind = KIND_V8_SNAPSHOT, MARK ("\"node_fields\"") },
  { .where = AT_START_OF_TEXT, .kind = KIND_V8_SNAPSHOT, MARK ("{\"snapshot\":") },
  { .where = IN_TEXT, .kind = KIND_CRASH_LOG, MARK ("the Java Runtime Environment") },
  { .where = IN_TEXT, .kind = KIND_THREAD_DUMP, MARK ("Full thread dump") },
  { .where = IN_TEXT, .kind = KIND_THREAD_DUMP, MARK ("java.lang.Thread.State:") },
  { .where = IN_TEXT, .kind = KIND_THREAD_DUMP, MARK ("\"threadDump\"") },
  { .where = IN_TEXT, .kind = KIND_THREAD_DUMP, MARK ("DALVIK THREADS") },
  { .where = IN_TEXT, .kind = KIND_THREAD_DUMP, MARK ("1TISIGINFO") },
  { .where = IN_TEXT, .kind = KIND_HISTOGRAM, MARK ("#instances") },
};

static size_t
find_start_of_text (const uint8_t *start, size_t size)
{
  size_t at = size >= 3 && memcmp (start, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;

  while (at < size && g_ascii_isspace (start[at]))
    at++;
  return at;
}

static bool
has_mark (const uint8_t *start, size_t size, Where where, const char *mark, size_t mark_size)
{
  if (where == AT_START)
    return size >= mark_size && memcmp (start, mark, mark_size) == 0;

  /* Every dump has a zero among its first bytes, and may hold any text after it. */
  if (memchr (start, 0, size) != NULL)
    return false;
  if (where == IN_TEXT)
    return memmem (start, size, mark, mark_size) != NULL;

  const size_t text = find_start_of_text (start, size);
  return size - text >= mark_size &&
         g_ascii_strncasecmp ((const char *) start + text, mark, mark_size) == 0;
}

static bool
is_program (const uint8_t *start, size_t size)
{
  return size >= ELF_TYPE + 2 && memcmp (start, "\177ELF", 4) == 0 &&
         hs_load_le16 (start + ELF_TYPE) != ELF_TYPE_CORE &&
         hs_load_be16 (start + ELF_TYPE) != ELF_TYPE_CORE;
}

static bool
is_macos_core (const uint8_t *start, size_t size)
{
  return size >= MACH_O_TYPE + 4 && memcmp (start, "\xcf\xfa\xed\xfe", 4) == 0 &&
         hs_load_le32 (start + MACH_O_TYPE) == MACH_O_TYPE_CORE;
}

const char *
hs_refusal_find (const uint8_t *start, size_t size)
{
  if (is_program (start, size))
    return gettext (messages[KIND_PROGRAM]);
  if (is_macos_core (start, size))
    return gettext (messages[KIND_MACOS_DUMP]);
  for (size_t i = 0; i < G_N_ELEMENTS (marks); i++)
    if (has_mark (start, size, marks[i].where, marks[i].mark, marks[i].size))
      return gettext (messages[marks[i].kind]);
  return NULL;
}
