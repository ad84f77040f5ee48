// The lines of the files that a report points into.

#ifndef CARDINAL_LIB_REPORT_SOURCES_H
#define CARDINAL_LIB_REPORT_SOURCES_H

#include "cardinal/Report/Report.h"

namespace cardinal {

class Sources {
public:
  explicit Sources(const Report &R) : Inputs(R.Files) {}

  /// Without their ends, and with their bytes as they are. None if the file
  /// cannot be read or is no text.
  const std::vector<std::string> &lines(const std::string &File);
  /// Empty if it is not known.
  llvm::StringRef lineAt(const SourceLoc &Loc);
  /// Loc's column in characters, where the compiler counts bytes.
  unsigned characterColumn(const SourceLoc &Loc);

private:
  const std::vector<InputFile> &Inputs;
  std::map<std::string, std::vector<std::string>> Files;
};

/// The number of characters in \p Text.
size_t characterCount(llvm::StringRef Text);

/// The part of \p Line around the byte at \p Offset, fit for a terminal, and
/// the number of characters in it that come before that byte.
std::pair<std::string, size_t> excerpt(llvm::StringRef Line, size_t Offset);

} // namespace cardinal

#endif
