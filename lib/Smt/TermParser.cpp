// Wraps a term in an assertion for Z3, and takes Z3's errors apart.

#include "cardinal/Smt/TermParser.h"

#include "Z3Bridge.h"

#include "llvm/ADT/Twine.h"

namespace cardinal {

/// Z3 says `(error "line 3 column 7: cause")`, and may go on with more.
static ParsedTerm firstParseError(llvm::StringRef Errors, size_t LinesBefore) {
  ParsedTerm Result;
  size_t Line = 0;
  if (Errors.consume_front("(error \"line ") &&
      !Errors.consumeInteger(10, Line))
    Errors = Errors.split(": ").second;
  Result.Line = Line > LinesBefore ? Line - LinesBefore : 0;
  Result.Message = Errors.split("\")\n").first.split('\n').first.trim().str();
  return Result;
}

/// The innermost operation in \p Ast that has no Term.
static std::string unsupportedSymbol(Z3_ast Ast) {
  if (Z3_get_ast_kind(z3(), Ast) != Z3_APP_AST)
    return Z3_ast_to_string(z3(), Ast);
  Z3_app App = Z3_to_app(z3(), Ast);
  for (unsigned I = 0; I < Z3_get_app_num_args(z3(), App); ++I)
    if (Z3_ast Arg = Z3_get_app_arg(z3(), App, I); fromZ3(Arg).isNull())
      return unsupportedSymbol(Arg);
  return Z3_get_symbol_string(
      z3(), Z3_get_decl_name(z3(), Z3_get_app_decl(z3(), App)));
}

ParsedTerm parseTerm(llvm::StringRef Declarations, llvm::StringRef Text,
                     bool Coerce) {
  // The option belongs to the context, and Z3 reads on after an error, so the
  // last command always sets it back.
  std::string Script = ("(set-option :int-real-coercions " +
                        llvm::Twine(Coerce ? "true)" : "false)") +
                        Declarations + "(assert (let ((x\n" + Text +
                        "\n)) (= x x)))(set-option :int-real-coercions true)")
                           .str();
  // Unlike other calls, this one does not clear the last error in Z3 4.8.12.
  Z3_set_error(z3(), Z3_OK);
  Z3_ast_vector Parsed = Z3_parse_smtlib2_string(
      z3(), Script.c_str(), 0, nullptr, nullptr, 0, nullptr, nullptr);
  if (z3Failed())
    return firstParseError(Z3_get_error_msg(z3(), Z3_get_error_code(z3())),
                           Declarations.count('\n') + 1);
  ParsedTerm Result;
  Z3_ast_vector_inc_ref(z3(), Parsed);
  if (Z3_ast_vector_size(z3(), Parsed) == 1) {
    Z3_app Equation = Z3_to_app(z3(), Z3_ast_vector_get(z3(), Parsed, 0));
    Z3_ast Ast = Z3_get_app_arg(z3(), Equation, 0);
    Result.Value = fromZ3(Ast);
    if (Result.Value.isNull())
      Result.Unsupported = unsupportedSymbol(Ast);
  }
  Z3_ast_vector_dec_ref(z3(), Parsed);
  if (Result.Value.isNull())
    Result.Message = "'" + Result.Unsupported + "' is not supported";
  return Result;
}

} // namespace cardinal
