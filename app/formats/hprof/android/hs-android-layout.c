#include "formats/hprof/android/hs-android.h"
#include "heap/hs-describe.h"

#include "base/hs-units.h"
#include "formats/hprof/hs-hprof-spans.h"

#include <glib/gi18n.h>

/* A real java.lang.Class has a few dozen fields, and each takes a search among the statics. */
#define MAX_CLASS_FIELDS 64

typedef struct
{
  const HsHprof *dump;
  const HsAndroid *android;
  HsTypeId type;
  HsObject object;
  HsTypeId represented; /* If @object is a class object. */
  HsLayout *layout;
} Builder;

static const char *
type_name (const Builder *builder, HsTypeId type)
{
  return hs_heap_type (builder->dump->heap, type)->name;
}

static void
begin (Builder *builder, uint64_t size)
{
  const uint64_t room = hs_android_room (builder->android->version.vm, size);

  builder->layout = hs_layout_new (type_name (builder, builder->type), builder->object, 0, room);
  builder->layout->stated_size = size;
}

static void
add_span (const Builder *builder, HsSpanKind kind, uint64_t start, uint64_t end, const char *name,
          HsValue value)
{
  const HsSpan span = {
    .offset = (int64_t) start, .size = end - start, .kind = kind, .name = name, .value = value
  };

  if (start < end)
    hs_layout_add (builder->layout, NULL, &span);
}

static void
add_hidden (const Builder *builder, uint64_t start, uint64_t end, const char *name)
{
  add_span (builder, HS_SPAN_HIDDEN, start, end, name, (HsValue){ 0 });
}

static void
add_field (const Builder *builder, const HsHprofField *field, const HsAndroidField *placed,
           const char *name, HsValue value)
{
  const HsSpan span = { .offset = (int64_t) placed->offset,
                        .size = placed->size,
                        .kind = HS_SPAN_FIELD,
                        .name = name,
                        .type = hs_hprof_basic_name (field->basic),
                        .owner = type_name (builder, field->owner),
                        .is_reference = field->basic == HS_HPROF_OBJECT,
                        .value = value };

  hs_layout_add (builder->layout, NULL, &span);
}

static HsValue
read_field (const Builder *builder, const HsHprofField *field)
{
  if (field == NULL || builder->represented == HS_NO_TYPE)
    return hs_hprof_read_field (builder->dump, builder->object, field);
  if (builder->layout->spans->len > MAX_CLASS_FIELDS)
    return (HsValue){ 0 };

  g_autofree char *name = g_strconcat (HS_ANDROID_CLASS_FIELD_PREFIX, field->name, NULL);
  return hs_hprof_read_static (builder->dump,
                               hs_hprof_find_static (builder->dump, builder->represented, name));
}

static void
add_header (const Builder *builder)
{
  const HsObject class_object = builder->dump->classes[builder->type].object;
  HsValue monitor =
      read_field (builder, hs_hprof_find_field (builder->dump, builder->type, "shadow$_monitor_"));
  HsValue pointer = { 0 };

  if (monitor.kind == HS_VALUE_SIGNED)
    monitor = (HsValue){ .kind = HS_VALUE_RAW, .bits = (uint32_t) monitor.integer };
  if (builder->object != HS_NO_OBJECT && class_object != HS_NO_OBJECT)
    pointer = (HsValue){ .kind = HS_VALUE_OBJECT, .object = class_object };
  add_span (builder, HS_SPAN_HEADER, 0, 4, _ ("class pointer"), pointer);
  add_span (builder, HS_SPAN_HEADER, 4, HS_ANDROID_HEADER_SIZE, _ ("monitor"), monitor);
}

