// Finds the row of a function by its name.

#include "Family.h"

#include "llvm/ADT/StringMap.h"

using namespace llvm;

namespace cardinal::libc {

static constexpr Family (*Families[])() = {
    argumentListFunctions, byteFunctions,       characterFunctions,
    compareFunctions,      descriptorFunctions, environmentFunctions,
    errnoFunctions,        fileFunctions,       heapFunctions,
    inputFunctions,        integerFunctions,    lineFunctions,
    mathFunctions,         numeralFunctions,    outputFunctions,
    printFunctions,        processFunctions,    randomFunctions,
    scanFunctions,         searchFunctions,     sortFunctions,
    stringFunctions,       timeFunctions,       tokenFunctions,
    transferFunctions,     verifierFunctions};

namespace {

class FunctionIndex {
public:
  FunctionIndex();
  const LibraryFunction *find(StringRef Name) const;

private:
  void add(const Twine &Name, const LibraryFunction &Row);

  StringMap<const LibraryFunction *> ByName;
  /// The rows whose names end in `*`, the longest first.
  std::vector<const LibraryFunction *> Patterns;
};

} // namespace

void FunctionIndex::add(const Twine &Name, const LibraryFunction &Row) {
  assert(!(Row.has(TakesPointer) && Row.has(TakesNoPointer)) &&
         "the model would apply to no call");
  assert(!(Row.has(ReturnsInput) && Row.Harness) && "the stub is needless");
  assert((Row.Replay || !Row.Harness) && "no run would need the stub");
  assert((Row.Harness || !Row.has(FillsWithInputs)) &&
         "only a stub can fill the buffer");
  assert(!ByName.contains(Name.str()) && "a function has two rows");
  ByName[Name.str()] = &Row;
}

FunctionIndex::FunctionIndex() {
  for (auto Rows : Families)
    for (const LibraryFunction &Row : Rows()) {
      add(Row.Name, Row);
      if (Row.has(HasFloatForms)) {
        add(Row.Name + "f", Row);
        add(Row.Name + "l", Row);
      }
      if (Row.Name.ends_with("*"))
        Patterns.push_back(&Row);
    }
  sort(Patterns, [](const LibraryFunction *A, const LibraryFunction *B) {
    return A->Name.size() > B->Name.size();
  });
}

const LibraryFunction *FunctionIndex::find(StringRef Name) const {
  if (const LibraryFunction *Row = ByName.lookup(Name))
    return Row;
  for (const LibraryFunction *Row : Patterns)
    if (Name.starts_with(Row->Name.drop_back()))
      return Row;
  return nullptr;
}

const LibraryFunction *findFunction(StringRef Symbol) {
  static const FunctionIndex Index;
  return Index.find(source::withoutVersion(Symbol));
}

bool hasTrait(StringRef Symbol, Trait Wanted) {
  const LibraryFunction *Row = findFunction(Symbol);
  return Row && Row->has(Wanted);
}

} // namespace cardinal::libc
