// Hashes by which a certificate knows its program.

#include "Digests.h"

#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/SHA256.h"

using llvm::StringRef;

namespace cardinal {
namespace {

class ProgramDigest {
public:
  std::string of(const Program &P);

private:
  void add(const llvm::Twine &Word) { Hash.update((Word + "\n").str()); }
  void add(Term T);
  void addVariables(const Program &P, const Terms &Symbols);

  llvm::SHA256 Hash;
  TermSet Seen;
  llvm::DenseMap<Term, unsigned> Numbers;
};

} // namespace

void ProgramDigest::add(Term T) {
  walk(T, Seen, [&](Term Part) {
    add(llvm::Twine(unsigned(Part.op())) + " " + Part.sort().str() + " " +
        (Part.isNum() ? toString(Part.value()) : Part.name().str()));
    for (Term Arg : Part.args())
      add(llvm::Twine(Numbers[Arg]));
    Numbers.try_emplace(Part, Numbers.size());
  });
  add("term " + llvm::Twine(Numbers[T]));
}

void ProgramDigest::addVariables(const Program &P, const Terms &Symbols) {
  add("variables " + llvm::Twine(Symbols.size()));
  for (Term Symbol : Symbols) {
    add(Symbol);
    if (const Variable *V = P.find(Symbol); V && V->Values)
      add(toString(V->Values->Low) + " " + toString(V->Values->High));
  }
}

std::string ProgramDigest::of(const Program &P) {
  for (const CutPoint &Point : P.CutPoints) {
    addVariables(P, Point.Variables);
    addVariables(P, Point.Inputs);
    for (const Check &C : Point.Checks) {
      add(nameOf(C.Kind));
      add(C.Path);
      add(C.Holds);
    }
    for (const Transition &Edge : Point.Out) {
      add("to " + llvm::Twine(Edge.To));
      add(Edge.Guard);
      for (Term Value : Edge.Values)
        add(Value);
    }
  }
  for (const Procedure &Each : P.Procedures)
    add("procedure " + llvm::Twine(Each.Entry) + " " +
        llvm::Twine(Each.Exit.value_or(0)));
  for (const ProcedureCall &Call : P.Calls) {
    add("call " + llvm::Twine(Call.Callee) + " " + llvm::Twine(Call.Return));
    for (Term Actual : llvm::concat<const Term>(Call.Arguments, Call.Results))
      add(Actual);
  }
  return llvm::toHex(Hash.final(), /*LowerCase=*/true);
}

std::string programDigest(const Program &P) { return ProgramDigest().of(P); }

/// Without the first line, which is the path of the file.
static std::string moduleText(const llvm::Module &M) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  M.print(OS, nullptr);
  return StringRef(Text).split('\n').second.str();
}

static bool namesAPath(StringRef Flag) {
  return Flag.starts_with("-I") ||
         (Flag.contains('/') && !Flag.starts_with("-D"));
}

std::string sourceDigest(const Report &R) {
  std::string Parts;
  auto Add = [&](std::string Text) {
    std::erase(Text, '\r');
    Parts += textDigest(Text);
  };
  for (const InputFile &File : R.Files)
    Add(File.Text);
  if (R.IR && llvm::any_of(R.Files, [](auto &F) { return F.Text.empty(); }))
    Add(moduleText(*R.IR));
  for (const std::string &Text : R.HeaderTexts)
    Add(Text);
  for (const std::string &Flag : R.CompilerFlags)
    if (!namesAPath(Flag))
      Add(Flag);
  return textDigest(Parts);
}

} // namespace cardinal
