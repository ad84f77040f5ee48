// Everything that is known about one run, and its rendering as text.

#ifndef CARDINAL_REPORT_REPORT_H
#define CARDINAL_REPORT_REPORT_H

#include "cardinal/Engines/Schedule.h"
#include "cardinal/Frontend/Frontend.h"

#include <map>

namespace cardinal {

struct InputFile {
  /// As the user gave it, and as SourceLoc::File spells it.
  std::string Path;
  /// Of the bytes on disk, in lower-case hexadecimal.
  std::string Sha256;
  /// The text that was compiled. When it is empty, and for any other file that
  /// a SourceLoc names, the file is read from disk if it is there.
  std::string Text;
};

struct Report {
  /// Cardinal's own: "0.1.0".
  std::string Version;
  std::vector<InputFile> Files;
  /// Those that the files include, but for the system's. Only a certificate
  /// needs them, when it is written and when it is checked.
  std::vector<std::string> HeaderTexts;
  /// The -I, -D and other flags that the program needs to compile.
  std::vector<std::string> CompilerFlags;
  Property Spec;
  /// "ILP32" or "LP64".
  std::string DataModel = "LP64";
  /// Null if the run ended before there was one.
  const llvm::Module *IR = nullptr;
  /// Null if the front end refused the module or did not finish.
  const Program *Prog = nullptr;
  Decision Result;
  std::vector<Remark> Warnings;
  std::map<std::string, uint64_t, std::less<>> Statistics;
  /// Wall time until the verdict.
  double Seconds = 0;
  /// What a proof of Prog takes for granted.
  std::vector<Assumption> Assumptions;
  /// Whether the search was to decide every check.
  bool KeepGoing = false;

  /// Exactly one of these three is not null.
  const CheckedProof *proof() const {
    return std::get_if<CheckedProof>(&Result.Outcome);
  }
  const Counterexample *counterexample() const {
    return std::get_if<Counterexample>(&Result.Outcome);
  }
  const Undecided *undecided() const {
    return std::get_if<Undecided>(&Result.Outcome);
  }
};

/// "TRUE", "FALSE(valid-deref)" or "UNKNOWN (reason)", always on one line.
std::string verdictText(const Report &R);

struct TextOptions {
  /// Whether to write ANSI escape sequences.
  bool Colour = false;
  /// Whether to list Report::Statistics before the verdict.
  bool Statistics = false;
};

/// The whole of standard output: warnings (that of a vacuous proof included),
/// invariants or the failures, what is assumed, and last the `VERDICT:` line.
void printText(llvm::raw_ostream &OS, const Report &R,
               const TextOptions &Options = {});

/// The content of a file, or nothing if its format does not fit the verdict.
using Evidence = std::optional<std::string>;

/// For TRUE.
Evidence renderCertificate(const Report &R);
/// For FALSE, and the failure that the verdict names. \p Path is where it will
/// be written, for its build command.
Evidence renderHarness(const Report &R, llvm::StringRef Path);
/// For TRUE and FALSE.
Evidence renderYamlWitness(const Report &R);
Evidence renderGraphMLWitness(const Report &R);
/// For any verdict. These use Counterexample::Trace.
Evidence renderSarif(const Report &R);
Evidence renderJson(const Report &R);
Evidence renderHtml(const Report &R);
/// Whenever there is a Program. Neither looks at the verdict, so they can be
/// written before the search.
Evidence renderHornClauses(const Report &R);
Evidence renderControlFlowDot(const Report &R);

} // namespace cardinal

#endif
