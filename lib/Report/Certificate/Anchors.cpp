// Carries a stored proof over to another translation of its program.

#include "Anchors.h"

#include "cardinal/Check/ProofView.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {
namespace {

/// Everything in a Program, by its anchor.
struct Anchorage {
  explicit Anchorage(const Program &P);

  std::map<std::string, CutId> Points;
  std::map<std::string, Term> Symbols;
  std::map<std::string, unsigned> Procedures;
};

} // namespace

Anchorage::Anchorage(const Program &P) {
  // Equals, such as the copies of a function's loop, go by their order.
  std::map<std::string, unsigned> Counts;
  auto Numbered = [&](const std::string &Text) {
    return Text + " #" + std::to_string(++Counts[Text]);
  };
  // With no full stop, no field of the source looks like a symbol of CARD.
  auto Describe = [&](Term Symbol) {
    const Variable *V = P.find(Symbol);
    return "'" + percentEncoded(V ? V->Name : "", ".") + "' of rank " +
           std::to_string(Symbol.sort().dimensions());
  };
  for (CutId At = 0; At < P.CutPoints.size(); ++At) {
    const CutPoint &Point = P.CutPoints[At];
    std::string Place =
        Numbered(At == 0 ? "entry"
                         : (Point.Kind == CutPoint::Loop ? "loop " : "join ") +
                               std::to_string(Point.Loc.Line) + ":" +
                               std::to_string(Point.Loc.Column));
    Points[Place] = At;
    for (Term Symbol : Point.Variables)
      Symbols[Numbered(Place + " has " + Describe(Symbol))] = Symbol;
    // Which stretch takes an input depends on where the joins are.
    for (Term Symbol : Point.Inputs)
      Symbols[Numbered("input " + Describe(Symbol))] = Symbol;
  }
  for (auto [Index, Each] : llvm::enumerate(P.Procedures))
    Procedures[Numbered("procedure '" + percentEncoded(Each.Name, ".") + "'")] =
        Index;
}

/// No symbol of a program starts with `?`.
static std::string procedureKey(unsigned Index) {
  return "?procedure" + std::to_string(Index);
}

/// All but the functions, which are closed over their parameters.
static void forEachPart(Proof &Facts, llvm::function_ref<void(CutId &)> OnPoint,
                        llvm::function_ref<void(Term &)> OnTerm) {
  for (Ghost &G : Facts.Ghosts) {
    OnPoint(G.Owner);
    for (auto &[From, Value] : G.Values) {
      OnPoint(From);
      OnTerm(Value);
    }
  }
  for (Fact &F : Facts.Facts) {
    OnPoint(F.At);
    OnTerm(F.Formula);
    if (F.InductionBase.exists())
      OnTerm(F.InductionBase);
  }
  for (Summary &S : Facts.Summaries) {
    OnTerm(S.Precondition);
    OnTerm(S.Relation);
  }
}

Anchors anchorsOf(const Program &P, Proof Facts) {
  std::vector<bool> Used(P.CutPoints.size());
  TermSet Seen;
  forEachPart(
      Facts, [&](CutId At) { Used[At < Used.size() ? At : 0] = true; },
      [&](Term T) { walk(T, Seen, [](Term) {}); });
  Anchorage All(P);
  Anchors Result;
  for (const auto &[Anchor, At] : All.Points)
    if (Used[At])
      Result[std::to_string(At)] = Anchor;
  for (const auto &[Anchor, Symbol] : All.Symbols)
    if (Seen.contains(Symbol))
      Result[Symbol.name().str()] = Anchor;
  for (const auto &[Anchor, Index] : All.Procedures)
    for (const Summary &S : Facts.Summaries)
      if (S.Procedure == Index)
        Result[procedureKey(Index)] = Anchor;
  return Result;
}

static bool keepsToScope(Term Formula, TermPredicate InScope) {
  return !anySubterm(Formula, [&](Term T) {
    return T.isVar() && boundIndexesOf(T).empty() && !InScope(T);
  });
}

/// One fact that the checker finds ill-formed would cost the whole proof.
static void dropFactsOutOfScope(Proof &Facts, const Program &P) {
  ProofView View(P);
  for (const Ghost &G : Facts.Ghosts)
    if (G.Owner < P.CutPoints.size())
      View.add(G);
  llvm::erase_if(Facts.Facts, [&](const Fact &F) {
    auto InScope = [&](Term T) { return View.inScope(T, F.At, F.IsLemma); };
    return F.At >= P.CutPoints.size() || !keepsToScope(F.Formula, InScope);
  });
  llvm::erase_if(Facts.Summaries, [&](const Summary &S) {
    auto AtEntry = [&](Term T) {
      return View.inScope(T, P.Procedures[S.Procedure].Entry);
    };
    auto AtCalls = [&](Term T) { return View.inSummaryScope(T, S.Procedure); };
    return S.Procedure >= P.Procedures.size() ||
           !keepsToScope(S.Precondition, AtEntry) ||
           !keepsToScope(S.Relation, AtCalls);
  });
}

Proof reanchored(Proof Facts, const Anchors &Stored, const Program &P) {
  Anchorage Today(P);
  auto AnchorOf = [&](llvm::StringRef Name) {
    auto Found = Stored.find(Name);
    return Found == Stored.end() ? "" : Found->second;
  };
  // What has no match keeps its number or name, which may still be right.
  auto MovePoint = [&](CutId &At) {
    auto Found = Today.Points.find(AnchorOf(std::to_string(At)));
    At = Found == Today.Points.end() ? At : Found->second;
  };
  auto MoveSymbol = [&](Term T) {
    auto Found = T.isVar() ? Today.Symbols.find(AnchorOf(T.name()))
                           : Today.Symbols.end();
    return Found != Today.Symbols.end() && Found->second.sort() == T.sort()
               ? Found->second
               : T;
  };
  TermMap Done;
  forEachPart(Facts, MovePoint,
              [&](Term &T) { T = rewrite(T, Done, MoveSymbol); });
  for (Summary &S : Facts.Summaries)
    if (auto Found = Today.Procedures.find(AnchorOf(procedureKey(S.Procedure)));
        Found != Today.Procedures.end())
      S.Procedure = Found->second;
  dropFactsOutOfScope(Facts, P);
  return Facts;
}

} // namespace cardinal
