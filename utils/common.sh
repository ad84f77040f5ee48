# shellcheck shell=bash
# What the scripts in this folder share. They work in the root of the checkout,
# on the build in $CARDINAL_BUILD (default: build).

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$(realpath -m "${CARDINAL_BUILD:-$root/build}")
cores=$(nproc)
passed=0
failed=0
cd "$root" || exit

# build_targets TARGET...: a build that exists keeps its configuration.
build_targets() {
  local generator=()
  [[ -f $build/CMakeCache.txt ]] || generator=(-G Ninja)
  cmake -S "$root" -B "$build" "${generator[@]}" --log-level=WARNING &&
    cmake --build "$build" --parallel "$cores" --target "$@"
}

# Puts the Python tools of utils/requirements.txt on PATH, from .venv.
use_python_tools() {
  if ! cmp -s utils/requirements.txt .venv/requirements.txt; then
    python3 -m venv .venv &&
      .venv/bin/pip install --quiet --disable-pip-version-check \
        -r utils/requirements.txt &&
      cp utils/requirements.txt .venv/ || return
  fi
  PATH=$root/.venv/bin:$PATH
}

# log_sanitizers_in FOLDER: a finding in a child of the tool would only make its
# verdict UNKNOWN, so in a sanitized build all reports go to files.
log_sanitizers_in() {
  grep -qx 'CARDINAL_SANITIZE:BOOL=ON' "$build/CMakeCache.txt" || return 0
  # The tools end with no teardown, and libLLVM does not unpoison what its
  # inline allocators have poisoned in our code.
  export ASAN_OPTIONS=detect_leaks=0:allow_user_poisoning=0
  export CARDINAL_SANITIZER_LOG=$1/sanitizer
  rm -f "$1"/sanitizer.*
}

# check_sanitizer_logs FOLDER: prints each report, and counts it as a failure.
check_sanitizer_logs() {
  local report
  for report in "$1"/sanitizer.*; do
    [[ ! -f $report ]] || { cat "$report" && ((++failed)); }
  done
}

# check NAME COMMAND...: counts the command as one check.
check() {
  local name=$1
  shift
  if "$@"; then
    echo "PASS: $name"
    ((++passed))
  else
    echo "FAIL: $name"
    ((++failed))
  fi
}

# Prints the counts as the last line, and fails if any check has.
finish() {
  echo "$passed passed, $failed failed"
  ((failed == 0))
}