static void
add_fields (const Builder *builder)
{
  for (HsTypeId type = builder->type; type != HS_NO_TYPE; type = builder->dump->classes[type].super)
    {
      const HsHprofClass *klass = &builder->dump->classes[type];
      const HsAndroidInstances *instances = &builder->android->instances[type];

      for (uint32_t i = 0; i < klass->n_fields; i++)
        if (instances->fields[i].size != 0)
          add_field (builder, &klass->fields[i], &instances->fields[i], klass->fields[i].shown_name,
                     read_field (builder, &klass->fields[i]));
      add_hidden (builder, instances->hidden_start, instances->size,
                  type == builder->dump->class_type ? _ ("class data") : _ ("unlisted fields"));
    }
}

static void
begin_with_elements (Builder *builder, const HsHprofElements *elements)
{
  begin (builder, elements->offset + (uint64_t) elements->length * elements->width);
  hs_hprof_add_elements (builder->dump, builder->type, elements, builder->layout);
  hs_hprof_set_formula (elements, HS_ANDROID_ALIGNMENT, builder->layout);
}

/* No record states the size of an array or a string, so their addresses have to confirm it. */
static HsAndroidDoubt
judge_by_addresses (const Builder *builder, bool is_supported)
{
  const HsHprofFit *fit = &builder->dump->classes[builder->type].fit;

  return fit->n_overlaps == 0 && (is_supported || fit->n_exact > 0) ? HS_ANDROID_SURE
                                                                    : HS_ANDROID_DOUBT_ADDRESSES;
}

static HsAndroidDoubt
build_array (Builder *builder)
{
  const HsHprofClass *klass = &builder->dump->classes[builder->type];
  const uint32_t width = klass->size_rule.element_size;
  const uint32_t offset = hs_android_array_data_offset (builder->android->version.vm, width);
  const uint32_t length = hs_hprof_record (builder->dump, builder->object).length;

  begin_with_elements (
      builder, &(HsHprofElements){ offset, length, width, klass->element, builder->object });
  hs_hprof_add_length (HS_ANDROID_HEADER_SIZE, length, builder->layout);
  return judge_by_addresses (builder, builder->android->arrays_fit || klass->stated_size == offset);
}

static HsAndroidDoubt
build_string (Builder *builder)
{
  const HsAndroidInstances *instances = &builder->android->instances[builder->type];
  const HsAndroidCharacters characters = hs_android_characters (builder->dump, builder->object);
  const HsHprofElements elements = { instances->size, characters.length, characters.width,
                                     characters.width == 1 ? HS_HPROF_BYTE : HS_HPROF_CHAR,
                                     characters.record };

  begin_with_elements (builder, &elements);
  add_fields (builder);
  if (builder->object == HS_NO_OBJECT && hs_android_compresses (&builder->android->version))
    builder->layout->reason = _ ("A string that is all ASCII takes 1 byte for each character.");
  if (characters.length > 0 && characters.record == HS_NO_OBJECT)
    return HS_ANDROID_DOUBT_CHARACTERS;
  return instances->doubt != HS_ANDROID_SURE ? instances->doubt
                                             : judge_by_addresses (builder, true);
}

static HsAndroidDoubt
build_class_object (Builder *builder)
{
  const HsHprofClass *klass = &builder->dump->classes[builder->represented];
  const HsAndroidClassObject *object = &builder->android->class_objects[builder->represented];
  const bool is_art = builder->android->version.vm == HS_ANDROID_VM_ART;
  uint64_t end = builder->android->instances[builder->type].size;

  begin (builder, object->size);
  add_fields (builder);
  for (uint32_t i = 0; i < klass->n_statics; i++)
    {
      const HsAndroidField *placed = &object->statics[i];

      if (placed->size == 0)
        continue;

      g_autofree char *name = g_strconcat (HS_STATIC, klass->statics[i].shown_name, NULL);
      add_field (builder, &klass->statics[i], placed, name,
                 hs_hprof_read_static (builder->dump, &klass->statics[i]));
      if (!is_art)
        {
          add_hidden (builder, end, placed->offset, _ ("field description"));
          end = placed->offset + placed->size;
        }
    }
  add_hidden (builder, end, object->statics_start, is_art ? _ ("method tables") : _ ("class data"));
  return object->doubt;
}

