// What a run tells its user about a place in the source, apart from checks.

#ifndef CARDINAL_SUPPORT_REMARK_H
#define CARDINAL_SUPPORT_REMARK_H

#include "cardinal/Support/SourceLoc.h"

namespace cardinal {

struct Remark {
  SourceLoc Loc;
  std::string Message;
};

/// Something that a proof of the Program takes for granted.
struct Assumption {
  /// One of the names in docs/verdicts.md, such as "allocation".
  std::string Kind;
  /// The first place at which a run may rely on it.
  SourceLoc Loc;
  std::string Message;
};

} // namespace cardinal

#endif
