#include "diagram/hs-scene-output.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <sys/stat.h>

HsScene *
hs_scene_for_export (HsSceneFunc draw, const void *subject)
{
  const HsCanvas canvas = {
    .width = 880, .height = 600, .font_family = "Cantarell, sans-serif", .is_export = true
  };

  return draw (subject, &canvas);
}

static GBytes *
encode (const HsScene *scene, const char *path, GError **error)
{
  const char *extension = strrchr (path, '.');

  if (extension != NULL && g_ascii_strcasecmp (extension, ".png") == 0)
    return hs_scene_to_png (scene, error);
  if (extension != NULL && g_ascii_strcasecmp (extension, ".svg") == 0)
    return hs_scene_to_svg (scene);
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME,
                       _ ("The name must end in .png or .svg"));
  return NULL;
}

static bool
write_image (const char *path, GBytes *image, GError **error)
{
  g_autoptr (GError) failure = NULL;
  struct stat old;

  /* A picture shows values from the dump, so a private file stays private. */
  const int mode = stat (path, &old) == 0 ? (int) (old.st_mode & 0777) : 0666;
  size_t size;
  const char *data = g_bytes_get_data (image, &size);

  if (g_file_set_contents_full (path, data, (gssize) size,
                                G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, mode,
                                &failure))
    return true;

  /* GLib's message names its temporary file; only the cause after that means anything to a user. */
  const char *cause = g_strrstr (failure->message, ": ");
  g_set_error_literal (error, failure->domain, failure->code,
                       cause != NULL ? cause + 2 : failure->message);
  return false;
}

bool
hs_scene_save (const HsScene *scene, const char *path, GError **error)
{
  g_autoptr (GBytes) image = encode (scene, path, error);

  if (image != NULL && write_image (path, image, error))
    return true;

  g_autofree char *name = g_filename_display_name (path);
  g_prefix_error (error, "%s: ", name);
  return false;
}
