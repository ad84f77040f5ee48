// Closes a step over its variables, which become the function's parameters.

#include "Functions.h"

#include "../Loops/Summation.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

Term FoldFunctions::define(llvm::StringRef Kind, Term Step, Term State,
                           Term Initial) {
  Term Count = var("t"), Previous = var("?previous");
  // A fixed index is one parameter, however it is written.
  TermMap Named, Meaning;
  for (Term Read : collect(Step, [](Term T) { return T.is(Op::Select); }))
    if (Term Index = Read.arg(1);
        Index.is(Op::Add) && !containsAny(Index, {tau(), State}))
      Meaning[Named[Index] = fresh("?index")] = Index;
  Step = substitute(Step, Named);
  Terms Args = variablesOf(Step), Parameters;
  llvm::erase_if(Args, [&](Term T) { return T == tau() || T == State; });
  // Arrays first, so that the order rarely depends on how a sum is stored.
  Terms Ordered;
  for (bool Arrays : {true, false})
    llvm::copy_if(Args, std::back_inserter(Ordered),
                  [&](Term T) { return T.sort().isArray() == Arrays; });
  TermMap Renaming{{tau(), Count - 1}, {State, Previous}};
  for (Term Arg : Ordered) {
    unsigned Rank = Arg.sort().dimensions();
    std::string Stem = Arg.sort().isBool() ? "b"
                       : Rank              ? std::string(Rank, 'a')
                                           : "p";
    Parameters.push_back(
        var(Stem + std::to_string(Parameters.size()), Arg.sort()));
    Renaming[Arg] = Parameters.back();
  }
  Term Body = substitute(withPlainDivision(Step), Renaming), Base = Initial;
  if (!Initial.isNum()) {
    Base = var("first");
    Parameters.push_back(Base);
    Ordered.push_back(withPlainDivision(Initial));
  }

  std::string &Name = Names[{Body, Base}];
  if (Name.empty()) {
    Name =
        Kind.str() + "." + std::to_string(Facts.proof().Functions.size() + 1);
    Parameters.insert(Parameters.begin(), Count - 1);
    Body = substitute(Body, Previous, apply(Name, Parameters, Sort::integer()));
    Parameters[0] = Count;
    Facts.add(Recursion{Name, Parameters, num(0), Base, Body});
    count("fold.functions");
  }
  Ordered.insert(Ordered.begin(), tau());
  return substitute(apply(Name, Ordered, Sort::integer()), Meaning);
}

Term FoldFunctions::fold(Term Step, Term State, Term Initial) {
  return define("fold", Step, State, Initial);
}

Term FoldFunctions::prefixSum(Term Summand) {
  LinearForm Position{Integer(1), num(0)};
  for (Term Read : collect(
           Summand, [](Term T) { return isCellRead(T) || T.is(Op::Apply); }))
    for (Term Index :
         Read.is(Op::Apply) ? Read.args().vec() : cellOf(Read).Indexes)
      if (auto Form =
              Index.sort().isInt() ? linearIn(Index, tau()) : std::nullopt;
          Form && abs(Form->Slope) == 1)
        Position = *Form;
  Term Sign = num(Position.Slope), State = var("?sum");
  Term ByIndex = substitute(Summand, tau(), Sign * (tau() - Position.Rest));
  Term Sum = define("sum", State + ByIndex, State, num(0));
  if (Position.Slope > 0)
    return substitute(Sum, tau(), tau() + Position.Rest);
  return -substitute(Sum, tau(), Position.Rest - tau() + 1);
}

Term FoldFunctions::withShortSumsWrittenOut(Term T) const {
  constexpr int64_t MostSummands = 3;
  return rewrite(T, [&](Term Call) {
    Term Summand = summandOf(Call);
    if (Summand.isNull() || !Call.arg(0).isNum() ||
        Call.arg(0).value() > MostSummands || contains(Call, tau()))
      return Call;
    Terms Parts;
    for (int64_t I = 0; I < Call.arg(0).value(); ++I)
      Parts.push_back(substitute(Summand, tau(), num(I)));
    return sum(Parts);
  });
}

Term FoldFunctions::summandOf(Term Call) const {
  auto Index = Call.is(Op::Apply) && Call.name().starts_with("sum.")
                   ? Facts.view().function(Call.name())
                   : std::nullopt;
  if (!Index)
    return {};
  const Recursion &F = Facts.proof().Functions[*Index];
  Terms Smaller = F.Parameters, Args = Call.args();
  Smaller[0] = Smaller[0] - 1;
  Args[0] = tau() + 1;
  return expandReads(substitute(F.Step - F(Smaller), F.Parameters, Args));
}

} // namespace cardinal
