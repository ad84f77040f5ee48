// The steps of the translation.

#include "cardinal/Frontend/Frontend.h"

#include "cardinal/Encode/Encoder.h"
#include "cardinal/Encode/Tidy.h"
#include "cardinal/Import/Lowering.h"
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
    Lowering Pass(M, *C, libcModels(), Recursive);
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

static void encode(const Code &C, const Memory &Mem, Translation &Outcome) {
  constexpr unsigned MostWalks = 12;
  State Parts(C, Mem);
  LoopGuesses Loops;
  for (unsigned Walks = 1;; ++Walks) {
    count("frontend.walks");
    Loops.Weakened = false;
    Loops.Abandoned = Walks == MostWalks;
    Encoder Walk(C, Mem, Parts, Loops);
    Program P = Walk.run();
    if (!Loops.Weakened) {
      tidy(P, Walk.Pinned);
      Outcome.Result = std::move(P);
      Outcome.Assumptions = Walk.Assumptions.sorted();
      return;
    }
  }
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
  encode(*C, *Mem, Outcome);
  count("frontend.cut-points", Outcome.Result->CutPoints.size());
  count("frontend.variables", Outcome.Result->Variables.size());
  return Outcome;
}

} // namespace cardinal
