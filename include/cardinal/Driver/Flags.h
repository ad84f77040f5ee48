// The command-line options that the tool and the plugin share.

#ifndef CARDINAL_DRIVER_FLAGS_H
#define CARDINAL_DRIVER_FLAGS_H

#include "cardinal/Driver/Options.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Error.h"

#include <deque>

namespace cardinal {

class Flags {
public:
  /// Registers the options with LLVM's parser, each name after \p Prefix.
  explicit Flags(llvm::StringRef Prefix);

  /// What the parsed command line asks for.
  llvm::Expected<Options> options() const;

private:
  llvm::cl::OptionCategory Verification, Evidence;
  /// LLVM keeps references to the names, so neither may move.
  std::deque<std::string> Names;
  std::deque<llvm::cl::list<std::string>> Values;
  llvm::cl::opt<bool> Statistics, Strict, KeepGoing;
};

} // namespace cardinal

#endif
