#include "ui/hs-picture.h"

#include "diagram/hs-scene-output.h"
#include "session/hs-job.h"
#include "ui/hs-file-chooser.h"
#include "widgets/hs-toast.h"

#include <glib/gi18n.h>

#define MAX_NAME_CHARS 60
#define PENDING_KEY "hs-pending-picture"

/* It holds its own job, so the picture is delivered even if its owner is gone by then. */
typedef struct
{
  HsKept *kept;
  HsPicture picture;
  const char *path; /* NULL for the clipboard. */
  GBytes *png;
  GWeakRef owner;
  HsJob job;
} Request;

static Request *
request_new (HsPicture picture, GtkWidget *owner)
{
  Request *request = g_new0 (Request, 1);

  request->picture = picture;
  HS_KEEP (request, picture.data, picture.free_data);
  g_weak_ref_init (&request->owner, owner);
  HS_KEEP (request, &request->owner, g_weak_ref_clear);
  return request;
}

/* A name without an extension gets ".png". The chooser keeps the suggested ".png" when a name is
 * typed over the rest, so "heap.svg.png" means "heap.svg". */
static char *
guess_intended_path (const char *path)
{
  const char *dot = strrchr (path, '.');

  if (dot == NULL || strchr (dot, '/') != NULL)
    return g_strconcat (path, ".png", NULL);
  if (g_str_has_suffix (path, ".svg.png") || g_str_has_suffix (path, ".png.png"))
    return g_strndup (path, (size_t) (dot - path));
  return g_strdup (path);
}

static bool
render (void *data, HsProgress *progress, GError **error)
{
  Request *request = data;
  g_autoptr (HsScene) scene = hs_scene_for_export (request->picture.draw, request->picture.data);

  if (request->path == NULL)
    return (request->png = HS_KEEP (request, hs_scene_to_png (scene, error), g_bytes_unref)) !=
           NULL;

  /* A guess never replaces a file that the chooser has not asked about. */
  const char *intended = HS_KEEP (request, guess_intended_path (request->path), g_free);
  if (!g_file_test (intended, G_FILE_TEST_EXISTS))
    request->path = intended;
  return hs_scene_save (scene, request->path, error);
}

static void
hand_over (GtkWidget *widget, const Request *request)
{
  if (request->path != NULL)
    {
      g_autofree char *name = g_filename_display_basename (request->path);

      hs_toast (widget, _ ("Exported “%s”"), name);
      return;
    }

  g_autoptr (GdkContentProvider) image =
      gdk_content_provider_new_for_bytes ("image/png", request->png);
  gdk_clipboard_set_content (gtk_widget_get_clipboard (widget), image);
  hs_toast (widget, "%s", _ ("Image copied"));
}

static void
rendered (void *owner, void *data, const GError *error)
{
  Request *request = data;
  g_autoptr (GtkWidget) widget = g_weak_ref_get (&request->owner);

  if (widget != NULL && error != NULL)
    hs_toast (widget, "%s", error->message);
  else if (widget != NULL)
    hand_over (widget, request);
}

static void
chosen_cb (GtkWidget *owner, const char *path)
{
  Request *request = g_object_steal_data (G_OBJECT (owner), PENDING_KEY);

  request->path = HS_KEEP (request, g_strdup (path), g_free);
  hs_job_start (&request->job, render, rendered, request, NULL);
}

/* A class's name may hold slashes, brackets and anything else. */
static char *
suggest_file_name (const char *name)
{
  GString *safe = g_string_new (NULL);

  for (int i = 0; i < MAX_NAME_CHARS && *name != '\0'; i++, name = g_utf8_next_char (name))
    if (g_unichar_isalnum (g_utf8_get_char (name)))
      g_string_append_unichar (safe, g_utf8_get_char (name));
    else if (safe->len > 0 && safe->str[safe->len - 1] != '-')
      g_string_append_c (safe, '-');
  if (safe->len > 0 && safe->str[safe->len - 1] == '-')
    g_string_truncate (safe, safe->len - 1);
  g_string_append (safe, safe->len > 0 ? ".png" : "diagram.png");
  return g_string_free (safe, FALSE);
}

void
hs_picture_export (HsPicture picture, const char *name, GtkWidget *owner)
{
  g_autofree char *file_name = suggest_file_name (name);

  g_object_set_data_full (G_OBJECT (owner), PENDING_KEY, request_new (picture, owner),
                          hs_job_discard_request);
  hs_choose_destination (owner, _ ("Export as PNG or SVG"), file_name, chosen_cb);
}

void
hs_picture_copy (HsPicture picture, GtkWidget *owner)
{
  Request *request = request_new (picture, owner);

  hs_job_start (&request->job, render, rendered, request, NULL);
}
