// What a user can ask of a run, whether of the tool or of the plugin.

#ifndef CARDINAL_DRIVER_OPTIONS_H
#define CARDINAL_DRIVER_OPTIONS_H

#include <cstdint>
#include <string>
#include <vector>

namespace cardinal {

enum class OutputFormat : uint8_t {
  Certificate,
  Harness,
  YamlWitness,
  GraphMLWitness,
  Sarif,
  Json,
  Html,
  HornClauses,
  ControlFlowDot,
  TreeDot,
};

struct OutputRequest {
  OutputFormat Format;
  std::string Path;
};

/// An empty string leaves a choice to the input files, or to its default.
struct Options {
  /// Sources and IR, or one task definition.
  std::vector<std::string> Inputs;
  /// The name of a property, or the path of a property file.
  std::string Property;
  std::string Entry;
  /// "ILP32" or "LP64".
  std::string DataModel;
  std::vector<std::string> ClangFlags;
  /// A compile_commands.json, or its folder.
  std::string CompilationDatabase;

  /// One of engineNames(), or NoEngine.
  std::string Engine;
  unsigned Jobs = 1;
  double TimeoutSeconds = 60;
  /// Leaves room under 4 GB for the libraries, which are not counted.
  unsigned MemoryMegabytes = 3500;
  /// The path of a certificate that takes the place of the search.
  std::string CertificateToCheck;
  /// Whether to print the Program in place of a verdict.
  bool PrintProgram = false;

  /// At most one for each format.
  std::vector<OutputRequest> Outputs;
  bool Statistics = false;
  /// Whether to check what is otherwise assumed.
  bool Strict = false;
  /// Whether to go on after a failure, until every check is decided.
  bool KeepGoing = false;
  /// The functions that are not inlined.
  std::vector<std::string> Procedures{};
  /// One of translationSteps(), whose IR is printed in place of a verdict.
  std::string PrintIRAfter{};
};

/// The name that stops a run after the front end.
inline constexpr const char *NoEngine = "none";

} // namespace cardinal

#endif
