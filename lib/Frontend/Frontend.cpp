// The steps of the translation, in their order.

#include "cardinal/Frontend/Frontend.h"

#include "cardinal/Encode/Encode.h"
#include "cardinal/IR/Printer.h"
#include "cardinal/IR/Verifier.h"
#include "cardinal/Import/Import.h"
#include "cardinal/Libc/Libc.h"
#include "cardinal/Memory/Printer.h"
#include "cardinal/Support/Statistics.h"
#include "cardinal/Transforms/Inline.h"
#include "cardinal/Transforms/MemberOrigins.h"
#include "cardinal/Transforms/Passes.h"

#include "llvm/IR/Module.h"

namespace cardinal {

using namespace frontend;

llvm::ArrayRef<llvm::StringRef> translationSteps() {
  static constexpr llvm::StringRef Names[] = {
      "import", "inline", "ssa", "simplify", "promote", "expand", "memory"};
  return Names;
}

namespace {

class Translator {
public:
  Translator(const llvm::Module &M, const TranslationOptions &Options)
      : M(M), Options(Options) {}

  void run(const Property &Spec);

  Translation Outcome;

private:
  void finishStep(llvm::StringRef Step, const Code &C, CodeForm Form);
  void promote(Code &C);
  void transformAndEncode(Code &C);

  const llvm::Module &M;
  const TranslationOptions &Options;
};

} // namespace

/// \p Step is empty for a pass that is run again, and is not printed.
void Translator::finishStep(llvm::StringRef Step, const Code &C,
                            [[maybe_unused]] CodeForm Form) {
#ifndef NDEBUG
  if (llvm::Error Fault = verifyCode(C, Form))
    llvm::report_fatal_error("after '" + Step + "', " +
                             toString(std::move(Fault)));
#endif
  llvm::raw_string_ostream OS(Outcome.PrintedIR);
  if (!Step.empty() && Step == Options.PrintAfter)
    printCode(OS, C);
}

/// A pointer that becomes a value may reveal the next object to promote.
void Translator::promote(Code &C) {
  do {
    buildSsa(C);
    simplify(C);
    finishStep({}, C, CodeForm::Ssa);
  } while (promoteObjects(C));
}

void Translator::transformAndEncode(Code &C) {
  const llvm::DataLayout &Layout = M.getDataLayout();
  buildSsa(C);
  finishStep("ssa", C, CodeForm::Ssa);
  simplify(C);
  decidePromises(C, Layout);
  finishStep("simplify", C, CodeForm::Ssa);
  promote(C);
  finishStep("promote", C, CodeForm::Ssa);
  auto Mem = std::make_unique<Memory>(C, Layout);
  if (expandBlockOperations(C, *Mem)) {
    promote(C);
    Mem = std::make_unique<Memory>(C, Layout);
  }
  finishStep("expand", C, CodeForm::Expanded);
  chooseSigns(C, *Mem);
  findMemberOrigins(C);
  if (llvm::raw_string_ostream OS(Outcome.PrintedIR);
      Options.PrintAfter == "memory")
    printMemory(OS, C, *Mem);
  Encoding Encoded = encode(C, *Mem);
  Outcome.Result = std::move(Encoded.Result);
  Outcome.Assumptions = std::move(Encoded.Assumptions);
  count("frontend.cut-points", Outcome.Result->CutPoints.size());
  count("frontend.variables", Outcome.Result->Variables.size());
}

void Translator::run(const Property &Spec) {
  Imported Module = importModule(M, Spec, libc::models());
  Outcome.Warnings = std::move(Module.Warnings);
  if (Module.Refusal) {
    Outcome.Refusal = *Module.Refusal;
    return;
  }
  for (const Code &Function : Module.Functions)
    finishStep("import", Function, CodeForm::Imported);
  Inlined Joined = inlineCalls(
      Module.Functions,
      choosePolicy(Module.Functions, Options.Procedures, Outcome.Warnings));
  if (!Joined.Whole) {
    Outcome.Refusal = Joined.Refusal;
    return;
  }
  finishStep("inline", *Joined.Whole, CodeForm::Inlined);
  transformAndEncode(*Joined.Whole);
}

Translation translate(const llvm::Module &M, const Property &Spec,
                      const TranslationOptions &Options) {
  Translator Steps(M, Options);
  Steps.run(Spec);
  return std::move(Steps.Outcome);
}

Translation translate(const llvm::Module &M, const Property &Spec) {
  return translate(M, Spec, {});
}

} // namespace cardinal
