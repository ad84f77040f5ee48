// The table of the kinds of check. A new kind gets its enumerator in Property.h
// and its row here.

#include "cardinal/Support/CheckKinds.h"

#include <cassert>

namespace cardinal {

static constexpr unsigned under(std::initializer_list<Property::Kinds> Kinds) {
  unsigned Set = 0;
  for (Property::Kinds Kind : Kinds)
    Set |= 1U << Kind;
  return Set;
}

static constexpr unsigned UnderStrict = 1U << 31, UnderAnyProperty = ~0U;

static constexpr CheckKindInfo CheckKindTable[] = {
    {CheckKind::UnreachCall, "unreach-call",
     under({Property::Everything, Property::UnreachCall}), "",
     "An assertion fails.",
     "A run reaches a failing assert, a call of the error function, or a trap.",
     "Follow the code flow to see the inputs. Correct the code, or exclude "
     "inputs that cannot occur with __VERIFIER_assume."},
    {CheckKind::ValidDeref, "valid-deref",
     under({Property::Everything, Property::ValidMemsafety}),
     "address,bounds,null", "Memory is accessed outside any live object.",
     "A read or write goes through a null pointer, past the bounds of its "
     "array, or to an object or stream whose life has ended.",
     "Compare the index with the length that the message gives, and check that "
     "the pointer is not null and its object is still live."},
    {CheckKind::ValidFree, "valid-free",
     under({Property::Everything, Property::ValidMemsafety}), "address",
     "What is freed is no live block of the heap.",
     "free or realloc is given a block that is already freed, or a pointer "
     "that no allocation returned.",
     "Free each block once, through the pointer that its allocation returned."},
    {CheckKind::ValidMemtrack, "valid-memtrack",
     under({Property::ValidMemsafety}), "address",
     "The last pointer to a block is lost.",
     "A block is still allocated, but no variable in scope, global or "
     "reachable block points to it.",
     "Free the block before its last pointer is overwritten or goes out of "
     "scope. The variables of main do so when it returns."},
    {CheckKind::ValidMemcleanup, "valid-memcleanup",
     under({Property::ValidMemcleanup}), "address",
     "A block is not freed before the end.",
     "A block is still allocated when main returns, or exit or abort is "
     "called.",
     "Free the block on every path to the end of the program."},
    {CheckKind::NoOverflow, "no-overflow",
     under({Property::Everything, Property::NoOverflow}),
     "signed-integer-overflow,shift", "Signed arithmetic overflows.",
     "The result of a signed operation does not fit its type, or a shift is "
     "one that C leaves undefined.",
     "Test the operands before the operation, or compute in a wider or an "
     "unsigned type."},
    {CheckKind::DivByZero, "div-by-zero", under({Property::Everything}),
     "integer-divide-by-zero", "An integer is divided by zero.",
     "The right operand of an integer division or remainder is zero.",
     "Test the divisor before the operation."},
    {CheckKind::Unsupported, "unsupported", UnderAnyProperty, "address",
     "The code does something that is not modelled.",
     "A run may reach a construct for which Cardinal has no model, so nothing "
     "is proved past it.",
     "Replace the construct by a stub for verification, under #ifdef "
     "__CARDINAL__, or exclude the runs that reach it."},
    {CheckKind::UndefinedBehaviour, "undefined-behaviour",
     under({Property::Everything}) | UnderStrict,
     "address,undefined,float-cast-overflow",
     "The behaviour of the code is undefined.",
     "A run does something that C leaves undefined and that no other rule "
     "names, such as reaching __builtin_unreachable or a misaligned access.",
     "The message says which rule of C is broken. Change the code even if it "
     "seems to work, since a compiler may assume that this never happens."}};

bool CheckKindInfo::isCoveredBy(const Property &Spec) const {
  return (Coverage & (under({Spec.Kind}) | (Spec.Strict ? UnderStrict : 0))) !=
         0;
}

llvm::ArrayRef<CheckKindInfo> checkKinds() { return CheckKindTable; }

const CheckKindInfo &kindInfo(CheckKind Kind) {
  const CheckKindInfo &Row = checkKinds()[unsigned(Kind)];
  assert(Row.Kind == Kind && "the rows are in the order of the enumerators");
  return Row;
}

} // namespace cardinal
