// The functions of <math.h> that take and return only numbers. To a proof each
// result is arbitrary, and replay runs those whose results IEEE 754 fixes.

#include "../Family.h"

#include <cmath>

using namespace llvm;

namespace cardinal::libc {

/// Libraries differ in whether they report a domain error in `errno`.
static void giveResult(Operation &Call, double Value) {
  if (std::isnan(Value) && Call.Run.Program.SeesErrno)
    return Call.Run.refuse("it is not known whether 'errno' is set");
  Call.giveReal(Value);
}

template <double (*Compute)(double)> static void replayUnary(Operation &Call) {
  giveResult(Call, Compute(Call.real(0)));
}

template <double (*Compute)(double, double)>
static void replayBinary(Operation &Call) {
  giveResult(Call, Compute(Call.real(0), Call.real(1)));
}

static constexpr unsigned Numeric = HasFloatForms | TakesNoPointer;

static constexpr LibraryFunction MathRows[] = {
    {"fabs", modelAnyResult, replayUnary<::fabs>, Numeric | KeepsErrno},
    {"sqrt", modelAnyResult, replayUnary<::sqrt>, Numeric},
    {"floor", modelAnyResult, replayUnary<::floor>, Numeric},
    {"ceil", modelAnyResult, replayUnary<::ceil>, Numeric},
    {"trunc", modelAnyResult, replayUnary<::trunc>, Numeric},
    {"round", modelAnyResult, replayUnary<::round>, Numeric},
    {"rint", modelAnyResult, replayUnary<::rint>, Numeric},
    {"fmod", modelAnyResult, replayBinary<::fmod>, Numeric},
    {"fmin", modelAnyResult, replayBinary<::fmin>, Numeric},
    {"fmax", modelAnyResult, replayBinary<::fmax>, Numeric},
    {"copysign", nullptr, replayBinary<::copysign>, Numeric},
    {"acos", modelAnyResult, nullptr, Numeric},
    {"acosh", modelAnyResult, nullptr, Numeric},
    {"asin", modelAnyResult, nullptr, Numeric},
    {"asinh", modelAnyResult, nullptr, Numeric},
    {"atan", modelAnyResult, nullptr, Numeric},
    {"atan2", modelAnyResult, nullptr, Numeric},
    {"atanh", modelAnyResult, nullptr, Numeric},
    {"cbrt", modelAnyResult, nullptr, Numeric},
    {"cos", modelAnyResult, nullptr, Numeric},
    {"cosh", modelAnyResult, nullptr, Numeric},
    {"erf", modelAnyResult, nullptr, Numeric},
    {"erfc", modelAnyResult, nullptr, Numeric},
    {"exp", modelAnyResult, nullptr, Numeric},
    {"exp2", modelAnyResult, nullptr, Numeric},
    {"expm1", modelAnyResult, nullptr, Numeric},
    {"fdim", modelAnyResult, nullptr, Numeric},
    {"fma", modelAnyResult, nullptr, Numeric},
    {"hypot", modelAnyResult, nullptr, Numeric},
    {"ldexp", modelAnyResult, nullptr, Numeric},
    {"llrint", modelAnyResult, nullptr, Numeric},
    {"llround", modelAnyResult, nullptr, Numeric},
    {"log", modelAnyResult, nullptr, Numeric},
    {"log10", modelAnyResult, nullptr, Numeric},
    {"log1p", modelAnyResult, nullptr, Numeric},
    {"log2", modelAnyResult, nullptr, Numeric},
    {"lrint", modelAnyResult, nullptr, Numeric},
    {"lround", modelAnyResult, nullptr, Numeric},
    {"pow", modelAnyResult, nullptr, Numeric},
    {"remainder", modelAnyResult, nullptr, Numeric},
    {"scalbn", modelAnyResult, nullptr, Numeric},
    {"sin", modelAnyResult, nullptr, Numeric},
    {"sinh", modelAnyResult, nullptr, Numeric},
    {"tan", modelAnyResult, nullptr, Numeric},
    {"tanh", modelAnyResult, nullptr, Numeric},
    {"tgamma", modelAnyResult, nullptr, Numeric}};

Family mathFunctions() { return MathRows; }

} // namespace cardinal::libc
