// The Program under construction.

#ifndef CARDINAL_LIB_ENCODE_PROGRAMBUILDER_H
#define CARDINAL_LIB_ENCODE_PROGRAMBUILDER_H

#include "Oracle.h"
#include "cardinal/Memory/State.h"

namespace cardinal::frontend {

/// Adds to the stretch that \p Here is in, and keeps Here up to date.
class ProgramBuilder {
public:
  ProgramBuilder(const Property &Spec, Position &Here, Oracle &Ranges);

  const Position &here() const { return Here; }
  const CutPoint &cutPoint() const { return Result.CutPoints[Here.Cut]; }

  /// Adds a cut point, and moves to its start.
  CutId startStretch(CutPoint::Kinds Kind, SourceLoc Loc,
                     std::vector<Hint> Hints);
  void moveTo(CutId Cut, Term Path);
  void setPlace(const llvm::Instruction *Place) { Here.Place = Place; }

  /// One of the Variables of the cut point.
  Term newVariable(const Part &Like);
  Term newInput(const Part &Like, InputOrigin Origin = {});
  /// A formula that is true or false at will.
  Term newChoice();
  void setLengths(Term Symbol, Terms Lengths);
  void addCheck(Check New);
  void addTransition(Transition New);
  /// A value that is \p Pinned stays even if no check depends on it.
  void addBinding(Binding New, bool Pinned);

  const Terms &pinned() const { return PinnedValues; }
  Program finish() { return std::move(Result); }

private:
  Term newSymbol(const Part &Like);

  Position &Here;
  Oracle &Ranges;
  Program Result;
  Terms PinnedValues;
};

} // namespace cardinal::frontend

#endif
