#include "formats/clr/types/hs-clr-names.h"

#include "base/hs-limits.h"

#define SHARED_REFERENCE "System.__Canon"

static void
append_arguments (GString *name, const HsClrTypeUse *arguments, uint32_t count, bool are_shared)
{
  for (uint32_t i = 0; i < count && name->len < HS_MAX_NAME_BYTES; i++)
    {
      g_string_append (name, i == 0 ? "<" : ", ");
      g_string_append (name, are_shared ? arguments[i].shared_name : arguments[i].name);
    }
  if (count > 0)
    g_string_append_c (name, '>');
}

/* Each class in the nest takes as many arguments as the number after its backtick. */
static char *
instantiate (const char *definition, const HsClrTypeUse *arguments, uint32_t n_left,
             bool are_shared)
{
  GString *name = g_string_new (NULL);

  for (const char *at = definition; *at != '\0';)
    if (at[0] == '`' && g_ascii_isdigit (at[1]) && n_left > 0)
      {
        char *end;
        const uint64_t arity = g_ascii_strtoull (at + 1, &end, 10);
        const uint32_t count = (uint32_t) MIN (arity, n_left);

        append_arguments (name, arguments, count, are_shared);
        arguments += count;
        n_left -= count;
        at = end;
      }
    else
      g_string_append_c (name, *at++);
  append_arguments (name, arguments, n_left, are_shared);
  return g_string_free (name, FALSE);
}

HsClrTypeUse
hs_clr_name_type (HsClrTypes *types, const char *definition, bool is_value,
                  const HsClrTypeUse *arguments, uint32_t n_arguments)
{
  HsClrTypeUse use = { .shared_name = SHARED_REFERENCE };

  use.name = hs_clr_types_keep (types, instantiate (definition, arguments, n_arguments, false));
  if (is_value)
    use.shared_name =
        n_arguments == 0
            ? use.name
            : hs_clr_types_keep (types, instantiate (definition, arguments, n_arguments, true));
  return use;
}

HsClrTypeUse
hs_clr_name_array (HsClrTypes *types, HsClrTypeUse element, uint32_t rank)
{
  g_autofree char *commas = g_strnfill (CLAMP (rank, 1, 32) - 1, ',');
  char *name = g_strconcat (element.name, "[", rank == 1 ? "*" : commas, "]", NULL);

  return (HsClrTypeUse){ hs_clr_types_keep (types, name), SHARED_REFERENCE, NULL };
}

HsClrTypeUse
hs_clr_name_pointer (HsClrTypes *types, HsClrKind kind, HsClrTypeUse target)
{
  const char *name = "delegate*";

  if (kind != HS_CLR_FUNCTION_POINTER)
    name = hs_clr_types_keep (types,
                              g_strconcat (target.name, kind == HS_CLR_POINTER ? "*" : "&", NULL));
  return (HsClrTypeUse){ name, name, NULL };
}

const char *
hs_clr_kind_name (HsClrKind kind)
{
  static const char *const names[] = {
    [HS_CLR_VOID] = "System.Void",
    [HS_CLR_BOOLEAN] = "System.Boolean",
    [HS_CLR_CHAR] = "System.Char",
    [HS_CLR_I1] = "System.SByte",
    [HS_CLR_U1] = "System.Byte",
    [HS_CLR_I2] = "System.Int16",
    [HS_CLR_U2] = "System.UInt16",
    [HS_CLR_I4] = "System.Int32",
    [HS_CLR_U4] = "System.UInt32",
    [HS_CLR_I8] = "System.Int64",
    [HS_CLR_U8] = "System.UInt64",
    [HS_CLR_R4] = "System.Single",
    [HS_CLR_R8] = "System.Double",
    [HS_CLR_STRING] = "System.String",
    [HS_CLR_TYPED_REFERENCE] = "System.TypedReference",
    [HS_CLR_NATIVE_INT] = "System.IntPtr",
    [HS_CLR_NATIVE_UINT] = "System.UIntPtr",
    [HS_CLR_OBJECT] = "System.Object",
  };

  return kind < G_N_ELEMENTS (names) ? names[kind] : NULL;
}
