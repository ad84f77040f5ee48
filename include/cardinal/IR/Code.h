// The front end's own small IR: functions, each a flow graph of typed nodes.
//
// LLVM's utilities simplify as they inline and promote, and so lose undefined
// behaviour. Here every check is a node, and nothing is undefined.

#ifndef CARDINAL_IR_CODE_H
#define CARDINAL_IR_CODE_H

#include "cardinal/IR/Assumptions.h"
#include "cardinal/IR/Promises.h"

#include "llvm/ADT/SmallVector.h"

#include <deque>

namespace llvm {
class DIType;
class Instruction;
class Type;
} // namespace llvm

namespace cardinal::frontend {

/// The type of a value: a number of bits, or one of the two below. A float is
/// the integer of its bits.
using Width = unsigned;
/// Integers that do not wrap.
inline constexpr Width Exact = 0;
inline constexpr Width Address = ~0U;

/// Whether the bits of a value are better read as signed or as unsigned. Either
/// reading is sound; the better one needs no conversions.
enum class Sign : uint8_t { Unknown, Signed, Unsigned };

/// An InputOrigin::Site for memory that no site of the module allocates.
inline constexpr unsigned NoSite = ~0U;

/// A variable. It is assigned by Set and read by Get until buildSsa runs.
struct Slot {
  unsigned Id = 0;
  Width Bits = Exact;
  std::string Name;
  Sign Declared = Sign::Unknown;
  const llvm::DIType *SourceType = nullptr;
  /// How many calls deep its function is, once that is inlined.
  unsigned Depth = 0;
  /// The program can name it, so a block that it points to is not lost.
  bool KeepsAlive = false;
};

struct Node;

/// All blocks of memory that one Alloc node makes.
struct Object {
  enum Kinds : uint8_t {
    Static,
    Stack,
    Heap,
    Function,
    /// What the caller of the entry function provides for parameter Site.
    Parameter,
    /// The values of one Slot in the suspended calls of a recursion. It is
    /// unbounded, and no cell is read before it is written.
    Spill,
    /// What a `FILE *` points to. It has no cells.
    Stream,
    /// All fixed addresses, as offsets from address 0. It has no cells.
    Device,
  };
  enum Contents : uint8_t {
    Zero,
    Uninitialised,
    /// Arbitrary, and its pointers may be valid.
    External,
  };

  unsigned Id = 0;
  Kinds Kind = Stack;
  Contents Start = Uninitialised;
  bool ReadOnly = false;
  /// Functions without a body can name it.
  bool Exposed = false;
  /// It may share its bytes with another, as string literals do.
  bool Mergeable = false;
  /// Its blocks pile up until the function returns, as those of `alloca` do.
  bool PilesUp = false;
  /// What its address is sure to be a multiple of.
  uint64_t Alignment = 1;
  unsigned Site = NoSite;
  /// The declared type, or that of an element.
  llvm::Type *Shape = nullptr;
  /// What the extents of a variable-length array count.
  int64_t ElementBytes = 0;
  std::string Name;
  const llvm::DIType *SourceType = nullptr;
  /// Name and SourceType come from a pointer variable at this Slot::Depth.
  std::optional<unsigned> NamedByPointer;

  /// Whether the program can read it or step over it.
  bool isData() const {
    return Kind != Function && Kind != Stream && Kind != Device;
  }
};

enum class Opcode : uint8_t {
  // Constants, which are in no block.
  Const,
  Null,
  /// A pointer that is neither null nor valid.
  Wild,
  /// A pointer that is not null, to memory of which nothing is known.
  Foreign,

  // Values without an effect.
  Phi,
  Select,
  Get,
  Add,
  Sub,
  Mul,
  UDiv,
  SDiv,
  URem,
  SRem,
  Shl,
  LShr,
  AShr,
  And,
  Or,
  Xor,
  ZExt,
  SExt,
  Trunc,
  Not,
  Eq,
  ULt,
  SLt,
  /// Whether an Exact value fits a signed integer of Value bits.
  Fits,
  /// (pointer, index): moves by index * Value bytes.
  Advance,
  /// Whether two pointers point to one block, or are both null.
  SameBlock,
  /// The difference in bytes of two such pointers.
  Distance,
  /// The size of the block that a pointer points to.
  SizeOf,
  /// (to, bytes) or (to, bytes, from): true only if FillAll or CopyAll may
  /// stand for an operation on that range.
  Covers,
  /// (pointer, pointer, bytes): the sign of memcmp.
  Compare,
  Load,
  /// Result number Value of the latest Call.
  Result,

