// Appends cut points, symbols, checks and transitions.

#include "ProgramBuilder.h"

namespace cardinal::frontend {

ProgramBuilder::ProgramBuilder(const Property &Spec, Position &Here,
                               Oracle &Ranges)
    : Here(Here), Ranges(Ranges) {
  Result.Spec = Spec;
}

CutId ProgramBuilder::startStretch(CutPoint::Kinds Kind, SourceLoc Loc,
                                   std::vector<Hint> Hints) {
  CutPoint &Point = Result.CutPoints.emplace_back();
  Point.Kind = Kind;
  Point.Loc = std::move(Loc);
  Point.Hints = std::move(Hints);
  moveTo(Result.CutPoints.size() - 1, boolean(true));
  return Here.Cut;
}

void ProgramBuilder::moveTo(CutId Cut, Term Path) {
  Here = {Cut, Path, Result.CutPoints[Cut].Checks.size(), Here.Place};
}

/// tidy() gives the symbols that remain their names.
Term ProgramBuilder::newSymbol(const Part &Like) {
  Term Symbol = var("%" + std::to_string(Result.Variables.size()), Like.Type);
  Result.Variables[Symbol] = {Symbol, Like.Name, Here.Cut, Like.Values, {}, {}};
  if (Like.Values && Like.Type.isInt())
    Ranges.hintBound(Symbol, *Like.Values);
  return Symbol;
}

Term ProgramBuilder::newVariable(const Part &Like) {
  return Result.CutPoints[Here.Cut].Variables.emplace_back(newSymbol(Like));
}

Term ProgramBuilder::newInput(const Part &Like, InputOrigin Origin) {
  Term Symbol = newSymbol(Like);
  Origin.Path = Here.Path;
  Result.Variables[Symbol].Input = std::move(Origin);
  Result.CutPoints[Here.Cut].Inputs.push_back(Symbol);
  return Symbol;
}

Term ProgramBuilder::newChoice() {
  return eq(newInput({Sort::integer(), "", Range::ofType(1, false)}), num(1));
}

void ProgramBuilder::setLengths(Term Symbol, Terms Lengths) {
  Result.Variables[Symbol].Lengths = std::move(Lengths);
}

void ProgramBuilder::addCheck(Check New) {
  Result.CutPoints[Here.Cut].Checks.push_back(std::move(New));
  ++Here.Checks;
}

void ProgramBuilder::addTransition(Transition New) {
  assert(New.Values.size() == Result.CutPoints[New.To].Variables.size() &&
         "a transition sets each variable of its target");
  CutId From = New.From;
  Result.CutPoints[From].Out.push_back(std::move(New));
}

void ProgramBuilder::addBinding(Binding New, bool Pinned) {
  if (Pinned)
    PinnedValues.push_back(New.Value);
  Result.CutPoints[Here.Cut].Scope.push_back(std::move(New));
}

} // namespace cardinal::frontend
