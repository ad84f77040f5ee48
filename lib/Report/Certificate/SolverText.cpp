// Terms in a form that other solvers read.

#include "SolverText.h"

#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/SmtLib.h"
#include "cardinal/Smt/Thresholds.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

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

bool mayStayOpen(Term T) {
  // A remainder by 2^32 sends cvc5 searching, where congruence is enough.
  return isNonLinear(T) || ((T.is(Op::Div) || T.is(Op::Mod)) &&
                            T.arg(1).value() > LargestEasyDivisor);
}

/// A free function gets the operands in the order that they had in \p T, on
/// which the congruences in a proof depend.
Term SolverSymbols::renameRoot(Term T, const Terms &Args, Products Reading) {
  auto Call = [&](llvm::StringRef Name, llvm::ArrayRef<Term> Operands) {
    return cardinal::apply(Name, Operands, T.sort());
  };
  if (T.isVar())
    return Call(nameFor(T.name().str() + " " + T.sort().str(), T.name()), {});
  if (T.is(Op::Apply))
    return Call(function(T.name()), Args);
  if (isBitwise(T)) {
    const char *Name = T.is(Op::BitAnd)  ? "bit.and"
                       : T.is(Op::BitOr) ? "bit.or"
                                         : "bit.xor";
    Term Result = Args[0];
    for (Term Next : llvm::drop_begin(Args))
      Result = Call(Name, {Result, Next});
    return Result;
  }
  if (Reading == Products::Exact || !mayStayOpen(T))
    return rebuild(T, Args);
  if (!T.is(Op::Mul))
    return Call(T.is(Op::Div) ? "quotient" : "remainder", Args);
  auto Factors = llvm::ArrayRef(Args).drop_front(Args[0].isNum() ? 1 : 0);
  Term Open = Call("times" + std::to_string(Factors.size()), Factors);
  return Args[0].isNum() ? Args[0] * Open : Open;
}

Term SolverSymbols::rename(Term T, Products Reading) {
  TermMap &Renamed = Done[unsigned(Reading)];
  walk(T, Seen[unsigned(Reading)], [&](Term Part) {
    Terms Args;
    for (Term Arg : Part.args())
      Args.push_back(Renamed[Arg]);
    Renamed[Part] = renameRoot(Part, Args, Reading);
  });
  return Renamed[T];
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
