// Linked last and weak, so that the tool links before every layer has landed.

#include "cardinal/Program/Print.h"
#include "cardinal/Report/Certificate.h"
#include "cardinal/Report/Hints.h"
#include "cardinal/Report/Report.h"

#define WEAK [[gnu::weak]]

namespace cardinal {

WEAK Translation translate(const llvm::Module &, const Property &) {
  return {std::nullopt, {{}, "the front end is not built"}, {}};
}
WEAK Term boundIndex(unsigned) { return {}; }
WEAK Terms boundIndexesOf(Term) { return {}; }
WEAK void printProgram(llvm::raw_ostream &, const Program &) {}
WEAK llvm::ArrayRef<llvm::StringRef> engineNames() { return {}; }
WEAK Decision decide(Task, const ScheduleOptions &) {
  return {Undecided{"the schedule is not built", {}, {}, {}}, "", false};
}
WEAK llvm::Expected<std::vector<Fact>> parseHints(const Program &) {
  return std::vector<Fact>();
}
WEAK llvm::Expected<CertificateSubject>
readCertificateSubject(llvm::StringRef) {
  return llvm::createStringError("not built");
}
WEAK llvm::Expected<CheckedProof>
checkCertificate(llvm::StringRef, const Program &, llvm::StringRef) {
  return llvm::createStringError("not built");
}
WEAK Evidence renderCertificate(const Report &) { return {}; }
WEAK Evidence renderHarness(const Report &, llvm::StringRef) { return {}; }
WEAK Evidence renderYamlWitness(const Report &) { return {}; }
WEAK Evidence renderGraphMLWitness(const Report &) { return {}; }
WEAK Evidence renderSarif(const Report &) { return {}; }
WEAK Evidence renderJson(const Report &) { return {}; }
WEAK Evidence renderHtml(const Report &) { return {}; }
WEAK Evidence renderHornClauses(const Report &) { return {}; }
WEAK Evidence renderControlFlowDot(const Report &) { return {}; }

} // namespace cardinal