  // Effects.
  Input,
  /// (arguments): calls Callee. After inlining it has no operands, and starts
  /// the block to which a Subroutine returns.
  Call,
  /// (bytes), and the extents of a variable-length array if it has several.
  Alloc,
  /// Ends the blocks of Target, or only the one that an operand points to.
  End,
  Free,
  /// (pointer): checks that a stream is open, or that and closes it.
  UseStream,
  Close,
  /// (pointer, bytes): checks a range, which no other node does. Value is the
  /// alignment that it needs, if any.
  Access,
  /// (pointer, value)
  Store,
  /// (to, from, bytes), as memmove.
  Copy,
  /// (to, byte, bytes)
  Fill,
  /// (to, from) and (to, byte), for whole blocks.
  CopyAll,
  FillAll,
  /// Overwrites whatever a function without a body can reach.
  Havoc,
  /// (pointer): it has become an integer, so any Havoc may be given it.
  Reveal,
  /// (condition)
  Check,
  /// (condition): lists an assumption, unless the condition is known to hold.
  Assume,
  /// The program ends, normally or by `abort`.
  Exit,
  Set,
  /// Records that Var holds this pointer, for valid-memtrack.
  Hold,
  /// Puts Var or Target in the Scope of a loop head. In SSA form the value of
  /// Var is its operand.
  Watch,
};

struct Block;
struct Code;

struct Node {
  unsigned Id = 0;
  Opcode Kind = Opcode::Const;
  Width Bits = Exact;
  llvm::SmallVector<Node *, 3> Ops;
  /// For a Const, in the signed reading; but true is 1.
  Integer Value;
  Block *Parent = nullptr;
  /// What stands for this node once it has been replaced.
  Node *Forward = nullptr;
  /// It gives a check its position and its id. Before inlining, null stands for
  /// the call of the function.
  const llvm::Instruction *Place = nullptr;
  /// For Get, Set, Hold and Watch; for Phi and Input, the variable it is.
  Slot *Var = nullptr;
  Object *Target = nullptr;
  /// For a Call.
  const Code *Callee = nullptr;
  /// For a Call: its function returns its result and does nothing else.
  bool IsTail = false;
  /// For an Advance over one, the aggregate type that it indexes.
  llvm::Type *Shape = nullptr;
  /// For a Check; for an Assume, its subject.
  llvm::StringRef Message;
  CheckKind Failure = CheckKind::Unsupported;
  Assumed Assumption = Assumed::Allocation;
  /// For an Input.
  InputOrigin::Kinds Origin = InputOrigin::Approximation;
  unsigned Site = 0;
  const Range *Limits = nullptr;
  /// For a Phi, a Select and an Input.
  bool Signed = true;
  /// For an Access.
  bool Writes = false;
  /// For a Store: it is part of a Copy or a Fill, and no sign of a type.
  bool Expanded = false;
  /// For a Copy.
  bool MayOverlap = true;
  /// For an Advance: the result is at once dereferenced.
  bool Subscript = false;
  /// For an Advance, an Eq and a Distance: it is the program's own arithmetic
  /// on pointers, for which C has rules, and not that of a model.
  bool Written = false;
  /// For a copy of a pointer: the size of the member array that starts there;
  /// or 0, if accesses through it are held to their array in another way.
  std::optional<int64_t> MemberBytes;
  /// For an Access: the start of the member array that its pointer comes from.
  const Node *Member = nullptr;
  /// For a Watch: a hint names it, so it is kept even if dead.
  bool Pinned = false;

  bool is(Opcode K) const { return Kind == K; }
  bool isConst() const { return is(Opcode::Const); }
  bool isPointer() const { return Bits == Address; }
  bool isFloating() const { return Kind <= Opcode::Foreign; }
  /// Whether it only gives its operand an identity; see Builder::copyOf.
  bool isCopy() const { return is(Opcode::Advance) && Value == 0 && !Shape; }
  bool hasEffect() const {
    return is(Opcode::Input)
               ? Origin == InputOrigin::Call || Origin == InputOrigin::Argument
               : Kind > Opcode::Input;
  }
};

struct LoopSource {
  SourceLoc Loc;
  std::vector<Hint> Hints;
};

/// A function that the inliner has kept as a part of the flow graph. A call of
/// it branches freely to its Entry or to the block to which it returns; see
/// Procedure in Program/Program.h.
struct Subroutine {
  std::string Name;
  /// The phis of Exit are the results. No edge leaves it.
  Block *Entry = nullptr, *Exit = nullptr;
  /// Whether it may be entered again before it returns.
  bool IsRecursive = false;
};

struct Block {
  unsigned Id = 0;
  /// Their operands are in the order of Preds.
  std::vector<Node *> Phis;
  std::vector<Node *> Nodes;
  /// With two successors, the first is taken when Condition holds. With none,
  /// the run ends.
  Node *Condition = nullptr;
  llvm::SmallVector<Block *, 2> Succs, Preds;
  const llvm::Instruction *Place = nullptr;
  const LoopSource *Loop = nullptr;
  /// The head of a loop that stands for a library function, and so ends.
  bool Library = false;
  /// The Subroutine of which it is the Entry, the Exit, or a place to return
  /// to.
  const Subroutine *Enters = nullptr, *Leaves = nullptr, *Resumes = nullptr;

