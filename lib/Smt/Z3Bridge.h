// Translation between our terms and Z3's, in the one context of this process.

#ifndef CARDINAL_LIB_SMT_Z3BRIDGE_H
#define CARDINAL_LIB_SMT_Z3BRIDGE_H

#include "cardinal/Smt/Term.h"

#include <z3.h>

namespace cardinal {

/// Made on first use. It keeps every AST alive, and an error only sets its
/// error code.
Z3_context z3();
inline bool z3Failed() { return Z3_get_error_code(z3()) != Z3_OK; }

/// The name under which Z3 and SMT-LIB know a CARD or bitwise operation; empty
/// for the others.
llvm::StringRef functionNameOf(Op Kind);

Z3_sort toZ3(Sort S);
Z3_ast toZ3(Term T);
std::optional<Sort> fromZ3(Z3_sort S);
/// Null if the AST uses something that a Term cannot express.
Term fromZ3(Z3_ast Ast);

} // namespace cardinal

#endif