static HsAndroidDoubt
build_instance (Builder *builder)
{
  const HsAndroidInstances *instances = &builder->android->instances[builder->type];

  begin (builder, instances->size);
  add_fields (builder);
  return instances->doubt;
}

static HsAndroidDoubt
build_body (Builder *builder)
{
  if (builder->dump->classes[builder->type].element != HS_HPROF_NO_BASIC)
    return build_array (builder);
  if (builder->type == builder->dump->string_type && builder->android->string_value != NULL)
    return build_string (builder);
  return builder->represented != HS_NO_TYPE ? build_class_object (builder)
                                            : build_instance (builder);
}

static char *
explain (const Builder *builder, HsAndroidDoubt doubt)
{
  static const char *const reasons[] = {
    [HS_ANDROID_DOUBT_VERSION] = N_ ("The dump does not state its Android version, and versions 11 "
                                     "and 12 place these fields differently."),
    [HS_ANDROID_DOUBT_SUPERCLASS] =
        N_ ("The fields of a superclass do not add up to the size that the dump states for it."),
    [HS_ANDROID_DOUBT_NO_RECORD] = N_ ("The dump lacks the record of this class or a superclass."),
    [HS_ANDROID_DOUBT_PRIMITIVE] = N_ ("A primitive type has no instances, and so no size."),
    [HS_ANDROID_DOUBT_ADDRESSES] = N_ ("The addresses in the dump do not confirm this size."),
    [HS_ANDROID_DOUBT_CHARACTERS] =
        N_ ("The dump lacks the characters, so their width is unknown."),
    [HS_ANDROID_DOUBT_CLASS_SIZE] =
        N_ ("The dump does not state the whole size of a class object."),
    [HS_ANDROID_DOUBT_STATICS] = N_ ("The size is stated, but not where the statics start."),
  };

  if (doubt != HS_ANDROID_DOUBT_SIZE)
    return g_strdup (gettext (reasons[doubt]));

  g_autofree char *stated = hs_format_size (builder->dump->classes[builder->type].stated_size);
  g_autofree char *computed =
      hs_format_size (builder->android->instances[builder->type].computed_size);
  return g_strdup_printf (_ ("The dump states a size of %s, but the fields add up to %s."), stated,
                          computed);
}

/* Dalvik's allocator keeps a word before each object. It is drawn as the end of the one before, so
 * that rows start where the object does. */
static void
add_allocator_word (const Builder *builder)
{
  const uint64_t room = builder->layout->size;
  const uint64_t start = room - hs_android_allocator_overhead (builder->android->version.vm);

  if (start == room)
    return;
  builder->layout->reason =
      _ ("Dalvik’s allocator adds 4 bytes to each object before aligning it.");
  add_span (builder, HS_SPAN_PADDING, builder->layout->stated_size, start, _ ("alignment padding"),
            (HsValue){ 0 });
  add_hidden (builder, start, room, _ ("allocator’s word"));
}

HsLayout *
hs_android_layout (const HsHeap *heap, HsTypeId type, HsObject object)
{
  const HsHprof *dump = hs_hprof_of (heap);
  Builder builder = { .dump = dump,
                      .android = hs_android_of (dump),
                      .type = type,
                      .object = object,
                      .represented = hs_hprof_represented_class (dump, object) };
  const HsAndroidDoubt doubt = build_body (&builder);
  HsLayout *layout = builder.layout;

  add_header (&builder);
  add_allocator_word (&builder);
  layout->confidence = doubt == HS_ANDROID_SURE ? HS_CONFIDENCE_CONFIRMED : HS_CONFIDENCE_ESTIMATED;
  if (doubt != HS_ANDROID_SURE)
    {
      g_autofree char *reason = explain (&builder, doubt);

      layout->reason = hs_layout_keep (layout, reason);
    }
  hs_layout_finish (layout);
  return layout;
}
