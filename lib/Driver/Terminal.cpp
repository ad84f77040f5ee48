// Colour and the progress line.

#include "Terminal.h"

#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/raw_ostream.h"

#include <cstdlib>
#include <sys/ioctl.h>
#include <unistd.h>

namespace cardinal {

static constexpr llvm::StringLiteral EraseLine = "\r\033[K";
static constexpr double RedrawSeconds = 0.1;

static bool isCapableTerminal(int File) {
  return isatty(File) && llvm::StringRef(std::getenv("TERM")) != "dumb";
}

bool wantsColour() {
  return isCapableTerminal(STDOUT_FILENO) &&
         llvm::StringRef(std::getenv("NO_COLOR")).empty();
}

static unsigned terminalColumns() {
  winsize Size{};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &Size);
  return Size.ws_col ? Size.ws_col : 80;
}

ProgressLine::ProgressLine() : Enabled(isCapableTerminal(STDERR_FILENO)) {}

ProgressLine::~ProgressLine() {
  if (Drawn)
    llvm::errs() << EraseLine;
}

void ProgressLine::show(llvm::StringRef Phase, double Seconds) {
  if (!Enabled || Seconds < NextDrawing)
    return;
  NextDrawing = Seconds + RedrawSeconds;
  Drawn = true;
  std::string Line = llvm::formatv("[{0:f1} s] {1}", Seconds, Phase);
  // A line that wraps could not be erased.
  llvm::errs() << EraseLine.str() + Line.substr(0, terminalColumns() - 1);
}

} // namespace cardinal
