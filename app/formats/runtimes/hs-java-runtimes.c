#include "formats/runtimes/hs-runtimes.h"
#include "heap/hs-object.h"

static const char *const primitives[] = {
  ['Z'] = "boolean", ['B'] = "byte", ['C'] = "char",  ['S'] = "short",
  ['I'] = "int",     ['J'] = "long", ['F'] = "float", ['D'] = "double",
};

/* Where packages have dots, a slash before them ends a module or a loader. */
static const char *
skip_module (const char *text)
{
  for (const char *slash; (slash = strchr (text, '/')) != NULL && strchr (slash, '.') != NULL &&
                          !g_ascii_isdigit (slash[1]);)
    text = slash + 1;
  return text;
}

/* "[[I", "Ljava/lang/String;", "java.base/java.lang.String" or "String.class" */
static char *
decode_name (const char *text)
{
  g_autofree char *copy =
      g_strndup (text, strlen (text) - (g_str_has_suffix (text, ".class") ? strlen (".class") : 0));
  const char *start = skip_module (copy);
  const size_t n_dimensions = strspn (start, "[");
  const char *element = start + n_dimensions;
  const uint8_t letter = (uint8_t) *element;
  GString *name = g_string_new (NULL);

  if (letter == 'L' && (n_dimensions > 0 || g_str_has_suffix (element, ";")))
    g_string_append_len (name, element + 1, (gssize) strcspn (element + 1, ";"));
  else if (n_dimensions > 0 && letter < G_N_ELEMENTS (primitives) && primitives[letter] != NULL &&
           element[1] == '\0')
    g_string_append (name, primitives[letter]);
  if (name->len == 0)
    g_string_append (name, start);
  else
    for (size_t i = 0; i < n_dimensions; i++)
      g_string_append (name, "[]");
  return g_string_free (name, FALSE);
}

/* A proxy has no fields of its own, but a static Method for each method that it implements. */
static bool
list_proxied (const HsHeap *heap, HsTypeId type, GPtrArray *names)
{
  const HsTypeId super = hs_heap_type (heap, type)->super;

  if (super == HS_NO_TYPE ||
      !g_str_equal (hs_heap_type (heap, super)->name, "java.lang.reflect.Proxy"))
    return false;

  g_autoptr (GArray) statics = hs_type_statics (heap, type);
  for (guint i = 0; i < statics->len; i++)
    {
      const HsValue method = g_array_index (statics, HsField, i).value;
      g_autoptr (GArray) fields = method.kind == HS_VALUE_OBJECT
                                      ? hs_object_fields (heap, method.object)
                                      : hs_fields_new ();

      for (guint j = 0; j < fields->len; j++)
        {
          const HsField *field = &g_array_index (fields, HsField, j);
          const HsTypeId owner =
              field->value.kind == HS_VALUE_OBJECT && g_str_equal (field->name, "clazz")
                  ? hs_object_represented_type (heap, field->value.object)
                  : HS_NO_TYPE;
          const char *name = owner != HS_NO_TYPE ? hs_heap_type (heap, owner)->simple_name : NULL;

          if (name != NULL && !g_str_equal (name, "Object") &&
              !g_ptr_array_find_with_equal_func (names, name, g_str_equal, NULL))
            g_ptr_array_add (names, g_strdup (name));
        }
    }
  return true;
}

/* In both patterns, what follows \K is the part that moves. */
static const HsLanguage java = {
  .library = "java",
  .prefixes = (const char *const[]){ "class ", "interface ", "enum ", NULL },
  .decode_name = decode_name,
  .numbered_at_run_time =
      /* Hidden classes; up to JDK 14, anonymous ones. */
  "[/+]0x[[:xdigit:]]+|/\\d+"
  "|\\$\\$Lambda\\K\\$\\d+(?![\\w$])"
  "|LambdaForm\\$[A-Z]+\\K\\d+"
  "|\\bjdk\\.proxy\\K\\d+|\\$Proxy\\K\\d+"
  "|\\.Generated(?:Method|Constructor|SerializationConstructor)Accessor\\K\\d+"
  /* CGLIB and its heirs, Javassist, and Byte Buddy and its users. */
  "|By(?:[A-Za-z]{0,20}CGLIB|Guice)\\K\\$\\$[[:xdigit:]]+(?:_\\d+)?"
  "|\\$\\$SpringCGLIB(?:\\$\\$FastClass)?\\K\\$\\$\\d+"
  "|_\\$\\$_(?:jvst|javassist)\\K[[:xdigit:]_]+"
  "|\\$(?:ByteBuddy|MockitoMock|Hibernate(?:Basic)?Proxy|auxiliary)\\K\\$[[:alnum:]]+",
  /* Android's desugared lambdas. */
  .numbered_by_compiler = "\\$\\$ExternalSynthetic[A-Za-z]+\\K\\d+"
                          "|\\$\\$InternalSyntheticLambda\\K\\$\\d+\\$[[:xdigit:]]+\\$\\d+"
                          "|-\\$\\$Lambda[\\w$]{0,200}\\K\\$[\\w-]{27}(?![\\w$-])",
  .list_proxied = list_proxied,
};

const HsRuntime hs_hotspot_runtime = { .id = "hotspot", .name = "HotSpot", .language = &java };
const HsRuntime hs_art_runtime = { .id = "art", .name = "ART", .language = &java };
const HsRuntime hs_dalvik_runtime = { .id = "dalvik", .name = "Dalvik", .language = &java };
const HsRuntime hs_native_image_runtime = { .id = "native-image",
                                            .name = "GraalVM Native Image",
                                            .language = &java };
