// The variables that make up the state at each cut point.

#ifndef CARDINAL_PROGRAM_LIVENESS_H
#define CARDINAL_PROGRAM_LIVENESS_H

#include "cardinal/Program/Program.h"

namespace cardinal {

class Liveness {
public:
  explicit Liveness(const Program &P);

  /// The variables whose values on arrival at \p At a guard or a check may yet
  /// depend on, in the order of their ids: Variables of \p At, and Variables
  /// and Inputs of its dominators. Its own Inputs are not yet consumed.
  const Terms &liveAt(CutId At) const { return Live[At]; }

private:
  std::vector<Terms> Live;
};

} // namespace cardinal

#endif
