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

llvm_version() {
  sed -n 's/^CARDINAL_LLVM_VERSION:.*=//p' "$build/CMakeCache.txt"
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

# Prints the counts as the last line, and fails if any check has. Each report of
# a sanitizer in the build folder is a failure too.
finish() {
  local report
  for report in "$build"/sanitizer-report.*; do
    [[ ! -f $report ]] || { cat "$report" && rm "$report" && ((++failed)); }
  done
  echo "$passed passed, $failed failed"
  ((failed == 0))
}
