#include "formats/runtimes/hs-runtimes.h"

static const HsKeyword keywords[] = {
  { "bool", "System.Boolean" },    { "char", "System.Char" },     { "byte", "System.Byte" },
  { "sbyte", "System.SByte" },     { "short", "System.Int16" },   { "ushort", "System.UInt16" },
  { "int", "System.Int32" },       { "uint", "System.UInt32" },   { "long", "System.Int64" },
  { "ulong", "System.UInt64" },    { "float", "System.Single" },  { "double", "System.Double" },
  { "decimal", "System.Decimal" }, { "nint", "System.IntPtr" },   { "nuint", "System.UIntPtr" },
  { "string", "System.String" },   { "object", "System.Object" }, { NULL, NULL },
};

/* In both patterns, what follows \K is the part that moves. */
static const HsLanguage csharp = {
  .prefixes = (const char *const[]){ "class ", "interface ", "enum ", "struct ", "global::", NULL },
  .keywords = keywords,
  /* DispatchProxy, and Castle's proxies. */
  .numbered_at_run_time =
      "\\bgeneratedProxy\\K_\\d+|\\bCastle\\.Proxies\\.[^ ,<]{1,200}?Proxy\\K_\\d+",
  /* Closures, state machines and anonymous types. */
  .numbered_by_compiler =
      "<>c__DisplayClass\\K[[:xdigit:]_]+|>d\\K__[[:xdigit:]]+|<>f__AnonymousType\\K\\d+",
};

const HsRuntime hs_clr_runtime = { .id = "clr", .name = ".NET", .language = &csharp };
const HsRuntime hs_mono_runtime = { .id = "mono", .name = "Mono", .language = &csharp };
