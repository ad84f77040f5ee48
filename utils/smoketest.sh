#!/usr/bin/env bash
# smoketest.sh [PREFIX]: checks that an installed Cardinal proves one program
# and refutes another. The default is the folder of this script, as it is in the
# archive.
set -euo pipefail

prefix=$(realpath "${1:-$(dirname "$0")}")
PATH=$prefix/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cat >fill.c <<'END'
#include <cardinal.h>
int main(void) {
  int a[1000];
  for (int i = 0; i < SIZE; i++)
    a[i] = 0;
}
END

# expect VERDICT COMMAND...
expect() {
  local last
  last=$("${@:2}" | tail -n 1) || true
  echo "${*:2}: $last"
  [[ $last == "VERDICT: $1" ]]
}

llvm=$("$prefix/bin/cardinal" --version | sed -n 's/^LLVM \([0-9]*\).*/\1/p')
expect TRUE cardinal -DSIZE=1000 fill.c
expect 'FALSE(valid-deref)' cardinal -DSIZE=1001 fill.c
"clang-$llvm" -S -emit-llvm -I"$prefix/include" -DSIZE=1000 fill.c
expect TRUE "opt-$llvm" -load "$prefix/lib/Cardinal.so" \
  -passes=cardinal-verify -disable-output fill.ll
echo '(assert false) (check-sat)' | cardinal-itp | grep -x unsat
