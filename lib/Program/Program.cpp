// Queries on a Program.

#include "cardinal/Program/Program.h"

#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Traverse.h"

namespace cardinal {

Term CutPoint::checksPass(size_t Count) const {
  Terms Parts;
  for (const Check &C : llvm::ArrayRef(Checks).take_front(Count))
    Parts.push_back(C.passes());
  return conj(Parts);
}

const Variable *Program::find(Term Symbol) const {
  auto Found = Variables.find(Symbol);
  return Found == Variables.end() ? nullptr : &Found->second;
}

Term Program::typeBounds(Term T) const {
  if (!T.sort().isInt())
    return boolean(true);
  const Variable *V = find(T.is(Op::Select) ? cellOf(T).Array : T);
  return V && V->Values ? within(T, *V->Values) : boolean(true);
}

Term Program::before(const Transition &Edge, Term T) const {
  return substitute(T, CutPoints[Edge.To].Variables, Edge.Values);
}

} // namespace cardinal
