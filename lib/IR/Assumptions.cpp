// The name and the message of each kind of assumption.

#include "cardinal/IR/Assumptions.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Twine.h"

namespace cardinal::frontend {
namespace {

struct AssumptionText {
  Assumed Kind;
  const char *Name;
  /// A `%` stands for the subject.
  llvm::StringLiteral Message;
};

} // namespace

static constexpr AssumptionText AssumptionTexts[] = {
    {Assumed::Allocation, "allocation",
     "'%' and every other allocation succeed"},
    {Assumed::Reallocation, "realloc",
     "'realloc' always moves its block, and gives a block for a size of 0"},
    {Assumed::MissingFunction, "missing-function",
     "'%' and any other function without a body exist, make only valid "
     "accesses, and free nothing"},
    {Assumed::Volatile, "volatile",
     "a volatile object holds the value that was last written to it"},
    {Assumed::FixedAddress, "fixed-address",
     "a fixed address is valid, and lies in no object of the program"},
    {Assumed::EvaluationOrder, "evaluation-order",
     "operands are evaluated in clang's order, though C leaves it open"},
    {Assumed::InitialGlobals, "initial-globals",
     "'%' and the other globals have their initial values on entry"},
    {Assumed::SeparateParameters, "separate-parameters",
     "the array parameters of '%' do not overlap"},
    {Assumed::Alignment, "alignment", "each access is aligned for its type"},
    {Assumed::FloatConversion, "float-conversion",
     "a floating-point value fits the integer that it is converted to"},
    {Assumed::BoolValue, "bool-value", "each _Bool that is read is 0 or 1"},
    {Assumed::ArrayLength, "array-length",
     "an array of variable length may have a length below 1"},
    {Assumed::NullArgument, "null-argument",
     "'%' and its kind may be given a null pointer with a size of 0"},
    {Assumed::MemberBounds, "member-bounds",
     "a pointer or a library function may go on past the member array that it "
     "starts in"},
    {Assumed::PointerArithmetic, "pointer-arithmetic",
     "a pointer may leave its object, as long as nothing is accessed there"},
    {Assumed::DistinctAddresses, "distinct-addresses",
     "pointers into different objects differ, also for string literals, freed "
     "blocks and the ends of arrays"},
    {Assumed::Restrict, "restrict",
     "the promise of a 'restrict' pointer is kept"},
    {Assumed::Scope, "scope",
     "an object whose scope is not marked in the IR lasts until its function "
     "returns"},
    {Assumed::InputText, "input-text",
     "'%' and its kind store nothing past the first zero byte"},
    {Assumed::OtherProperties, "other-properties",
     "a run ends at undefined behaviour that the property % does not cover"}};

llvm::StringRef nameOf(Assumed Kind) {
  return AssumptionTexts[unsigned(Kind)].Name;
}

static bool isEarlier(const SourceLoc &A, const SourceLoc &B) {
  return std::tie(A.Line, A.Column) < std::tie(B.Line, B.Column);
}

void AssumptionList::add(Assumed Kind, const SourceLoc &Loc,
                         llvm::StringRef Subject) {
  const AssumptionText &Text = AssumptionTexts[unsigned(Kind)];
  assert(Text.Kind == Kind && "the table is in the order of the kinds");
  auto [Entry, IsNew] = First.try_emplace(Kind);
  const SourceLoc &Known = Entry->second.Loc;
  if (!IsNew && !(Known.File == Loc.File && isEarlier(Loc, Known)))
    return;
  auto [Before, After] = Text.Message.split('%');
  Entry->second = {Text.Name, Loc,
                   (Before + (After.empty() ? "" : Subject) + After).str()};
}

std::vector<Assumption> AssumptionList::sorted() const {
  std::vector<Assumption> All;
  llvm::append_range(All, llvm::make_second_range(First));
  llvm::sort(All, [](const Assumption &A, const Assumption &B) {
    return std::tie(A.Loc.File, A.Loc.Line, A.Loc.Column, A.Kind) <
           std::tie(B.Loc.File, B.Loc.Line, B.Loc.Column, B.Kind);
  });
  return All;
}

} // namespace cardinal::frontend
