// What the symbols of a Program and of a Proof are called in C terms.

#ifndef CARDINAL_LIB_REPORT_FINDINGS_NAMES_H
#define CARDINAL_LIB_REPORT_FINDINGS_NAMES_H

#include "cardinal/Check/Proof.h"
#include "cardinal/Smt/Traverse.h"

#include <map>
#include <set>

namespace cardinal {

/// How one variable of a renamed formula is shown.
struct Spelling {
  /// For an array, each `[]` in it is the place of an index.
  std::string Text;
  /// If not empty, the variable is the offset of the pointer Text from this.
  std::string Base;
  /// Whether Text means this value in the source, at the cut point.
  bool InScope = false;
  /// Whether the loop at the cut point changes it.
  bool Changes = false;
  std::optional<Range> Values;
  bool IsQuantified = false;
};

/// Names for what the source has no name for. They are the same throughout a
/// report, which explains each once.
class Glossary {
public:
  Glossary(const Program &P, const Proof &Facts);

  /// For an earlier value of a variable, a temporary or a ghost.
  const std::string &variable(Term Symbol);
  const std::string &function(llvm::StringRef Name);
  void explain(const std::string &Sentence);

  const std::vector<std::string> &sentences() const { return Sentences; }
  /// Those that have been named, as indexes into Proof::Functions.
  const std::vector<size_t> &functions() const { return Functions; }
  /// Whether a variable of the program, or a name from here, is spelled so.
  bool isTaken(const std::string &Name) const { return Taken.contains(Name); }

private:
  std::string claim(const std::string &Wanted);
  std::string nameVariable(const Variable &V);
  std::string nameGhost(const Ghost &G);
  std::string lineOf(CutId At) const;

  const Program &P;
  const Proof &Facts;
  std::map<Term, std::string> VariableNames;
  std::map<std::string, std::string, std::less<>> FunctionNames;
  std::set<std::string> Taken;
  std::vector<std::string> Sentences;
  std::vector<size_t> Functions;
};

/// The names that hold at one place.
class Names {
public:
  /// With no name in scope.
  explicit Names(Glossary &Terms) : Words(Terms) {}
  Names(Glossary &Terms, const Program &P, CutId At);

  /// \p T with a variable for each value that has a name in scope.
  Term rename(Term T) const { return substitute(T, Renaming); }
  void assign(Term Symbol, Spelling How) { Spellings[Symbol] = std::move(How); }
  /// For a variable of a renamed term.
  const Spelling &of(Term Symbol);
  /// Null unless it has been given one; adds nothing to the glossary.
  const Spelling *find(Term Symbol) const;
  /// A short name that nothing else has, for the Nth quantified index.
  std::string indexName(unsigned N) const;
  Glossary &glossary() { return Words; }

private:
  void bind(const Program &P, CutId At, const Binding &B);
  Term standIn(const Program &P, CutId At, const Binding &B);

  Glossary &Words;
  TermMap Renaming;
  std::map<Term, Spelling> Spellings;
};

} // namespace cardinal

#endif
