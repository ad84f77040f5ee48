// The values of a harness as C, and the call of the entry function with them.

#include "HarnessEntry.h"

#include "HarnessRuntime.h"

#include "cardinal/Support/Parameters.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"

using llvm::raw_ostream;

namespace cardinal {

static std::string cTypeOf(const llvm::Type &Type, bool Unsigned) {
  if (Type.isVoidTy())
    return "void";
  if (Type.isPointerTy())
    return "void *";
  if (Type.isFloatingPointTy())
    return Type.isFloatTy()    ? "float"
           : Type.isDoubleTy() ? "double"
                               : "long double";
  unsigned Bits = Type.isIntegerTy() ? Type.getIntegerBitWidth() : 64;
  if (Bits == 1)
    return "_Bool";
  const char *Name = Bits <= 8    ? "char"
                     : Bits <= 16 ? "short"
                     : Bits <= 32 ? "int"
                     : Bits <= 64 ? "long long"
                                  : "__int128";
  return (Unsigned ? "unsigned " : "") + std::string(Name);
}

std::string resultTypeOf(const llvm::Function &F) {
  return cTypeOf(*F.getReturnType(), F.hasRetAttribute(llvm::Attribute::ZExt));
}

std::string parametersOf(const llvm::Function &F) {
  std::vector<std::string> Parameters;
  for (const llvm::Argument &Each : F.args())
    Parameters.push_back(cTypeOf(*Each.getType(), /*Unsigned=*/true) + " p" +
                         std::to_string(Each.getArgNo()));
  return Parameters.empty() ? "void" : llvm::join(Parameters, ", ");
}

std::string valueOfBits(const std::string &Type, const std::string &Bits) {
  if (Type == "void *")
    return "(void *)(__UINTPTR_TYPE__)" + Bits;
  if (Type != "float" && Type != "double")
    return "(" + Type + ")" + Bits;
  return "(union { cardinal_bits bits; " + Type + " real; }){" + Bits +
         "}.real";
}

/// A constant whose low bits are those of \p Value.
static std::string bitsLiteral(const Integer &Value) {
  if (abs(Value) < powerOfTwo(63))
    return toString(Value);
  llvm::APInt Bits = toAPInt(Value, 128);
  std::string Low = "0x" + llvm::utohexstr(Bits.extractBitsAsZExtValue(64, 0));
  if (-powerOfTwo(63) <= Value && Value < powerOfTwo(64))
    return (Value < 0 ? "(long long)" : "") + Low;
  return "(cardinal_bits)0x" +
         llvm::utohexstr(Bits.extractBitsAsZExtValue(64, 64)) +
         " << 32 << 32 | " + Low;
}

void writeStream(raw_ostream &OS, const std::string &Name,
                 const Counterexample &Run,
                 const std::vector<InputBlock> &Blocks) {
  OS << "\nstatic const struct cardinal_row " << Name << "_rows[] = {\n";
  unsigned Last = UINT_MAX;
  for (const InputBlock &Block : Blocks)
    for (const InputBlock::Item &Item : Block.Pattern) {
      const InputSource &Source = Run.Sources[Item.Source];
      OS << "    {" << bitsLiteral(valueInRound(Source, Item, 0)) << ", "
         << bitsLiteral(Item.Step) << ", "
         << (&Item == &Block.Pattern.back() ? Block.Repeats : 0) << ", "
         << int(Source.IsStatus) << "},";
      if (Item.Source != std::exchange(Last, Item.Source))
        OS << " // " << oneLine(Source.Name)
           << (Source.Name.empty() ? "(" : " (") << "line " << Source.Loc.Line
           << ')';
      OS << '\n';
    }
  OS << "};\nstatic struct cardinal_stream " << Name << " = CARDINAL_STREAM("
     << Name << "_rows);\n";
}

/// The values of each parameter in turn.
static std::vector<std::vector<InputBlock>>
argumentsOf(const Counterexample &Run) {
  std::vector<std::vector<InputBlock>> Arguments;
  for (const InputSource &Source : Run.Sources)
    if (Source.Kind == InputSource::Argument)
      Arguments.push_back(inputsFrom(
          Run, [&](const InputSource &Other) { return &Other == &Source; }));
  return Arguments;
}

/// The C string literals of the words in \p Characters.
static std::vector<std::string>
wordsOf(const std::vector<InputBlock> &Characters) {
  std::vector<std::string> Words;
  std::string Word;
  for (const InputBlock &Block : Characters)
    for (uint64_t Round = 0; Round < Block.Repeats; ++Round)
      for (const InputBlock::Item &Item : Block.Pattern) {
        auto Code =
            int64_t(mod(Item.First + Item.Step * int64_t(Round), Integer(256)));
        if (Code == 0)
          Words.push_back('"' + std::exchange(Word, "") + '"');
        else if (llvm::isAlnum(char(Code)))
          Word += char(Code);
        else
          Word += {'\\', char('0' + Code / 64), char('0' + Code / 8 % 8),
                   char('0' + Code % 8)};
      }
  return Words;
}

static void writeCommandLine(raw_ostream &OS, const Counterexample &Run) {
  std::vector<std::vector<InputBlock>> Arguments = argumentsOf(Run);
  std::vector<std::string> Words;
  if (Arguments.size() > 1)
    Words = wordsOf(Arguments[1]);
  Words.resize(toInt64(Arguments[0][0].Pattern[0].First).value_or(1), "\"\"");
  OS << "\nstatic void cardinal_enter(int argc, char **argv) {\n"
     << "  static char *const wanted[] = {" << llvm::join(Words, ", ")
     << ", 0};\n"
     << "  int same = argc == " << Words.size() << ", i;\n"
     << "  for (i = 0; same && i < argc; i++)\n"
     << "    same = __builtin_strcmp(argv[i], wanted[i]) == 0;\n"
     << "  if (!same)\n    execv(\"/proc/self/exe\", wanted);\n}\n";
}

/// Writes what the argument needs, and returns its type and its expression.
static std::pair<std::string, std::string>
writeArgument(raw_ostream &OS, const llvm::Argument &Parameter,
              const Counterexample &Run,
              const std::vector<InputBlock> &Values) {
  std::string Type = cTypeOf(*Parameter.getType(), Parameter.hasZExtAttr());
  if (!Parameter.getType()->isPointerTy())
    return {Type,
            valueOfBits(Type, Values.empty()
                                  ? "0"
                                  : bitsLiteral(Values[0].Pattern[0].First))};

  std::string Name = "cardinal_argument" + std::to_string(Parameter.getArgNo());
  uint64_t Count = 0, Bytes = 1;
  for (const InputBlock &Block : Values) {
    Count += Block.Repeats * Block.Pattern.size();
    Bytes = Run.Sources[Block.Pattern[0].Source].Bits / 8;
  }
  if (!Values.empty())
    writeStream(OS, Name, Run, Values);
  // The run may write past the last cell that it reads.
  const char *Spare = declaredSize(Parameter) ? "0" : "1 << 24";
  std::string Array = "cardinal_array(" + (Values.empty() ? "0" : "&" + Name) +
                      ", " + std::to_string(Count) + ", " +
                      std::to_string(Bytes) + ", " + Spare + ")";
  if (!Parameter.hasByValAttr())
    return {Type, Array};
  Type = "struct " + Name + "_value";
  const llvm::DataLayout &Layout =
      Parameter.getParent()->getParent()->getDataLayout();
  OS << Type << " { char bytes["
     << uint64_t(Layout.getTypeAllocSize(Parameter.getParamByValType()))
     << "]; };\n";
  return {Type, "*(" + Type + " *)" + Array};
}

static void writeCall(raw_ostream &OS, const llvm::Function &Entry,
                      const Counterexample &Run, bool Declared) {
  if (llvm::any_of(Entry.args(),
                   [](auto &A) { return A.getType()->isPointerTy(); }))
    OS << HarnessArray;
  std::vector<std::vector<InputBlock>> Arguments = argumentsOf(Run);
  Arguments.resize(Entry.arg_size());
  std::vector<std::string> Types, Values;
  for (const llvm::Argument &Parameter : Entry.args()) {
    auto [Type, Value] =
        writeArgument(OS, Parameter, Run, Arguments[Parameter.getArgNo()]);
    Types.push_back(Type);
    Values.push_back(Value);
  }
  std::string Name = Entry.getName().str();
  OS << "\ntypedef " << resultTypeOf(Entry) << " cardinal_entry("
     << (Types.empty() ? "void" : llvm::join(Types, ", ")) << ");\n";
  if (!Declared)
    OS << "cardinal_entry " << Name << ";\n";
  OS << "\nstatic void cardinal_enter(int argc, char **argv) {\n"
     << "  cardinal_entry *volatile entry = (cardinal_entry *)" << Name << ";\n"
     << "  (void)argc, (void)argv;\n"
     << "  entry(" << llvm::join(Values, ",\n        ") << ");\n"
     << "  exit(0);\n}\n";
  if (!Entry.getParent()->getFunction("main"))
    OS << "\nCARDINAL_STUB int main(void) { return 0; }\n";
}

void writeEntry(raw_ostream &OS, const Report &R, const Counterexample &Run,
                bool Declared) {
  const llvm::Function *Entry = R.IR->getFunction(R.Spec.Entry);
  std::vector<std::vector<InputBlock>> Arguments = argumentsOf(Run);
  bool HasArguments = !Arguments.empty() && !Arguments[0].empty();
  if (!isIdentifier(R.Spec.Entry))
    OS << "\n#error C has no name for the entry function\n";
  else if (Entry &&
           (R.Spec.Entry != "main" || (HasArguments && Entry->arg_size() < 2)))
    writeCall(OS, *Entry, Run, Declared);
  else if (HasArguments)
    writeCommandLine(OS, Run);
  else
    OS << "\n#define cardinal_enter(argc, argv) (void)argc\n";
}

} // namespace cardinal
