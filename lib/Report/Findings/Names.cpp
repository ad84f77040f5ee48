// What the symbols of a Program and of a Proof are called in C terms.

#include "Names.h"

#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/STLExtras.h"

using llvm::StringRef;

namespace cardinal {

/// The identifier that \p Name starts with, or \p Otherwise.
static std::string stemOf(StringRef Name, StringRef Otherwise) {
  StringRef Stem = leadingWord(Name);
  return (isIdentifier(Stem) ? Stem : Otherwise).str();
}

/// `a[].x` with the mark `@9` is `a@9[].x`.
static std::string marked(StringRef Name, const std::string &Mark) {
  size_t Place = std::min(Name.find('['), Name.size());
  return Name.take_front(Place).str() + Mark + Name.substr(Place).str();
}

Glossary::Glossary(const Program &P, const Proof &Facts) : P(P), Facts(Facts) {
  for (const CutPoint &Point : P.CutPoints)
    for (const Binding &B : Point.Scope)
      Taken.insert(stemOf(B.Name, B.Name));
}

std::string Glossary::claim(const std::string &Wanted) {
  std::string Name = Wanted;
  for (unsigned N = 2; !Taken.insert(Name).second; ++N)
    Name = marked(Wanted, "_" + std::to_string(N));
  return Name;
}

void Glossary::explain(const std::string &Sentence) {
  if (!llvm::is_contained(Sentences, Sentence))
    Sentences.push_back(Sentence);
}

/// Without debug information, the number of the cut point has to do.
std::string Glossary::lineOf(CutId At) const {
  unsigned Line = P.CutPoints[At].Loc.Line;
  return Line != 0 ? std::to_string(Line) : "L" + std::to_string(At);
}

std::string Glossary::nameVariable(const Variable &V) {
  std::string What = V.Name.empty() ? "an unnamed value" : "'" + V.Name + "'";
  std::string Stem = V.Name.empty() ? "tmp" : V.Name, Name;
  if (!V.Input) {
    bool IsLoop = P.CutPoints[V.Owner].Kind == CutPoint::Loop;
    Name = claim(marked(Stem, "@" + lineOf(V.Owner)));
    explain(Name + " is " + What + " as it last was at " +
            (IsLoop ? "the head of the loop at line " : "line ") +
            lineOf(V.Owner));
  } else if (V.Input->Kind == InputOrigin::Approximation) {
    Name = claim(V.Name.empty() ? "unknown" : marked(Stem, "@any"));
    explain(Name + " is a value that is not modelled exactly");
  } else if (V.Input->Kind == InputOrigin::Memory) {
    Name = claim(marked(Stem, "@start"));
    explain(Name + " is " + What + " before anything is written to it");
  } else {
    Name = claim(V.Name.empty() ? "input" : marked(Stem, "@input"));
    explain(Name + (V.Name.empty()
                        ? " is a value that the program takes in"
                        : " is the input that " + What + " was given"));
  }
  return Name;
}

std::string Glossary::nameGhost(const Ghost &G) {
  // A ghost that the loop leaves alone is a snapshot taken on entry.
  Terms Taken;
  for (const auto &[From, Value] : G.Values)
    if (Value != G.Symbol)
      Taken.push_back(Value);
  const CutPoint &Owner = P.CutPoints[G.Owner];
  std::string Loop = "the loop at line " + lineOf(G.Owner);
  for (const auto &[From, Value] : G.Values) {
    if (Taken.size() != 1 || Value != Taken[0] || From >= G.Owner)
      continue;
    for (const Transition &Edge : P.CutPoints[From].Out)
      for (const Binding &B : Owner.Scope) {
        if (Edge.To != G.Owner || B.Value.isNull() ||
            P.before(Edge, B.Value) != Value)
          continue;
        std::string Name = claim(marked(B.Name, "@entry"));
        explain(Name + " is '" + B.Name + "' on entry to " + Loop);
        return Name;
      }
  }
  std::string Name = claim(stemOf(G.Symbol.name(), "ghost") + "@ghost");
  explain(Name + " is a record that the proof keeps of " + Loop);
  return Name;
}

const std::string &Glossary::variable(Term Symbol) {
  auto [Entry, IsNew] = VariableNames.try_emplace(Symbol);
  if (!IsNew)
    return Entry->second;
  auto Record = llvm::find_if(
      Facts.Ghosts, [&](const Ghost &G) { return G.Symbol == Symbol; });
  if (const Variable *V = P.find(Symbol))
    Entry->second = nameVariable(*V);
  else if (Record != Facts.Ghosts.end() && Record->Owner < P.CutPoints.size())
    Entry->second = nameGhost(*Record);
  else
    Entry->second = claim(stemOf(Symbol.name(), "value"));
  return Entry->second;
}

const std::string &Glossary::function(StringRef Name) {
  auto [Entry, IsNew] = FunctionNames.try_emplace(Name.str());
  if (!IsNew)
    return Entry->second;
  Entry->second = claim(stemOf(Name, "f"));
  for (size_t I = 0; I < Facts.Functions.size(); ++I)
    if (Facts.Functions[I].Name == Name)
      Functions.push_back(I);
  return Entry->second;
}

Names::Names(Glossary &Terms, const Program &P, CutId At) : Words(Terms) {
  // Of two names for one value, the variable's own wins. A name for a compound
  // value comes last, as it may serve to name one of its parts.
  auto Preference = [&](const Binding *B) {
    const Variable *V = P.find(B->Value);
    return !V ? 2 : V->Name == B->Name ? 0 : 1;
  };
  std::vector<const Binding *> Scope;
  for (const Binding &B : P.CutPoints[At].Scope)
    if (B.Value.exists() && !B.Value.isNum())
      Scope.push_back(&B);
  llvm::sort(Scope, [&](const Binding *A, const Binding *B) {
    return std::pair(Preference(A), A) < std::pair(Preference(B), B);
  });
  for (const Binding *B : Scope)
    if (!Renaming.contains(B->Value))
      bind(P, At, *B);
}

Term Names::standIn(const Program &P, CutId At, const Binding &B) {
  Term Symbol = var("source " + B.Name + " " + B.Base, B.Value.sort());
  const Variable *V = P.find(B.Value);
  assign(Symbol, {B.Name, B.Base, /*InScope=*/true,
                  containsAny(B.Value, P.CutPoints[At].Variables),
                  V ? V->Values : std::nullopt});
  return Symbol;
}

void Names::bind(const Program &P, CutId At, const Binding &B) {
  Term Value = B.Value;
  if (Value.is(Op::Ite) && Value.arg(0).isVar() && Value.arg(1) == num(1) &&
      Value.arg(2) == num(0)) {
    Term Flag = standIn(P, At, B);
    Renaming.try_emplace(Value.arg(0), ne(Flag, num(0)));
    Renaming[Value] = Flag;
    return;
  }
  if (!Value.is(Op::Add) && !Value.is(Op::Mul)) {
    Renaming[Value] = standIn(P, At, B);
    return;
  }
  // A sum dissolves in the polynomials around it, so solve it for the one
  // variable in it that has no name yet.
  Terms Nameless = variablesOf(Value);
  llvm::erase_if(Nameless, [&](Term X) { return Renaming.contains(X); });
  if (Nameless.size() != 1 || !Nameless[0].sort().isInt())
    return;
  std::optional<LinearForm> Form = linearIn(Value, Nameless[0]);
  if (!Form || abs(Form->Slope) != 1)
    return;
  Term Solved = num(Form->Slope) * (standIn(P, At, B) - rename(Form->Rest));
  Renaming[Nameless[0]] = Solved;
}

const Spelling *Names::find(Term Symbol) const {
  auto Found = Spellings.find(Symbol);
  return Found == Spellings.end() ? nullptr : &Found->second;
}

const Spelling &Names::of(Term Symbol) {
  auto [Entry, IsNew] = Spellings.try_emplace(Symbol);
  if (IsNew)
    Entry->second.Text = Words.variable(Symbol);
  return Entry->second;
}

std::string Names::indexName(unsigned N) const {
  constexpr StringRef Letters = "klmpq";
  for (unsigned Try = 0;; ++Try) {
    std::string Name(1, Letters[Try % Letters.size()]);
    if (Try >= Letters.size())
      Name += std::to_string(Try / Letters.size());
    if (!Words.isTaken(Name) && N-- == 0)
      return Name;
  }
}

} // namespace cardinal
