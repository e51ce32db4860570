/* Parses the type in a field's signature (ECMA-335 II.23.2) by recursive descent. A struct is then
 * matched to a loaded type by its name, because the runtime does not record which struct a field
 * is. */

#include "formats/clr/types/hs-clr-signature.h"

#include "base/hs-limits.h"
#include "formats/clr/types/hs-clr-names.h"

#define FIELD_SIGNATURE 0x06U
#define TOKEN_TYPE_DEF 0U
#define TOKEN_TYPE_REF 1U
#define MAX_NAMESAKES 64U

typedef struct
{
  HsClrTypes *types;
  const HsClrType *owner;
  HsCursor cursor;
} Parser;

static HsClrTypeUse parse_type (Parser *parser, uint32_t depth);

/* Assemblies each have their own copy of some internal structs, and one assembly may be loaded
 * twice. A type from another assembly is a public one, if any is. */
static HsClrType *
find_value_type (const Parser *parser, const char *name, bool is_own)
{
  HsClrType *first = g_hash_table_lookup (parser->types->values_by_name, name);
  HsClrType *type = first;

  for (uint32_t i = 0; type != NULL && i < MAX_NAMESAKES; i++, type = type->namesake)
    if (is_own ? type->module == parser->owner->module : type->class.is_public)
      return type;
  return first;
}

static HsClrTypeUse
resolve (Parser *parser, uint32_t token, bool is_value, const HsClrTypeUse *arguments,
         uint32_t n_arguments)
{
  const bool is_own = (token & 3) == TOKEN_TYPE_DEF;
  g_autofree char *definition = hs_clr_metadata_type_name (
      parser->owner->module->metadata, is_own ? HS_CLR_TABLE_TYPE_DEF : HS_CLR_TABLE_TYPE_REF,
      token >> 2);

  if (definition == NULL || (token & 3) > TOKEN_TYPE_REF)
    return hs_clr_unknown_type;

  HsClrTypeUse use = hs_clr_name_type (parser->types, definition, is_value, arguments, n_arguments);
  if (!is_value)
    return use;
  use.value_type = find_value_type (parser, use.name, is_own);

  const HsClrType *shared =
      use.value_type == NULL ? find_value_type (parser, use.shared_name, is_own) : NULL;
  if (shared != NULL)
    use.value_type = hs_clr_types_add_alias (parser->types, shared, use, arguments, n_arguments);
  return use;
}

static HsClrTypeUse
parse_instantiation (Parser *parser, uint32_t depth)
{
  const bool is_value = hs_cursor_u8 (&parser->cursor) == HS_CLR_STRUCT;
  const uint32_t token = hs_clr_read_compressed (&parser->cursor);
  const uint32_t count = hs_clr_read_compressed (&parser->cursor);
  HsClrTypeUse arguments[HS_CLR_MAX_ARGUMENTS];

  if (count > HS_CLR_MAX_ARGUMENTS)
    return hs_clr_unknown_type;
  for (uint32_t i = 0; i < count; i++)
    arguments[i] = parse_type (parser, depth + 1);
  return resolve (parser, token, is_value, arguments, count);
}

static HsClrTypeUse
parse_array (Parser *parser, uint32_t depth)
{
  const HsClrTypeUse element = parse_type (parser, depth + 1);
  const uint32_t rank = hs_clr_read_compressed (&parser->cursor);

  /* The sizes, then the lower bounds. */
  for (int list = 0; list < 2; list++)
    for (uint32_t left = hs_clr_read_compressed (&parser->cursor) & 0x3f; left > 0; left--)
      hs_clr_read_compressed (&parser->cursor);
  return hs_clr_name_array (parser->types, element, rank);
}

static HsClrTypeUse
parse_function_pointer (Parser *parser, uint32_t depth)
{
  hs_cursor_u8 (&parser->cursor);

  const uint32_t n_parameters = hs_clr_read_compressed (&parser->cursor);
  for (uint32_t i = 0; i <= n_parameters && i <= HS_CLR_MAX_ARGUMENTS; i++)
    parse_type (parser, depth + 1);
  return hs_clr_name_pointer (parser->types, HS_CLR_FUNCTION_POINTER, hs_clr_unknown_type);
}

static HsClrTypeUse
name_built_in (const Parser *parser, HsClrKind kind)
{
  const char *name = hs_clr_kind_name (kind);
  const bool is_value = kind != HS_CLR_STRING && kind != HS_CLR_OBJECT;

  if (name == NULL)
    return hs_clr_unknown_type;
  return hs_clr_name_type (parser->types, name, is_value, NULL, 0);
}

static HsClrTypeUse
parse_type (Parser *parser, uint32_t depth)
{
  const HsClrKind kind = hs_cursor_u8 (&parser->cursor);
  uint32_t index;

  if (depth > HS_MAX_STRUCT_NESTING || !hs_clr_types_spend (parser->types, 1))
    return hs_clr_unknown_type;
  switch (kind)
    {
    case HS_CLR_REQUIRED_MODIFIER:
    case HS_CLR_OPTIONAL_MODIFIER:
      hs_clr_read_compressed (&parser->cursor);
      return parse_type (parser, depth + 1);
    case HS_CLR_POINTER:
    case HS_CLR_BY_REFERENCE:
      return hs_clr_name_pointer (parser->types, kind, parse_type (parser, depth + 1));
    case HS_CLR_FUNCTION_POINTER:
      return parse_function_pointer (parser, depth);
    case HS_CLR_STRUCT:
    case HS_CLR_CLASS:
      return resolve (parser, hs_clr_read_compressed (&parser->cursor), kind == HS_CLR_STRUCT, NULL,
                      0);
    case HS_CLR_INSTANTIATION:
      return parse_instantiation (parser, depth);
    case HS_CLR_TYPE_VARIABLE:
      index = hs_clr_read_compressed (&parser->cursor);
      return index < parser->owner->n_arguments ? parser->owner->arguments[index]
                                                : hs_clr_unknown_type;
    case HS_CLR_VECTOR:
      return hs_clr_name_array (parser->types, parse_type (parser, depth + 1), 0);
    case HS_CLR_ARRAY:
      return parse_array (parser, depth);
    default:
      return name_built_in (parser, kind);
    }
}

HsClrTypeUse
hs_clr_signature_field_type (HsClrTypes *types, const HsClrType *owner, uint32_t row)
{
  Parser parser = { types, owner, { 0 } };

  if (owner->module->metadata != NULL)
    parser.cursor = hs_clr_metadata_field_signature (owner->module->metadata, row);
  if (hs_cursor_u8 (&parser.cursor) != FIELD_SIGNATURE)
    return hs_clr_unknown_type;
  return parse_type (&parser, 0);
}
