// Makes an encoded Program as small as it can be, and names its symbols.

#include "Tidy.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

namespace cardinal::frontend {

using TermVisitor = llvm::function_ref<void(Term &)>;

/// Substitutes by \p Done, which also keeps the results for shared subterms.
static auto replacer(TermMap &Done) {
  return [&Done](Term &T) {
    T = rewrite(T, Done, [](Term Same) { return Same; });
  };
}

static void forEachTerm(Variable &V, TermVisitor Visit) {
  for (Term &Length : V.Lengths)
    if (Length.exists())
      Visit(Length);
  if (V.Input) {
    Visit(V.Input->Path);
    llvm::for_each(V.Input->Strides, Visit);
  }
}

/// All but the declarations of the symbols.
static void forEachTerm(Program &P, TermVisitor Visit) {
  for (CutPoint &Point : P.CutPoints) {
    for (Term Symbol : llvm::concat<Term>(Point.Variables, Point.Inputs))
      forEachTerm(P.Variables[Symbol], Visit);
    for (Check &Each : Point.Checks) {
      Visit(Each.Path);
      Visit(Each.Holds);
    }
    for (Transition &Edge : Point.Out) {
      Visit(Edge.Guard);
      llvm::for_each(Edge.Values, Visit);
    }
    for (Binding &Each : Point.Scope)
      Visit(Each.Value);
  }
  for (ProcedureCall &Call : P.Calls)
    for (Term &T : llvm::concat<Term>(Call.Arguments, Call.Results))
      Visit(T);
}

static std::vector<std::vector<Transition *>> incomingOf(Program &P) {
  std::vector<std::vector<Transition *>> Incoming(P.CutPoints.size());
  for (CutPoint &Point : P.CutPoints)
    for (Transition &Edge : Point.Out)
      Incoming[Edge.To].push_back(&Edge);
  return Incoming;
}

/// A cut point that is dropped has no \p NewId but 0.
static void moveProcedures(Program &P, llvm::ArrayRef<CutId> NewId) {
  std::vector<unsigned> Numbers;
  for (Procedure &Each : std::exchange(P.Procedures, {})) {
    Numbers.push_back(P.Procedures.size());
    CutId Exit = NewId[Each.Exit.value_or(0)];
    if (NewId[Each.Entry] != 0)
      P.Procedures.push_back({Each.Name, NewId[Each.Entry],
                              Exit ? std::optional(Exit) : std::nullopt});
  }
  llvm::erase_if(P.Calls, [&](const ProcedureCall &Call) {
    return NewId[Call.Return] == 0;
  });
  for (ProcedureCall &Call : P.Calls) {
    Call.Callee = Numbers[Call.Callee];
    Call.Return = NewId[Call.Return];
    if (!P.Procedures[Call.Callee].Exit)
      Call.Results.clear();
  }
}

/// By cut point: whether a procedure starts, ends or returns there.
static std::vector<bool> boundariesOf(const Program &P) {
  std::vector<bool> Found(P.CutPoints.size());
  for (const Procedure &Each : P.Procedures)
    Found[Each.Entry] = Found[Each.Exit.value_or(Each.Entry)] = true;
  for (const ProcedureCall &Call : P.Calls)
    Found[Call.Return] = true;
  return Found;
}

/// Drops the cut points that no transitions lead to, and sorts the others.
static void putInReversePostorder(Program &P) {
  std::vector<bool> Seen(P.CutPoints.size());
  std::vector<CutId> Order;
  std::vector<std::pair<CutId, size_t>> Stack{{0, P.CutPoints[0].Out.size()}};
  while (!Stack.empty()) {
    auto &[Top, Remaining] = Stack.back();
    if (Remaining == 0) {
      Order.push_back(Top);
      Stack.pop_back();
    } else if (CutId Next = P.CutPoints[Top].Out[--Remaining].To; !Seen[Next]) {
      Seen[Next] = true;
      Stack.emplace_back(Next, P.CutPoints[Next].Out.size());
    }
  }
  std::vector<CutId> NewId(P.CutPoints.size());
  std::vector<CutPoint> Sorted;
  for (CutId Old : llvm::reverse(Order)) {
    NewId[Old] = Sorted.size();
    Sorted.push_back(std::move(P.CutPoints[Old]));
    if (Old != 0)
      Sorted.back().Kind = CutPoint::Join;
  }
  P.CutPoints = std::move(Sorted);
  moveProcedures(P, NewId);
  for (CutPoint &Point : P.CutPoints)
    for (Transition &Edge : Point.Out) {
      Edge.From = NewId[Edge.From];
      Edge.To = NewId[Edge.To];
      if (Edge.To <= Edge.From)
        P.CutPoints[Edge.To].Kind = CutPoint::Loop;
    }
}

static void keepVariables(Program &P, llvm::function_ref<bool(Term)> Wanted) {
  auto Filter = [&](Terms &Values, const Terms &Symbols) {
    Terms Kept;
    for (auto [Value, Symbol] : llvm::zip_equal(Values, Symbols))
      if (Wanted(Symbol))
        Kept.push_back(Value);
    Values = std::move(Kept);
  };
  for (CutPoint &Point : P.CutPoints)
    for (Transition &Edge : Point.Out)
      Filter(Edge.Values, P.CutPoints[Edge.To].Variables);
  for (ProcedureCall &Call : P.Calls) {
    const Procedure &Callee = P.Procedures[Call.Callee];
    Filter(Call.Arguments, P.CutPoints[Callee.Entry].Variables);
    if (Callee.Exit)
      Filter(Call.Results, P.CutPoints[*Callee.Exit].Variables);
  }
  for (CutPoint &Point : P.CutPoints) {
    Filter(Point.Variables, Point.Variables);
    Filter(Point.Inputs, Point.Inputs);
  }
}

/// The variables that only ever take one value, with that value.
static TermMap findFixedVariables(Program &P) {
  auto Incoming = incomingOf(P);
  // A summary speaks of the variables there.
  std::vector<bool> Stays = boundariesOf(P);
  TermMap Fixed;
  for (CutId At = P.CutPoints.size(); At-- > 0;)
    for (auto [Position, Symbol] : llvm::enumerate(P.CutPoints[At].Variables)) {
      if (Stays[At])
        break;
      Terms Values;
      for (const Transition *Edge : Incoming[At]) {
        Term Value = Edge->Values[Position];
        while (Fixed.contains(Value))
          Value = Fixed[Value];
        if (Value != Symbol && Values.size() < 2 &&
            !llvm::is_contained(Values, Value))
          Values.push_back(Value);
      }
      const std::optional<Range> &Bounds = P.Variables[Symbol].Values;
      if (Symbol.sort().isInt() && Bounds && Bounds->Low == Bounds->High)
        Fixed[Symbol] = num(Bounds->Low);
      else if (Values.size() == 1 && !contains(Values[0], Symbol))
        Fixed[Symbol] = Values[0];
    }
  return Fixed;
}

/// Adds the variables that it replaces to \p Removed.
static void removeFixedVariables(Program &P, Terms &Pinned, TermSet &Removed) {
  constexpr unsigned MostRounds = 8;
  for (unsigned Round = 0; Round < MostRounds; ++Round) {
    TermMap Fixed = findFixedVariables(P), Done;
    if (Fixed.empty())
      return;
    auto Replace = replacer(Done);
    // A value mentions only the symbols of the cut points before its own.
    for (const CutPoint &Point : P.CutPoints)
      for (Term Symbol : Point.Variables)
        if (Term Value = Fixed.lookup(Symbol); Value.exists()) {
          Replace(Value);
          Done[Symbol] = Value;
          Removed.insert(Symbol);
        }
    keepVariables(P, [&](Term Symbol) { return !Fixed.contains(Symbol); });
    forEachTerm(P, Replace);
    llvm::for_each(Pinned, Replace);
    for (CutPoint &Point : P.CutPoints) {
      llvm::erase_if(Point.Checks, [](const Check &Each) {
        return Each.Kind != CheckKind::UnreachCall && Each.passes().isTrue();
      });
    }
  }
}

/// Appends the stretch that \p Edge leads to, which ends the run, to its own.
static void appendTail(Program &P, const Transition &Edge) {
  const CutPoint &Tail = P.CutPoints[Edge.To];
  CutPoint &Point = P.CutPoints[Edge.From];
  TermMap Done;
  for (auto [Symbol, Value] : llvm::zip_equal(Tail.Variables, Edge.Values))
    Done[Symbol] = Value;
  auto Replace = replacer(Done);
  for (Term Symbol : Tail.Inputs) {
    Variable Copy = P.Variables[Symbol];
    Copy.Symbol = var("%" + std::to_string(P.Variables.size()), Symbol.sort());
    forEachTerm(Copy, Replace);
    if (Copy.Input)
      Copy.Input->Path = Edge.Guard && Copy.Input->Path;
    Point.Inputs.push_back(Done[Symbol] = Copy.Symbol);
    P.Variables[Copy.Symbol] = Copy;
  }
  for (Check Copy : Tail.Checks) {
    Replace(Copy.Path);
    Replace(Copy.Holds);
    Copy.Path = Edge.Guard && Copy.Path;
    if (Copy.Kind == CheckKind::UnreachCall || !Copy.passes().isTrue())
      Point.Checks.push_back(Copy);
  }
}

/// A Join after which the run ends is dropped if nothing can go wrong there,
/// and is copied into the stretches before it if it is small.
static void removeTails(Program &P) {
  constexpr size_t LongestTail = 16, MostCopies = 256;
  auto Incoming = incomingOf(P);
  std::vector<bool> Removed(P.CutPoints.size()), Stays = boundariesOf(P);
  auto IsRemoved = [&](const Transition &Edge) { return Removed[Edge.To]; };
  for (CutId At = P.CutPoints.size(); At-- > 1;) {
    const CutPoint &Tail = P.CutPoints[At];
    if (Tail.Kind != CutPoint::Join || Stays[At] ||
        !llvm::all_of(Tail.Out, IsRemoved))
      continue;
    bool Matters = llvm::any_of(
        Tail.Checks, [&](const Check &Each) { return P.covers(Each); });
    if (Matters && (Tail.Checks.size() > LongestTail ||
                    Tail.Checks.size() * Incoming[At].size() > MostCopies))
      continue;
    Removed[At] = true;
    for (const Transition *Edge : Incoming[At])
      if (Matters)
        appendTail(P, *Edge);
  }
  for (CutPoint &Point : P.CutPoints)
    llvm::erase_if(Point.Out, IsRemoved);
}

/// Keeps what the checks and the guards depend on, and what a run consumes.
static void slice(Program &P, llvm::ArrayRef<Term> Pinned) {
  llvm::DenseMap<Term, Terms> Sources;
  Terms Work(Pinned.begin(), Pinned.end());
  for (CutPoint &Point : P.CutPoints) {
    for (const Check &Each : Point.Checks)
      Work.insert(Work.end(), {Each.Path, Each.Holds});
    for (const Transition &Edge : Point.Out) {
      Work.push_back(Edge.Guard);
      for (auto [Symbol, Value] :
           llvm::zip_equal(P.CutPoints[Edge.To].Variables, Edge.Values))
        Sources[Symbol].push_back(Value);
    }
    for (Term Symbol : Point.Inputs)
      if (const std::optional<InputOrigin> &From = P.Variables[Symbol].Input;
          From &&
          (From->Kind == InputOrigin::Call ||
           (From->Kind == InputOrigin::Argument && From->Strides.empty())))
        Work.push_back(Symbol);
  }
  for (const ProcedureCall &Call : P.Calls) {
    const Procedure &Callee = P.Procedures[Call.Callee];
    for (auto [Parameter, Value] :
         llvm::zip_equal(P.CutPoints[Callee.Entry].Variables, Call.Arguments))
      Sources[Parameter].push_back(Value);
    for (auto [Given, Taken] : llvm::zip_equal(
             P.CutPoints[Callee.Exit.value_or(0)].Variables, Call.Results)) {
      Sources[Given].push_back(Taken);
      Sources[Taken].push_back(Given);
    }
  }
  TermSet Needed;
  while (!Work.empty()) {
    Term Next = Work.back();
    Work.pop_back();
    if (!Needed.insert(Next).second)
      continue;
    llvm::append_range(Work, Next.args());
    if (Next.isVar()) {
      llvm::append_range(Work, Sources.lookup(Next));
      forEachTerm(P.Variables[Next], [&](Term &T) { Work.push_back(T); });
    }
  }
  keepVariables(P, [&](Term Symbol) { return Needed.contains(Symbol); });

  TermSet Seen, Stale;
  auto IsStale = [&](const Binding &Each) {
    walk(Each.Value, Seen, [&](Term T) {
      if (T.isVar() ? !Needed.contains(T)
                    : llvm::any_of(T.args(), [&](Term Argument) {
                        return Stale.contains(Argument);
                      }))
        Stale.insert(T);
    });
    return Stale.contains(Each.Value);
  };
  for (CutPoint &Point : P.CutPoints)
    llvm::erase_if(Point.Scope, IsStale);
}

/// `a[].x` becomes `a_x`, which SMT-LIB takes without quotes.
static std::string stemOf(const Variable &V) {
  std::string Stem;
  for (char Letter : V.Name)
    if (llvm::isAlnum(Letter) || Letter == '_')
      Stem += Letter;
    else if (!Stem.empty() && Stem.back() != '_')
      Stem += '_';
  if (!V.Name.empty() && V.Name.back() == ']' && !Stem.empty())
    Stem.pop_back();
  if (Stem.empty() || llvm::isDigit(Stem[0]))
    Stem.insert(0, V.Input ? "in" : "t");
  return Stem;
}

/// The variable `i` of cut point 3 is `i@3`, and another of that name `i~2@3`.
/// \p Mark stands for the `@`. Returns the new names.
static TermMap nameSymbols(Program &P, const std::string &Mark) {
  TermMap Done;
  llvm::DenseMap<Term, Variable> Named;
  for (auto [At, Point] : llvm::enumerate(P.CutPoints)) {
    llvm::StringMap<unsigned> Uses;
    for (Term &Symbol : llvm::concat<Term>(Point.Variables, Point.Inputs)) {
      Variable V = P.Variables[Symbol];
      std::string Name = stemOf(V);
      if (unsigned Count = ++Uses[Name]; Count > 1)
        Name += "~" + std::to_string(Count);
      V.Symbol = var(Name + Mark + std::to_string(At), Symbol.sort());
      V.Owner = At;
      Done[Symbol] = V.Symbol;
      Symbol = V.Symbol;
      Named[Symbol] = std::move(V);
    }
  }
  P.Variables = std::move(Named);
  TermMap Names = Done;
  forEachTerm(P, replacer(Done));
  return Names;
}

TermSet tidy(Program &P, Terms Pinned) {
  TermSet Used;
  putInReversePostorder(P);
  removeFixedVariables(P, Pinned, Used);
  removeTails(P);
  putInReversePostorder(P);
  slice(P, Pinned);
  for (const auto &Entry : nameSymbols(P, "@"))
    Used.insert(Entry.first);
  return Used;
}

TermMap sliceAndName(Program &P, llvm::ArrayRef<Term> Pinned) {
  putInReversePostorder(P);
  slice(P, Pinned);
  return nameSymbols(P, "@r");
}

} // namespace cardinal::frontend
