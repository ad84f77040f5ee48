// A program as cut points and the transition formulas between them.
//
// The form is static single assignment. Each variable has one owner, a cut
// point, and changes only when control arrives there. The loop-free stretch of
// code that starts at a cut point is described by terms over the variables and
// inputs of that cut point and of those that dominate it. So there are no frame
// equations, and what holds at a cut point holds wherever it dominates.
//
// Memory is one array of integers for each object and field, indexed by cell.
// A check guards each access, so no run reads or writes outside the lengths,
// and CARD's rd and wr agree with select and store on total maps.

#ifndef CARDINAL_PROGRAM_PROGRAM_H
#define CARDINAL_PROGRAM_PROGRAM_H

#include "cardinal/Smt/Term.h"
#include "cardinal/Support/Property.h"
#include "cardinal/Support/SourceLoc.h"

#include "llvm/ADT/DenseMap.h"

#include <memory>

namespace cardinal {

/// An index into Program::CutPoints.
using CutId = unsigned;

/// Where the value of an input enters a run of the IR.
struct InputOrigin {
  enum Kinds : uint8_t {
    /// The result of the call at Site.
    Call,
    /// The uninitialised content of the object that Site allocates.
    Memory,
    /// Parameter number Site of the entry function.
    Argument,
    /// An over-approximated value, which a run cannot choose.
    Approximation,
  };

  Kinds Kind = Approximation;
  /// See Support/Sites.h.
  unsigned Site = 0;
  /// The condition under which the stretch consumes this input.
  Term Path;
  unsigned Bits = 0;
  /// For Memory: cell [k1]...[kn] is at byte Offset + sum of ki * Strides[i].
  uint64_t Offset = 0;
  Terms Strides;
};

struct Variable {
  /// A Var of sort Int, Bool or Sort::intArray(n).
  Term Symbol;
  /// As the source spells it, such as `i` or `a.count`; empty for temporaries.
  std::string Name;
  CutId Owner = 0;
  /// Holds for the variable, or for every cell of it, in every run.
  std::optional<Range> Values;
  /// For an array, the number of cells in each dimension: Lengths[0] is CARD's
  /// |a|, whose last cell is a guard that C cannot reach. A term is null when
  /// no one term gives that length.
  Terms Lengths;
  /// Present for an input.
  std::optional<InputOrigin> Input;
};

/// A run that is on Path goes on only if Holds.
struct Check {
  CheckKind Kind;
  Term Path;
  Term Holds;
  SourceLoc Loc;
  /// What a failure means: "write past the end of 'dst'".
  std::string Message;
  /// The Id of the SourceCheck that it is a part of.
  std::string Id{};
  /// No proof has to cover it, whatever the property: a run that fails it ends.
  bool Waived = false;

  Term passes() const { return implies(Path, Holds); }
};

/// One kind of fault at one place in the source: the unit that has a result. It
/// stands for any number of Checks, as for each inlined copy of its function.
struct SourceCheck {
  /// See Source/CheckIds.h.
  std::string Id;
  CheckKind Kind;
  SourceLoc Loc;
  /// What a failure means.
  std::string Message;
};

/// Enabled when Guard holds and every check of the cut point From passes.
struct Transition {
  CutId From, To;
  /// The branch conditions alone. The guards of a cut point exclude each other.
  Term Guard;
  /// The new value of each of the Variables of To.
  Terms Values;
};

/// A name that is in scope at a cut point, and its value on arrival there.
struct Binding {
  std::string Name;
  /// An integer or an array; for a pointer, its offset in cells from Base.
  Term Value;
  /// For a pointer into one object, the name of that object's Binding.
  std::string Base;
};

/// A loop invariant that the source suggests, as its text.
struct Hint {
  std::string Text;
  SourceLoc Loc;
};

struct CutPoint {
  /// A Join is where the stretches of several cut points meet.
  enum Kinds : uint8_t { Entry, Loop, Join };

  Kinds Kind = Entry;
  SourceLoc Loc;
  /// Set by the transition that arrives here.
  Terms Variables;
  /// Arbitrary anew on each arrival, in the order in which they are consumed.
  Terms Inputs;
  /// In the order of execution.
  std::vector<Check> Checks;
  /// At most one for each target. A run with no enabled transition ends.
  std::vector<Transition> Out;
  std::vector<Binding> Scope;
  std::vector<Hint> Hints;

  /// That the first \p Count checks pass, or all of them.
  Term checksPass(size_t Count = SIZE_MAX) const;
};

/// A function that is not inlined.
///
/// At a call, the stretch has a free choice between two ways on. One is a
/// transition to Entry, with the arguments as its values, and never comes back.
/// The other steps over the call to its Return, where the results are inputs.
/// So a Program with procedures is still one transition system, whose runs
/// include every failing run of the source. A summary narrows the results.
struct Procedure {
  std::string Name;
  /// Its Variables are the parameters and the memory on entry.
  CutId Entry = 0;
  /// Its Variables are the results and the memory on exit. Entry dominates it,
  /// and no transition leaves it. Absent if the function never returns.
  std::optional<CutId> Exit;
};

/// What a Procedure was given and has given back, on arrival at Return.
struct ProcedureCall {
  /// An index into Program::Procedures.
  unsigned Callee = 0;
  CutId Return = 0;
  /// For each of the Variables of the Entry, over the symbols of the strict
  /// dominators of Return.
  Terms Arguments;
  /// For each of the Variables of the Exit, one of the Inputs of Return.
  Terms Results;
};

struct Inference;

struct Program {
  Property Spec;
  /// In reverse postorder. The first is the entry: it has no Variables, and no
  /// transition leads to it.
  std::vector<CutPoint> CutPoints;
  llvm::DenseMap<Term, Variable> Variables;
  std::vector<Procedure> Procedures{};
  std::vector<ProcedureCall> Calls{};
  /// Those that the property covers, in the order of their places. One that no
  /// Check names passes if all that is Inferred holds.
  std::vector<SourceCheck> SourceChecks{};
  /// What the front end has inferred and built these formulas on. The proof
  /// checker proves it before anything else. Null if there is nothing.
  std::shared_ptr<const Inference> Inferred{};

  /// Whether a proof must show that \p C passes.
  bool covers(const Check &C) const { return !C.Waived && Spec.covers(C.Kind); }
  /// Null for any other symbol.
  const Variable *find(Term Symbol) const;
  /// The formula that bounds a variable, or a read of a cell of one, by its
  /// Values; true for any other term.
  Term typeBounds(Term T) const;
  /// \p T on arrival over \p Edge, in terms of the state before it.
  Term before(const Transition &Edge, Term T) const;
};

} // namespace cardinal

#endif
