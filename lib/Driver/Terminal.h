// What is shown on a terminal only.

#ifndef CARDINAL_LIB_DRIVER_TERMINAL_H
#define CARDINAL_LIB_DRIVER_TERMINAL_H

#include "llvm/ADT/StringRef.h"

namespace cardinal {

/// Whether standard output is a terminal, and NO_COLOR is not set.
bool wantsColour();

/// One line on standard error that is redrawn in place, and then erased.
class ProgressLine {
public:
  ProgressLine();
  ProgressLine(const ProgressLine &) = delete;
  ProgressLine &operator=(const ProgressLine &) = delete;
  ~ProgressLine();

  void show(llvm::StringRef Phase, double Seconds);

private:
  bool Enabled, Drawn = false;
  /// A quick run shows nothing.
  double NextDrawing = 0.3;
};

} // namespace cardinal

#endif
