// The sorts, symbols and definitions of a script, and terms over them.

#ifndef CARDINAL_LIB_INTERPOLATION_SCRIPT_SCOPE_H
#define CARDINAL_LIB_INTERPOLATION_SCRIPT_SCOPE_H

#include "SExpression.h"

#include "llvm/ADT/StringMap.h"

namespace cardinal {

struct ScriptFunction {
  std::string Name;
  /// Fresh variables.
  Terms Parameters;
  Sort Result;
  /// Null for a free symbol.
  Term Body;
};

class ScriptScope {
public:
  /// How much has been declared, so that `pop` can go back to it.
  struct Mark {
    size_t Sorts = 0, Functions = 0, ArraySorts = 0;
  };

  Mark mark() const {
    return {Sorts.size(), Functions.size(), ArraySorts.size()};
  }
  void goBackTo(const Mark &Earlier);

  llvm::Error declareSort(SExpression Name);
  llvm::Error defineSort(SExpression Name, SExpression Parameters,
                         SExpression Body);
  llvm::Error declareFunction(SExpression Name,
                              llvm::ArrayRef<SExpression> Domain,
                              SExpression Result);
  llvm::Error defineFunction(SExpression Name,
                             llvm::ArrayRef<SExpression> Parameters,
                             SExpression Result, SExpression Body);
  llvm::Error defineName(SExpression Name, Term Value);

  /// With the definitions expanded.
  llvm::Expected<Term> readTerm(SExpression Source,
                                llvm::ArrayRef<ScriptFunction> Locals = {});
  llvm::Expected<Term> readFormula(SExpression Source);

  llvm::ArrayRef<ScriptFunction> functions() const { return Functions; }
  llvm::ArrayRef<Sort> arraySorts() const { return ArraySorts; }

  /// In a logic without integers, `1` is a real.
  bool NumeralsAreReal = false;

private:
  struct NamedSort {
    std::string Name;
    /// Uninterpreted sorts that stand for the arguments in Body.
    std::vector<Sort> Parameters;
    Sort Body;
  };

  llvm::Expected<Sort> readSort(SExpression Source, unsigned Depth = 0);
  llvm::Expected<Sort> arrayOf(SExpression Where, Sort Index, Sort Element);
  llvm::Expected<Sort> instantiateSort(SExpression Where, Sort Body,
                                       llvm::ArrayRef<Sort> Parameters,
                                       llvm::ArrayRef<Sort> Arguments);
  const NamedSort *findSort(llvm::StringRef Name) const;
  llvm::Error checkNewSort(SExpression Name) const;
  llvm::Error add(SExpression Name, ScriptFunction Function);
  const ScriptFunction *find(llvm::StringRef Name,
                             llvm::ArrayRef<ScriptFunction> Locals) const;
  std::string declarationsFor(SExpression Source,
                              llvm::ArrayRef<ScriptFunction> Locals) const;
  Term expand(Term Parsed, llvm::ArrayRef<ScriptFunction> Locals) const;

  std::vector<NamedSort> Sorts;
  std::vector<ScriptFunction> Functions;
  llvm::StringMap<size_t> FunctionsByName;
  /// Rows come before the arrays that hold them.
  std::vector<Sort> ArraySorts;
};

} // namespace cardinal

#endif
