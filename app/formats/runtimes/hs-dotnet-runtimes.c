#include "formats/runtimes/hs-runtimes.h"

static const HsKeyword keywords[] = {
  { .keyword = "bool", .name = "System.Boolean" },
  { .keyword = "char", .name = "System.Char" },
  { .keyword = "byte", .name = "System.Byte" },
  { .keyword = "sbyte", .name = "System.SByte" },
  { .keyword = "short", .name = "System.Int16" },
  { .keyword = "ushort", .name = "System.UInt16" },
  { .keyword = "int", .name = "System.Int32" },
  { .keyword = "uint", .name = "System.UInt32" },
  { .keyword = "long", .name = "System.Int64" },
  { .keyword = "ulong", .name = "System.UInt64" },
  { .keyword = "float", .name = "System.Single" },
  { .keyword = "double", .name = "System.Double" },
  { .keyword = "decimal", .name = "System.Decimal" },
  { .keyword = "nint", .name = "System.IntPtr" },
  { .keyword = "nuint", .name = "System.UIntPtr" },
  { .keyword = "string", .name = "System.String" },
  { .keyword = "object", .name = "System.Object" },
  { 0 },
};

/* In both patterns, what follows \K is the part that moves. */
static const HsLanguage csharp = {
  .library = "dotnet",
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
