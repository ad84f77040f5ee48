// The facts that are known to be invariant, shared by all engines.

#ifndef CARDINAL_ENGINES_FACTBASE_H
#define CARDINAL_ENGINES_FACTBASE_H

#include "cardinal/Check/Proof.h"

namespace cardinal {

class FactBase {
public:
  /// Everything proved so far. An engine's own Proof may start from a copy.
  const Proof &proof() const { return Known; }

private:
  Proof Known;
};

} // namespace cardinal

#endif
