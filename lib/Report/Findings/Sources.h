// The lines of the files that a report points into.

#ifndef CARDINAL_LIB_REPORT_FINDINGS_SOURCES_H
#define CARDINAL_LIB_REPORT_FINDINGS_SOURCES_H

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

} // namespace cardinal

#endif
