// Sorts, the table of terms, and the builders that have little to simplify.

#include "Intern.h"

#include "cardinal/Smt/SmtLib.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Allocator.h"

namespace cardinal {

struct Sort::Node {
  Kinds Kind;
  Sort Index, Element;
  std::string Name, Text;
};

static const Sort::Node *internSort(Sort::Node Wanted) {
  static auto &Sorts = *new llvm::StringMap<Sort::Node>;
  std::string Key = Wanted.Text;
  return &Sorts.try_emplace(Key, std::move(Wanted)).first->second;
}

Sort Sort::boolean() {
  static const Node Only{Bool, {}, {}, "", "Bool"};
  return Sort(&Only);
}

Sort Sort::integer() {
  static const Node Only{Int, {}, {}, "", "Int"};
  return Sort(&Only);
}

Sort Sort::real() {
  static const Node Only{Real, {}, {}, "", "Real"};
  return Sort(&Only);
}

Sort Sort::uninterpreted(llvm::StringRef Name) {
  return Sort(internSort({Uninterpreted, {}, {}, Name.str(), smtSymbol(Name)}));
}

Sort Sort::array(Sort Index, Sort Element) {
  std::string Text = "(Array " + Index.str() + " " + Element.str() + ")";
  return Sort(internSort({Array, Index, Element, "", Text}));
}

Sort Sort::intArray(unsigned Dimensions) {
  return Dimensions == 0 ? integer()
                         : array(integer(), intArray(Dimensions - 1));
}

Sort::Kinds Sort::kind() const { return Ptr->Kind; }

Sort Sort::index() const {
  assert(isArray() && "only an array has an index sort");
  return Ptr->Index;
}

Sort Sort::element() const {
  assert(isArray() && "only an array has an element sort");
  return Ptr->Element;
}

llvm::StringRef Sort::name() const { return Ptr->Name; }
const std::string &Sort::str() const { return Ptr->Text; }

unsigned Sort::dimensions() const {
  return isArray() ? 1 + element().dimensions() : 0;
}

namespace {

/// With the hash at hand, a probe or a growth of the table reads no node.
struct HashedNode {
  const Term::Node *Node;
  unsigned Hash;
};

struct ByContent {
  using Pointers = llvm::DenseMapInfo<const Term::Node *>;

