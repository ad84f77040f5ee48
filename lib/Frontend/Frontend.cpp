// The steps of the translation.

#include "cardinal/Frontend/Frontend.h"

#include "cardinal/Encode/Encode.h"
#include "cardinal/Import/Lowering.h"
#include "cardinal/Libc/Libc.h"
#include "cardinal/Support/Statistics.h"
#include "cardinal/Transforms/MemberOrigins.h"
#include "cardinal/Transforms/Passes.h"

#include "llvm/IR/Module.h"

namespace cardinal {

using namespace frontend;

/// Lowers again whenever it meets a recursion that it did not know of.
static std::unique_ptr<Code> lower(const llvm::Module &M, const Property &Spec,
                                   Translation &Outcome) {
  llvm::DenseSet<const llvm::Function *> Recursive;
  while (true) {
    size_t Known = Recursive.size();
    auto C = std::make_unique<Code>();
    C->Spec = Spec;
    Lowering Pass(M, *C, libc::models(), Recursive);
    Pass.run();
    Outcome.Warnings = std::move(Pass.Warnings);
    if (Pass.Refusal) {
      Outcome.Refusal = *Pass.Refusal;
      return nullptr;
    }
    if (Recursive.size() != Known)
      continue;
    buildSsa(*C);
    simplify(*C);
    decidePromises(*C, M.getDataLayout(), Pass.Made);
    return C;
  }
}

/// A pointer that becomes a value may reveal the next object to promote.
static void promoteAll(Code &C) {
  do {
    buildSsa(C);
    simplify(C);
  } while (promoteObjects(C));
}

Translation translate(const llvm::Module &M, const Property &Spec) {
  Translation Outcome;
  std::unique_ptr<Code> C = lower(M, Spec, Outcome);
  if (!C)
    return Outcome;
  promoteAll(*C);
  auto Mem = std::make_unique<Memory>(*C, M.getDataLayout());
  if (expandBlockOperations(*C, *Mem)) {
    promoteAll(*C);
    Mem = std::make_unique<Memory>(*C, M.getDataLayout());
  }
  chooseSigns(*C, *Mem);
  findMemberOrigins(*C);
  Encoding Encoded = encode(*C, *Mem);
  Outcome.Result = std::move(Encoded.Result);
  Outcome.Assumptions = std::move(Encoded.Assumptions);
  count("frontend.cut-points", Outcome.Result->CutPoints.size());
  count("frontend.variables", Outcome.Result->Variables.size());
  return Outcome;
}

} // namespace cardinal
