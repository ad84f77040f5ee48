// A position in the user's source.

#ifndef CARDINAL_SUPPORT_SOURCELOC_H
#define CARDINAL_SUPPORT_SOURCELOC_H

#include <string>

namespace cardinal {

struct SourceLoc {
  std::string File;
  /// Both count from 1; 0 stands for "not known", as in IR without `-g`.
  unsigned Line = 0, Column = 0;
  std::string Function;

  /// `file:line:column`, with as many of the parts as are known.
  std::string str() const;
};

} // namespace cardinal

#endif
