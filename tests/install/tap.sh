# shellcheck shell=bash
# Reports checks in the Test Anything Protocol.

n_checks=0
n_failed=0

# check NAME COMMAND...: shows what the command printed only if it fails.
check()
{
  local check_name=$1 output
  shift
  n_checks=$((n_checks + 1))
  if output=$("$@" 2>&1); then
    echo "ok $n_checks $check_name"
  else
    n_failed=$((n_failed + 1))
    echo "not ok $n_checks $check_name"
    tail -n 40 <<< "$output" | sed 's/^/# /'
  fi
}

# check_with NEEDED NAME COMMAND...: NEEDED is a program or a file. Outside CI its lack is a skip.
check_with()
{
  local needed=$1
  shift
  if [[ -e $needed || ${CI:-} == true ]] || command -v "$needed" > /dev/null; then
    check "$@"
  else
    n_checks=$((n_checks + 1))
    echo "ok $n_checks $1 # SKIP $needed is missing"
  fi
}

# same EXPECTED ACTUAL
same()
{
  [[ $1 == "$2" ]] || { echo "expected '$1', got '$2'"; return 1; }
}

finish()
{
  echo "1..$n_checks"
  ((n_failed == 0))
}
