// Reads clauses of the form `CHECK( init(main()), LTL(G ! overflow) )`.

#include "Files.h"

#include "cardinal/Driver/TaskFiles.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

namespace cardinal {

using llvm::Error;
using llvm::Expected;
using llvm::StringRef;

namespace {

class PropertyReader {
public:
  PropertyReader(StringRef Text, StringRef Path)
      : Text(Text), Rest(Text), Path(Path) {}

  Expected<Property> readAll();

private:
  Error readClause();
  std::optional<Property::Kinds> readFormula(Property &Clause);
  void skipSpace();
  /// Takes the space-separated \p Tokens, all of them or none.
  bool accept(StringRef Tokens);
  bool acceptCallOf(std::string &Function);
  Error fail(const llvm::Twine &What) const;

  StringRef Text, Rest, Path;
  std::optional<Property> Result;
  std::set<CheckKind> MemoryParts;
};

} // namespace

void PropertyReader::skipSpace() {
  for (Rest = Rest.ltrim(); Rest.starts_with("#") || Rest.starts_with("//");)
    Rest =
        Rest.drop_until([](char C) { return C == '\n' || C == '\r'; }).ltrim();
}

bool PropertyReader::accept(StringRef Tokens) {
  StringRef Start = Rest;
  for (StringRef Token : llvm::split(Tokens, ' ')) {
    skipSpace();
    if (!Rest.consume_front(Token)) {
      Rest = Start;
      return false;
    }
  }
  return true;
}

bool PropertyReader::acceptCallOf(std::string &Function) {
  skipSpace();
  Function = Rest.take_while(
      [](char C) { return llvm::isAlnum(C) || C == '_' || C == '$'; });
  Rest = Rest.drop_front(Function.size());
  return !Function.empty() && accept("( ) )");
}

Error PropertyReader::fail(const llvm::Twine &What) const {
  size_t Line = Text.drop_back(Rest.size()).count('\n') + 1;
  return errorAt(Path + ":" + llvm::Twine(Line), What);
}

std::optional<Property::Kinds> PropertyReader::readFormula(Property &Clause) {
  if (accept("G ! call (")) {
    if (acceptCallOf(Clause.ErrorFunction))
      return Property::UnreachCall;
    return std::nullopt;
  }
  if (accept("G ! overflow"))
    return Property::NoOverflow;
  if (accept("G valid-memcleanup"))
    return Property::ValidMemcleanup;
  for (CheckKind Part : {CheckKind::ValidDeref, CheckKind::ValidFree,
                         CheckKind::ValidMemtrack}) {
    if (accept("G " + nameOf(Part).str())) {
      MemoryParts.insert(Part);
      return Property::ValidMemsafety;
    }
  }
  return std::nullopt;
}

Error PropertyReader::readClause() {
  Property Clause;
  if (accept("COVER ("))
    return fail("unknown property: test coverage is not supported");
  if (!accept("CHECK ( init (") || !acceptCallOf(Clause.Entry) ||
      !accept(", LTL ("))
    return fail("not a property: expected 'CHECK( init(main()), LTL(...) )'");
  std::optional<Property::Kinds> Kind = readFormula(Clause);
  if (!Kind)
    return fail("unknown property: the formula is none of unreach-call, "
                "valid-memsafety, valid-memcleanup and no-overflow");
  if (!accept(") )"))
    return fail("expected ') )' after the formula");
  Clause.Kind = *Kind;
  if (Result && (Result->Kind != Clause.Kind || Result->Entry != Clause.Entry ||
                 Result->ErrorFunction != Clause.ErrorFunction))
    return fail("this is a second property; verify one at a time");
  Result = Clause;
  return Error::success();
}

Expected<Property> PropertyReader::readAll() {
  for (skipSpace(); !Rest.empty(); skipSpace())
    if (Error Failure = readClause())
      return Failure;
  if (!Result)
    return errorAt(Path, "the file states no property");
  if (!MemoryParts.empty() && MemoryParts.size() < 3)
    return errorAt(Path, "valid-deref, valid-free and valid-memtrack are "
                         "verified only together, as valid-memsafety");
  return *Result;
}

Expected<Property> parsePropertyFile(StringRef Text, StringRef Path) {
  return PropertyReader(Text, Path).readAll();
}

} // namespace cardinal
