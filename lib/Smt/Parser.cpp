// Reads SMT-LIB through Z3.

#include "cardinal/Smt/SmtLib.h"

#include "Z3Bridge.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/StringExtras.h"

namespace cardinal {

static Term unescapeName(Term T) {
  llvm::StringRef Rest = T.name();
  if (!Rest.contains('%'))
    return T;
  std::string Name, Byte;
  while (!Rest.empty()) {
    bool Escaped = Rest.size() >= 3 && Rest[0] == '%' &&
                   llvm::tryGetFromHex(Rest.substr(1, 2), Byte);
    Name += Escaped ? Byte[0] : Rest[0];
    Rest = Rest.drop_front(Escaped ? 3 : 1);
  }
  return apply(Name, T.args(), T.sort());
}

llvm::Expected<Terms> parseAssertions(llvm::StringRef Script) {
  // Unlike other calls, this one does not clear the last error in Z3 4.8.12.
  Z3_set_error(z3(), Z3_OK);
  Z3_ast_vector Parsed = Z3_parse_smtlib2_string(
      z3(), Script.str().c_str(), 0, nullptr, nullptr, 0, nullptr, nullptr);
  if (z3Failed())
    return llvm::createStringError(
        llvm::StringRef(Z3_get_error_msg(z3(), Z3_get_error_code(z3())))
            .trim());
  Z3_ast_vector_inc_ref(z3(), Parsed);
  Terms Assertions;
  for (unsigned I = 0; I < Z3_ast_vector_size(z3(), Parsed); ++I)
    Assertions.push_back(fromZ3(Z3_ast_vector_get(z3(), Parsed, I)));
  Z3_ast_vector_dec_ref(z3(), Parsed);
  for (Term &Assertion : Assertions) {
    if (Assertion.isNull())
      return llvm::createStringError("an assertion uses an unsupported symbol");
    Assertion = rewrite(Assertion, unescapeName);
  }
  return Assertions;
}

} // namespace cardinal
