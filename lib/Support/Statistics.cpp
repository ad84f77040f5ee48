// The counters of this process, and the topics that are traced.

#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <cstdlib>

namespace cardinal {

static std::map<std::string, uint64_t, std::less<>> &counters() {
  static std::map<std::string, uint64_t, std::less<>> Counters;
  return Counters;
}

void count(llvm::StringRef Name, uint64_t Amount) {
  auto Found = counters().find(std::string_view(Name));
  if (Found == counters().end())
    counters().emplace(Name.str(), Amount);
  else
    Found->second += Amount;
}

const std::map<std::string, uint64_t, std::less<>> &statistics() {
  return counters();
}

bool cutoff(llvm::StringRef Name, bool Reached) {
  if (Reached)
    count("cutoff." + Name.str());
  return Reached;
}

bool tracing(llvm::StringRef Topic) {
  static const char *const Topics = std::getenv("CARDINAL_TRACE");
  return Topics && llvm::is_contained(llvm::split(Topics, ','), Topic);
}

} // namespace cardinal