  static HashedNode getEmptyKey() { return {Pointers::getEmptyKey(), 0}; }
  static HashedNode getTombstoneKey() {
    return {Pointers::getTombstoneKey(), 0};
  }
  static unsigned getHashValue(HashedNode Key) { return Key.Hash; }
  static bool isEqual(HashedNode First, HashedNode Second) {
    const Term::Node *A = First.Node, *B = Second.Node;
    if (First.Hash != Second.Hash || First.Hash == 0)
      return A == B;
    return A->Kind == B->Kind && A->Type == B->Type && A->Args == B->Args &&
           A->Name == B->Name && A->Value == B->Value;
  }
};

struct TermTable {
  llvm::BumpPtrAllocator Memory;
  llvm::DenseSet<HashedNode, ByContent> Nodes;
  llvm::StringSet<> Names;
  uint64_t FreshCount = 0;
};

} // namespace

/// Never destroyed: terms stay valid in static destructors, and exit is quick.
static TermTable &termTable() {
  static auto &Table = *new TermTable;
  return Table;
}

/// Never 0, which marks the table's empty places.
static unsigned hashOf(const Term::Node &N) {
  constexpr uint64_t Mix = 0x9e3779b97f4a7c15;
  uint64_t Hash = uint64_t(N.Kind) + 1;
  for (Term Arg : N.Args)
    Hash = (Hash + Arg.id()) * Mix;
  if (!N.Name.empty())
    Hash += llvm::hash_value(N.Name);
  if (N.Kind == Op::Num) {
    std::optional<int64_t> Small = toInt64(N.Value);
    Hash += Small ? *Small : int64_t(N.Value % INT64_MAX);
  }
  return (Hash * Mix) >> 32 | 1U << 31;
}

Term intern(Op Kind, Sort Type, llvm::ArrayRef<Term> Args, llvm::StringRef Name,
            const Integer &Value) {
  TermTable &Table = termTable();
  Term::Node Wanted{Kind, Table.Nodes.size() + 1, Type, Args, Name, Value};
  unsigned Hash = hashOf(Wanted);
  auto Found = Table.Nodes.find({&Wanted, Hash});
  if (Found != Table.Nodes.end())
    return Term(Found->Node);
  assert(Type != Sort() && "a term must have a sort");
  if (!Args.empty())
    Wanted.Args = Args.copy(Table.Memory);
  if (!Name.empty())
    Wanted.Name = Table.Names.insert(Name).first->getKey();
  auto *Made = new (Table.Memory) Term::Node(Wanted);
  Table.Nodes.insert({Made, Hash});
  return Term(Made);
}

bool haveSort(llvm::ArrayRef<Term> Parts, Sort Type) {
  return llvm::all_of(Parts,
                      [&](Term T) { return T.exists() && T.sort() == Type; });
}

Term num(int64_t Value) { return num(Integer(Value)); }

Term num(const Integer &Value, Sort Type) {
  assert((Type.isInt() || Type.isReal()) && "a numeral must be a number");
  return intern(Op::Num, Type, {}, {}, Value);
}

Term var(llvm::StringRef Name, Sort Type) {
  return intern(Op::Var, Type, {}, Name);
}

Term fresh(llvm::StringRef Prefix, Sort Type) {
  TermTable &Table = termTable();
  std::string Name;
  do
    Name = Prefix.str() + "!" + std::to_string(++Table.FreshCount);
  while (Table.Names.contains(Name));
  return var(Name, Type);
}

Term apply(llvm::StringRef Function, llvm::ArrayRef<Term> Args, Sort Result) {
  return Args.empty() ? var(Function, Result)
                      : intern(Op::Apply, Result, Args, Function);
}

Term select(Term Array, Term Index) {
  assert(haveSort(Index, Array.sort().index()) && "an index of the wrong sort");
  return intern(Op::Select, Array.sort().element(), {Array, Index});
}

Term store(Term Array, Term Index, Term Value) {
  assert(haveSort(Index, Array.sort().index()) && "an index of the wrong sort");
  assert(haveSort(Value, Array.sort().element()) && "a cell of the wrong sort");
  return intern(Op::Store, Array.sort(), {Array, Index, Value});
}

Term fill(Sort ArraySort, Term Value) {
  assert(haveSort(Value, ArraySort.element()) && "a cell of the wrong sort");
  return intern(Op::Fill, ArraySort, Value);
}

Term len(Term Array) { return intern(Op::Len, Array.sort().index(), Array); }

Term diff(Term A, Term B) {
  assert(haveSort(B, A.sort()) && "diff needs two arrays of one sort");
  return intern(Op::Diff, A.sort().index(), {A, B});
}

Term constArray(Sort ArraySort, Term Last) {
  assert(haveSort(Last, ArraySort.index()) && "an index of the wrong sort");
  return intern(Op::Const, ArraySort, Last);
}

Term undef(Sort Element) { return intern(Op::Undef, Element, {}); }
Term el(Sort Element) { return intern(Op::El, Element, {}); }

[[maybe_unused]] static bool takesOperands(Op Kind, size_t Count) {
  switch (Kind) {
  case Op::Num:
  case Op::Var:
  case Op::Apply:
    return false;
  case Op::True:
  case Op::False:
  case Op::Undef:
  case Op::El:
    return Count == 0;
  case Op::Not:
  case Op::Fill:
  case Op::Len:
  case Op::Const:
    return Count == 1;
  case Op::Eq:
  case Op::Le:
  case Op::Lt:
  case Op::Div:
  case Op::Mod:
  case Op::RealDiv:
  case Op::Select:
  case Op::Diff:
    return Count == 2;
  case Op::Ite:
  case Op::Store:
    return Count == 3;
  case Op::Forall:
    return Count >= 1;
  default:
    return true;
  }
}

Term operation(Op Kind, llvm::ArrayRef<Term> Args, Sort Result) {
  assert(takesOperands(Kind, Args.size()) && "the wrong number of operands");
  switch (Kind) {
  case Op::True:
  case Op::False:
    return boolean(Kind == Op::True);
  case Op::Not:
    return !Args[0];
  case Op::And:
    return conj(Args);
  case Op::Or:
    return disj(Args);
  case Op::Eq:
    return eq(Args[0], Args[1]);
  case Op::Le:
    return le(Args[0], Args[1]);
  case Op::Lt:
    return lt(Args[0], Args[1]);
  case Op::Ite:
    return ite(Args[0], Args[1], Args[2]);
  case Op::Add:
    return sum(Args);
  case Op::Mul:
    return product(Args);
  case Op::Div:
    return intDiv(Args[0], Args[1]);
  case Op::Mod:
    return intMod(Args[0], Args[1]);
  case Op::RealDiv:
    return realDiv(Args[0], Args[1]);
  case Op::BitAnd:
  case Op::BitOr:
  case Op::BitXor:
    return bitwise(Kind, Args);
  case Op::Select:
    return select(Args[0], Args[1]);
  case Op::Store:
    return store(Args[0], Args[1], Args[2]);
  case Op::Len:
    return len(Args[0]);
  case Op::Diff:
    return diff(Args[0], Args[1]);
  case Op::Forall:
    return forall(Args.drop_back(), Args.back());
  default:
    return intern(Kind, Result, Args);
  }
}

Term rebuild(Term Like, llvm::ArrayRef<Term> Args) {
  if (Like.args().empty())
    return Like;
  return Like.is(Op::Apply) ? apply(Like.name(), Args, Like.sort())
                            : operation(Like.op(), Args, Like.sort());
}

} // namespace cardinal