  // Set by Code::analyse.
  unsigned Rank = 0;
  Block *Dominator = nullptr;
  /// In the order of their ranks.
  llvm::SmallVector<Block *, 2> Dominated;
  llvm::SmallVector<Block *, 2> Frontier;
  unsigned Entered = 0, Left = 0;

  bool dominates(const Block &Other) const {
    return Entered <= Other.Entered && Other.Left <= Left;
  }
  /// Every cycle has one.
  bool isLoopHead() const;
  /// Whether it heads a cycle that a run can also enter at another block.
  bool hasSideEntry() const;
  void removeEdgeTo(Block &Succ);
  /// Watches come before all other nodes.
  void addWatch(Node &Watch);
};

/// What all functions of a module have in common.
struct CodeSettings {
  Property Spec;
  std::string File;
  unsigned PointerBytes = 8;
  /// Whether valid-memtrack is checked and there is a heap.
  bool Tracking = false;
};

/// One function. It owns its nodes, whose addresses are stable.
struct Code : CodeSettings {
  explicit Code(const CodeSettings &Settings) : CodeSettings(Settings) {}

  std::string Name;
  /// Its first instruction.
  const llvm::Instruction *Place = nullptr;
  /// A call sets the Parameters, and reads the Results when the run has come to
  /// the end of Return. That is null in a function that nothing calls.
  llvm::SmallVector<Slot *, 4> Parameters, Results;
  Block *Return = nullptr;
  /// It does no more than fail on a condition, so its caller is to blame.
  bool WrapsAssertion = false;
  std::deque<Subroutine> Subroutines;
  Promises Promised;
  std::deque<Node> Nodes;
  std::deque<Block> Blocks;
  std::deque<Slot> Slots;
  std::deque<Object> Objects;
  std::deque<LoopSource> Loops;
  std::deque<Range> Ranges;
  std::deque<std::string> Texts;
  /// The places of all assertions, also of those that turn out to be dead.
  std::vector<const llvm::Instruction *> Assertions;
  /// The reachable blocks in reverse postorder.
  std::vector<Block *> Order;

  Node *newNode(Opcode Kind, Width Bits, llvm::ArrayRef<Node *> Ops = {});
  Node *constant(Width Bits, const Integer &Value);
  /// Zero, or the null pointer.
  Node *zero(Width Bits);
  Block *newBlock();
  Slot *newSlot(Width Bits, std::string Name = {});
  Object *newObject(Object::Kinds Kind, Object::Contents Start);

  /// What counts against MostOperations.
  size_t size() const { return Nodes.size() + Blocks.size() + Slots.size(); }
  bool owns(const Node &N) const {
    return N.Id < Nodes.size() && &Nodes[N.Id] == &N;
  }
  bool owns(const Object &O) const {
    return O.Id < Objects.size() && &Objects[O.Id] == &O;
  }
  bool owns(const Slot &S) const {
    return S.Id < Slots.size() && &Slots[S.Id] == &S;
  }

  /// Cuts off unreachable blocks, and computes Order and the dominators.
  void analyse();
  /// Where the definitions in \p Defining meet: their iterated frontier.
  std::vector<Block *> meetingPoints(llvm::ArrayRef<Block *> Defining) const;
  /// Visits the dominator tree. Each block comes after the sources of its
  /// forward edges.
  void walkDominators(llvm::function_ref<void(Block &)> Enter,
                      llvm::function_ref<void(Block &)> Leave) const;
  /// Phis first, in Order.
  void forEachNode(llvm::function_ref<void(Node &)> Visit) const;
  /// Whether a reachable block has a node of this kind.
  bool has(Opcode Kind) const;
};

/// The first function is the start of a run, and nothing calls it. Its first
/// block allocates the globals. The nodes of that block and the slots of that
/// function are the only ones that another function may use.
using CodeModule = std::deque<Code>;

/// The blocks of \p Of, without those of the subroutines that it calls.
std::vector<Block *> bodyOf(const Subroutine &Of);

/// The phi that gives \p Result its value. Null if the subroutine never
/// returns.
Node *returnedAs(const Node &Result);

/// Follows Node::Forward.
Node *resolve(Node *N);

/// A pointer as a constant number of bytes from another.
struct Displaced {
  Node *Base;
  Integer Offset;
};
Displaced stripConstantOffsets(Node *Pointer);

/// A value of \p Bits bits takes whole bytes.
Width widthInMemory(Width Bits);

/// The bytes that a Load or a Store touches.
unsigned bytesAccessed(const Code &C, const Node &Access);

/// The integer of \p Bytes bytes, each of which is 1.
Integer onesInEachByte(unsigned Bytes);

} // namespace cardinal::frontend

#endif
