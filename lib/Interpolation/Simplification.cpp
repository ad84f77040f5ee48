// Factoring and the joining of bounds.

#include "Simplification.h"

#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

namespace cardinal {

static Terms joinBounds(const Terms &Literals) {
  TermSet Present(Literals.begin(), Literals.end());
  Terms Joined;
  for (Term Literal : Literals) {
    bool HasOpposite = Literal.is(Op::Le) &&
                       Present.contains(ge(Literal.arg(0), Literal.arg(1)));
    Joined.push_back(HasOpposite ? eq(Literal.arg(0), Literal.arg(1))
                                 : Literal);
  }
  return conjuncts(conj(Joined));
}

/// Null unless some literal is in two cubes.
static Term mostSharedLiteral(const std::vector<Terms> &Cubes) {
  std::map<Term, unsigned> Uses;
  for (const Terms &Cube : Cubes)
    for (Term Literal : Cube)
      ++Uses[Literal];
  auto Most = llvm::max_element(Uses, llvm::less_second());
  return Most != Uses.end() && Most->second > 1 ? Most->first : Term();
}

static Term factorCubes(std::vector<Terms> Cubes) {
  Terms Cases;
  for (Term Shared; (Shared = mostSharedLiteral(Cubes)).exists();) {
    std::vector<Terms> With, Others;
    for (Terms &Cube : Cubes) {
      bool Has = llvm::is_contained(Cube, Shared);
      llvm::erase(Cube, Shared);
      (Has ? With : Others).push_back(std::move(Cube));
    }
    Cases.push_back(Shared && factorCubes(std::move(With)));
    Cubes = std::move(Others);
  }
  for (const Terms &Cube : Cubes)
    Cases.push_back(conj(Cube));
  return !conj(joinBounds(conjuncts(!disj(Cases))));
}

Term disjunctionOfCubes(std::vector<Terms> Cubes) {
  for (Terms &Cube : Cubes)
    Cube = joinBounds(Cube);
  return factorCubes(std::move(Cubes));
}

} // namespace cardinal
