# The template and the catalogues are kept up to date by build-aux/update-translations.
translations = i18n.gettext(meson.project_name(), preset: 'glib')[0]
