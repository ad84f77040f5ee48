// Readers for SV-COMP's property files and task definitions. The text of an
// error is a whole diagnostic that starts with the path.

#ifndef CARDINAL_DRIVER_TASKFILES_H
#define CARDINAL_DRIVER_TASKFILES_H

#include "cardinal/Support/Property.h"

#include "llvm/Support/Error.h"

#include <vector>

namespace cardinal {

llvm::Expected<Property> parsePropertyFile(llvm::StringRef Text,
                                           llvm::StringRef Path);

/// The expected verdicts are never read.
struct TaskDefinition {
  /// As written: relative to the task's folder. Inputs may be patterns.
  std::vector<std::string> Inputs, PropertyFiles;
  /// "ILP32", "LP64", or empty.
  std::string DataModel;
};

llvm::Expected<TaskDefinition> parseTaskDefinition(llvm::StringRef Text,
                                                   llvm::StringRef Path);

} // namespace cardinal

#endif
