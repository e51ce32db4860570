/* What an object holds: fields, elements and entries. */

#include "analysis/objects/hs-entries.h"
#include "base/hs-error.h"
#include "heap/hs-describe.h"
#include "ui/listing/hs-listing.h"

#include <glib/gi18n.h>
#include <inttypes.h>

#define MAX_TEXT_CHARS 2000
#define MAX_LINKS_OF_STRUCT 6

static void
add_field (const HsListing *listing, GArray *rows, const HsField *field)
{
  g_autofree char *name = hs_text_escape (field->name);
  g_autofree char *type = hs_text_escape (field->type != NULL ? field->type : "");
  g_autofree char *owner = hs_text_escape (field->owner != NULL ? field->owner : "");
  g_autofree char *origin = g_strdup_printf (_ ("Declared by %s"), owner);
  HsListingRow *row = hs_listing_add_value (
      listing, rows, g_strconcat (field->is_static ? HS_STATIC : "", name, NULL), field->value);

  row->detail = g_strconcat (type, *type != '\0' ? " " : "", name, *owner != '\0' ? "\n" : NULL,
                             origin, NULL);
}

static bool
is_string (const HsListing *listing)
{
  HsContents contents;

  return listing->selection.object != HS_NO_OBJECT &&
         (hs_heap_type (listing->heap, listing->selection.type)->flags & HS_TYPE_STRING) &&
         hs_object_contents (listing->heap, listing->selection.object, &contents);
}

/* A string's text comes before its fields. */
static bool
prepare_fields (HsListing *listing, HsProgress *progress, GError **error)
{
  const HsSelection selection = listing->selection;
  GArray *fields = selection.object != HS_NO_OBJECT
                       ? hs_object_fields (listing->heap, selection.object)
                       : hs_type_statics (listing->heap, selection.type);

  listing->data = fields;
  listing->n_rows = (uint64_t) fields->len + is_string (listing);
  return true;
}

static void
add_text (const HsListing *listing, GArray *rows)
{
  g_autofree char *text = hs_object_text (listing->heap, listing->selection.object, MAX_TEXT_CHARS);
  HsListingRow *row =
      hs_listing_add_object (listing, rows, g_strdup (_ ("Text")), listing->selection.object);

  g_free (row->text);
  row->text = hs_text_quote (text);
  row->wraps = true;
}

static bool
fill_fields (const HsListing *listing, uint64_t first, uint32_t count, GArray *rows,
             HsProgress *progress, GError **error)
{
  const GArray *fields = listing->data;
  const uint64_t n_before = listing->n_rows - fields->len;

  for (uint64_t i = first; i < first + count; i++)
    if (i < n_before)
      add_text (listing, rows);
    else
      add_field (listing, rows, &g_array_index (fields, HsField, i - n_before));
  return true;
}

const HsListingKind hs_listing_fields = {
  .prepare = prepare_fields,
  .fill = fill_fields,
  .free_data = (GDestroyNotify) g_array_unref,
  .empty_text = N_ ("The dump lists no fields here"),
};

static bool
prepare_elements (HsListing *listing, HsProgress *progress, GError **error)
{
  g_autoptr (GArray) first = hs_object_elements (listing->heap, listing->selection.object, 0, 1);

  listing->n_rows = hs_object_length (listing->heap, listing->selection.object);
  listing->lines_per_row = MAX (1, first->len);
  return true;
}

static bool
fill_elements (const HsListing *listing, uint64_t first, uint32_t count, GArray *rows,
               HsProgress *progress, GError **error)
{
  g_autoptr (GArray) elements =
      hs_object_elements (listing->heap, listing->selection.object, first, count);

  for (guint i = 0; i < elements->len; i++)
    add_field (listing, rows, &g_array_index (elements, HsField, i));
  return true;
}

const HsListingKind hs_listing_elements = {
  .prepare = prepare_elements,
  .fill = fill_elements,
  .counts_from_zero = true,
  .empty_text = N_ ("The dump lists no elements here"),
};

static bool
prepare_entries (HsListing *listing, HsProgress *progress, GError **error)
{
  HsCollection collection;

  if (hs_object_collection (listing->heap, listing->selection.object, &collection))
    {
      listing->n_rows = collection.size;
      return true;
    }
  g_set_error_literal (error, HS_ERROR, HS_ERROR_UNSUPPORTED,
                       _ ("The entries of this collection cannot be read from the dump"));
  return false;
}

typedef struct
{
  const HsListing *listing;
  GArray *rows;
  unsigned n_links;
} StructLinks;

static bool
add_struct_link (const HsReference *reference, void *data)
{
  StructLinks *links = data;

  hs_listing_add_object (links->listing, links->rows, hs_describe_reference (reference),
                         reference->target)
      ->depth = 1;
  return ++links->n_links < MAX_LINKS_OF_STRUCT;
}

/* A struct is no object to go to, so the objects in it follow it as rows of their own. */
static void
add_links_of_struct (const HsListing *listing, GArray *rows, HsValue value)
{
  if (value.kind == HS_VALUE_STRUCT)
    hs_value_each_reference (listing->heap, value, add_struct_link,
                             &(StructLinks){ listing, rows, 0 });
}

static bool
fill_entries (const HsListing *listing, uint64_t first, uint32_t count, GArray *rows,
              HsProgress *progress, GError **error)
{
  g_autoptr (GArray) entries =
      hs_list_entries (listing->heap, listing->selection.object, first, count, progress, error);

  for (guint i = 0; entries != NULL && i < entries->len; i++)
    {
      const HsEntry *entry = &g_array_index (entries, HsEntry, i);
      char *caption = entry->key.kind == HS_VALUE_NONE
                          ? g_strdup_printf ("[%" PRIu64 "]", entry->index)
                          : hs_describe_value (listing->heap, entry->key);
      HsListingRow *row = hs_listing_add_value (listing, rows, caption, entry->value);

      if (entry->key.kind == HS_VALUE_OBJECT)
        row->key = entry->key.object;
      add_links_of_struct (listing, rows, entry->key);
      add_links_of_struct (listing, rows, entry->value);
    }
  return entries != NULL;
}

const HsListingKind hs_listing_entries = {
  .prepare = prepare_entries,
  .fill = fill_entries,
  .counts_from_zero = true,
  .empty_text = N_ ("The collection is empty"),
};
