// Terms in a form that other solvers read.

#include "SolverText.h"

#include "Escape.h"

#include "cardinal/Smt/SmtLib.h"

#include "llvm/ADT/StringExtras.h"

namespace cardinal {

const std::string &SolverSymbols::nameFor(const std::string &Key,
                                          llvm::StringRef Name) {
  auto [Entry, IsNew] = Given.try_emplace(Key);
  if (!IsNew)
    return Entry->second;
  std::string Stem = "$";
  for (char C : Name)
    Stem += llvm::isAlnum(C) ? C : '_';
  Entry->second = Stem;
  for (unsigned N = 2; !Taken.insert(Entry->second).second; ++N)
    Entry->second = Stem + "~" + std::to_string(N);
  return Entry->second;
}

Term SolverSymbols::rename(Term T) {
  return rewrite(T, Done, [&](Term Part) {
    if (!Part.isVar() && !Part.is(Op::Apply))
      return Part;
    std::string Key = Part.name().str();
    if (Part.isVar())
      Key += " " + Part.sort().str();
    return cardinal::apply(nameFor(Key, Part.name()), Part.args(), Part.sort());
  });
}

Terms SolverSymbols::rename(llvm::ArrayRef<Term> All) {
  Terms Result;
  for (Term T : All)
    Result.push_back(rename(T));
  return Result;
}

std::string smtText(Term T) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printSmtLib(OS, T);
  return Text;
}

std::string sortedVariables(llvm::ArrayRef<Term> Variables) {
  std::vector<std::string> Pairs;
  for (Term Symbol : Variables)
    Pairs.push_back("(" + Symbol.str() + " " + Symbol.sort().str() + ")");
  return "(" + llvm::join(Pairs, " ") + ")";
}

std::string smtComment(llvm::StringRef Text) {
  std::string Line = "; ";
  for (char C : Text)
    Line += llvm::isPrint(C) ? std::string(1, C)
                             : percentEncoded(llvm::StringRef(&C, 1));
  return Line + '\n';
}

} // namespace cardinal
