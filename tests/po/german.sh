# shellcheck shell=bash
# Runs programs in a German locale, which has a decimal comma. The machine need not have it.

german_source=/usr/share/i18n/locales/de_DE

# in_german FOLDER COMMAND...: compiles the locale into FOLDER, unless it is there already.
in_german()
{
  local folder=$1 name=de_DE.UTF-8
  shift
  [[ -d $folder/$name ]] || localedef -i "$german_source" -f UTF-8 "$folder/$name" || return
  LOCPATH=$folder LC_ALL=$name LANGUAGE='' "$@"
}
