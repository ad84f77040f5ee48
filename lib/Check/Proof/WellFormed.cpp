// Ghosts are new, recursion ends, facts and summaries keep to their scope, and
// procedures have the shape that makes a summary sound.

#include "WellFormed.h"

#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"

namespace cardinal {

static llvm::Error illFormed(const llvm::Twine &What) {
  return llvm::createStringError("ill-formed proof: " + What);
}

/// Names that start with `?` are the checker's own, and Z3 would cut a name at
/// a null byte, which could make two symbols one.
static bool isUnsafeName(llvm::StringRef Name) {
  return Name.empty() || Name.starts_with("?") || Name.contains('\0');
}

static bool isCheckerName(llvm::StringRef Name) {
  return isUnsafeName(Name) || Name.starts_with("bit.") ||
         Name.starts_with("card.");
}

/// Whether \p T has the sort \p Type, no quantifier or CARD symbol, and no
/// variable but those that are \p Allowed.
static bool isPlain(Term T, Sort Type, TermPredicate Allowed) {
  return T.exists() && T.sort() == Type && !anySubterm(T, [&](Term Part) {
           return Part.op() >= Op::Len || Part.sort().isReal() ||
                  (Part.is(Op::Apply) && isCheckerName(Part.name())) ||
                  (Part.isVar() && !Allowed(Part));
         });
}

static Terms callsIn(llvm::ArrayRef<Term> Roots) {
  return collect(Roots, [](Term T) { return T.is(Op::Apply); });
}

/// Of its variables and functions.
static llvm::StringSet<> namesOf(const Program &P) {
  Terms Roots;
  for (const auto &Entry : P.Variables)
    Roots.push_back(Entry.first);
  for (const CutPoint &Cut : P.CutPoints) {
    for (const Check &C : Cut.Checks)
      Roots.insert(Roots.end(), {C.Path, C.Holds});
    for (const Transition &Edge : Cut.Out) {
      Roots.push_back(Edge.Guard);
      llvm::append_range(Roots, Edge.Values);
    }
  }
  for (const ProcedureCall &Call : P.Calls)
    llvm::append_range(Roots, Call.Arguments);
  llvm::StringSet<> Names;
  for (Term Symbol :
       collect(Roots, [](Term T) { return T.isVar() || T.is(Op::Apply); }))
    Names.insert(Symbol.name());
  return Names;
}

static bool isPrimitiveRecursion(const ProofView &View, const Recursion &F) {
  const Terms &Params = F.Parameters;
  auto IsParameter = [&](Term T) { return llvm::is_contained(Params, T); };
  if (Params.empty() || !Params[0].sort().isInt() ||
      !llvm::all_of(Params, [&](Term T) {
        return T.isVar() && llvm::count(Params, T) == 1;
      }))
    return false;
  for (Term Part : {F.Start, F.Base, F.Step})
    if (!isPlain(Part, Sort::integer(), IsParameter))
      return false;

  Terms Smaller = Params;
  Smaller[0] = Params[0] - 1;
  auto IsEarlier = [&](Term Call) {
    return View.function(Call.name()).has_value();
  };
  return !contains(F.Start, Params[0]) && !contains(F.Base, Params[0]) &&
         llvm::all_of(callsIn({F.Start, F.Base}), IsEarlier) &&
         llvm::all_of(callsIn(F.Step), [&](Term Call) {
           return IsEarlier(Call) || Call == F(Smaller);
         });
}

static llvm::Error admitFunctions(ProofView &View, const Proof &Candidate,
                                  llvm::StringSet<> &Taken) {
  for (const Recursion &F : Candidate.Functions) {
    if (isCheckerName(F.Name) || !Taken.insert(F.Name).second)
      return illFormed("the function name '" + F.Name + "' is taken");
    if (!isPrimitiveRecursion(View, F))
      return illFormed("'" + F.Name + "' is not primitive recursive");
    View.add(F);
  }
  return llvm::Error::success();
}

static llvm::Error admitGhosts(ProofView &View, const Proof &Candidate,
                               llvm::StringSet<> &Taken) {
  for (const Ghost &G : Candidate.Ghosts) {
    if (!G.Symbol.isVar() || isCheckerName(G.Symbol.name()) ||
        !Taken.insert(G.Symbol.name()).second ||
        G.Owner >= View.program().CutPoints.size())
      return illFormed("'" + G.Symbol.str() + "' cannot be a ghost");
    View.add(G);
  }
  auto IsState = [&](Term T) { return View.owner(T).has_value(); };
  for (const Ghost &G : Candidate.Ghosts)
    for (const auto &[From, Value] : G.Values)
      if (!isPlain(Value, G.Symbol.sort(), IsState))
        return illFormed("a value of the ghost '" + G.Symbol.str() + "'");
  return llvm::Error::success();
}

/// Whether \p Formula can be that of a Fact, with the symbols \p InScope.
static bool isFactOver(const Program &P, Term Formula, TermPredicate InScope) {
  return Formula.exists() &&
         isPlain(withoutDiff(P, Formula), Sort::boolean(), [&](Term T) {
           return InScope(T) || !boundIndexesOf(T).empty();
         });
}

static llvm::Error admitFacts(ProofView &View, const Proof &Candidate) {
  const Program &P = View.program();
  for (const Fact &F : Candidate.Facts) {
    // No transition leads to the entry, so nothing would check an invariant.
    if (F.At >= P.CutPoints.size() || (F.At == 0 && !F.IsLemma))
      return illFormed("a fact stands at no cut point");
    auto InScope = [&](Term T) { return View.inScope(T, F.At, F.IsLemma); };
    if (!isFactOver(P, F.Formula, InScope) ||
        (F.InductionBase.exists() &&
         !(F.IsLemma && isPlain(F.InductionBase, Sort::integer(), InScope))))
      return illFormed("a fact at " + P.CutPoints[F.At].Loc.str() +
                       " uses a symbol that is not in scope there");
    View.add(F);
  }
  return llvm::Error::success();
}

static bool hasEntryAndExit(const ProofView &View, const Procedure &Callee) {
  const std::vector<CutPoint> &Points = View.program().CutPoints;
  if (Callee.Entry == 0 || Callee.Entry >= Points.size())
    return false;
  return !Callee.Exit ||
         (*Callee.Exit < Points.size() && *Callee.Exit != Callee.Entry &&
          View.graph().dominates(Callee.Entry, *Callee.Exit) &&
          Points[*Callee.Exit].Out.empty());
}

/// Whether the Return belongs to \p Call alone, and each way to it steps over a
/// transition to the callee. It follows that the strict dominators of the Entry
/// strictly dominate the Return, so stepping over changes none of their
/// symbols.
static bool stepsOverEntry(const ProofView &View, const ProcedureCall &Call) {
  const Program &P = View.program();
  CutId Entry = P.Procedures[Call.Callee].Entry;
  auto IsShared = [&](const ProcedureCall &Other) {
    return &Other != &Call && Other.Return == Call.Return;
  };
  if (Call.Return == 0 || Call.Return >= P.CutPoints.size() ||
      Call.Return == Entry || llvm::any_of(P.Calls, IsShared))
    return false;
  return llvm::all_of(View.graph().incoming(Call.Return),
                      [&](const Transition *Over) {
                        return !View.graph().isBackEdge(*Over) &&
                               llvm::any_of(P.CutPoints[Over->From].Out,
                                            [&](const Transition &Into) {
                                              return Into.To == Entry;
                                            });
                      });
}

/// Whether the Arguments are settled before the Return, and the Results are
/// inputs of their own there, each of the sort of the variable it stands for.
static bool matchesCallee(const ProofView &View, const ProcedureCall &Call) {
  const Program &P = View.program();
  const Procedure &Callee = P.Procedures[Call.Callee];
  auto IsEarlier = [&](Term Symbol) {
    const Variable *V = P.find(Symbol);
    return V && V->Owner != Call.Return &&
           View.graph().dominates(V->Owner, Call.Return);
  };
  auto IsArgument = [&](Term Actual, Term Formal) {
    return isPlain(Actual, Formal.sort(), IsEarlier);
  };
  auto IsResult = [&](Term Actual, Term Formal) {
    return llvm::is_contained(P.CutPoints[Call.Return].Inputs, Actual) &&
           Actual.sort() == Formal.sort() &&
           llvm::count(Call.Results, Actual) == 1;
  };
  return std::ranges::equal(Call.Arguments, P.CutPoints[Callee.Entry].Variables,
                            IsArgument) &&
         (!Callee.Exit ||
          std::ranges::equal(Call.Results, P.CutPoints[*Callee.Exit].Variables,
                             IsResult));
}

static llvm::Error admitSummaries(ProofView &View, const Proof &Candidate) {
  const Program &P = View.program();
  for (const Summary &S : Candidate.Summaries) {
    if (S.Procedure >= P.Procedures.size())
      return illFormed("a summary is of no procedure");
    const Procedure &Callee = P.Procedures[S.Procedure];
    std::string Name = "'" + Callee.Name + "'";
    if (!hasEntryAndExit(View, Callee))
      return illFormed(Name + " does not have the shape of a procedure");
    for (const ProcedureCall &Call : P.Calls)
      if (Call.Callee == S.Procedure &&
          !(stepsOverEntry(View, Call) && matchesCallee(View, Call)))
        return illFormed("a call of " + Name + " does not fit the procedure");
    if (!isFactOver(P, S.Precondition,
                    [&](Term T) { return View.inScope(T, Callee.Entry); }) ||
        !isFactOver(P, S.Relation, [&](Term T) {
          return View.inSummaryScope(T, S.Procedure);
        }))
      return illFormed("the summary of " + Name +
                       " uses a symbol that is not in scope there");
    View.add(S);
  }
  return llvm::Error::success();
}

llvm::Error admitProof(ProofView &View, const Proof &Candidate) {
  assert(View.proof().Facts.empty() && View.proof().Ghosts.empty() &&
         View.proof().Functions.empty() && View.proof().Summaries.empty() &&
         "what the view already holds would go unexamined");
  llvm::StringSet<> Taken = namesOf(View.program());
  if (llvm::any_of(Taken.keys(), isUnsafeName))
    return illFormed("the program uses a reserved name");
  for (auto *Admit : {admitFunctions, admitGhosts})
    if (llvm::Error Failure = Admit(View, Candidate, Taken))
      return Failure;
  if (llvm::Error Failure = admitFacts(View, Candidate))
    return Failure;
  return admitSummaries(View, Candidate);
}

} // namespace cardinal
