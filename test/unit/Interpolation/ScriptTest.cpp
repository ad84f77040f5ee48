// The script reader: its errors and their positions, scopes and definitions.

#include "cardinal/Interpolation/Script.h"

#include "llvm/Support/raw_ostream.h"

#include <gtest/gtest.h>

using namespace cardinal;

namespace {

const std::string Declarations = "(declare-const i Int) (declare-const p Bool) "
                                 "(declare-const a (Array Int Int))\n";

std::string output(const std::string &Text, ScriptStatus Expected) {
  ScriptOptions Options;
  Options.Check = true;
  Options.FileName = "f";
  std::string Printed;
  llvm::raw_string_ostream Out(Printed);
  EXPECT_EQ(runScript(Declarations + Text, Options, Out, Out), Expected)
      << Text;
  return Printed;
}

std::string answers(const std::string &Text) {
  return output(Text, ScriptStatus::Finished);
}

TEST(Script, ErrorsHaveAPositionAndACause) {
  const std::array<const char *, 3> Cases[] = {
      {"(assert (< i 1)", "2:1", "never closed"},
      {"(check-sat))", "2:12", "expected '('"},
      {"(assert |p)", "2:9", "missing closing |"},
      {"(assert (< i 1x))", "2:14", "not a number"},
      {"(assert {)", "2:9", "unexpected character"},
      {"(frobnicate)", "2:2", "'frobnicate' is unknown"},
      {"()", "2:1", "name of a command"},
      {"(assert)", "2:1", "expected (assert formula)"},
      {"(set-logic QF_BV)", "2:12", "QF_BV is not supported"},
      {"(set-logic QF_ANIA)", "2:12", "QF_ANIA is not supported"},
      {"(declare-const v (_ BitVec 8))", "2:18", "not supported"},
      {"(declare-const v (Array Bool Int))", "2:18", "Int or Real"},
      {"(declare-const v (Array Int))", "2:18", "takes 2 arguments"},
      {"(declare-const i Int)", "2:16", "already declared"},
      {"(declare-const card.len Int)", "2:16", "reserved"},
      {"(declare-sort List 1)", "2:20", "parameters"},
      {"(assert (and p\n  (< i k)))", "3:8", "unknown constant k"},
      {"(assert (and p (< i a)))", "2:16", "ort"},
      {"(assert (and p (= i p)))", "2:16", "ort"},
      {"(assert (< (card.len i) 0))", "2:12", "card.len"},
      {"(assert (+ i 1))", "2:9", "not a formula"},
      {"(assert (and p (forall ((k Int)) p)))", "2:16", "quantifiers"},
      {"(assert (= #b1 #b1))", "2:12", "bit-vectors"},
      {"(assert (< 0.5 (to_real i)))", "2:17", "mix integers and reals"},
      {"(assert (= a ((as const (Array Int Int)) 0)))", "2:15", "card.const"},
      {"(check-sat)(get-value (((as const (Array Int Int)) 0)))", "2:25",
       "card.const"},
      {"(assert (< 0.5 1 p))", "2:9", "Bool"},
      {"(assert (and (< 0.5 1) (= i p)))", "2:24", "Bool"},
      {"(assert (< i))", "2:9", "two or more operands"},
      {"(assert (= (div i) 0))", "2:12", "two or more operands"},
      {"(assert (! p p))", "2:9", ":keyword"},
      {"(assert (let () p))", "2:14", "bindings"},
      {"(assert (let ((x 1) (x 2)) p))", "2:22", "bound twice"},
      {"(define-fun f ((x Int) (x Int)) Int x)", "2:25", "bound twice"},
      {"(define-sort S (X X) X)", "2:19", "bound twice"},
      {"(assert (< (+ i -1i) 0))", "2:17", "unknown constant -1i"},
      {"(declare-sort Set 0)", "2:15", "reserved"},
      {"(declare-const -1 Int)", "2:16", "reserved"},
      {"(set-option :print-success 1)", "2:28", "true or false"},
      {"(define-fun f () Int p)", "2:22", "sort Bool, not Int"},
      {"(push)(pop 2)", "2:7", "more levels"},
      {"(get-model)", "2:1", "no model"},
      {"(assert (! p :named A))(get-interpolants A B)", "2:44", "constant B"},
      {"(get-interpolants p)", "2:1", "part part"},
  };
  for (auto [Text, Position, Cause] : Cases) {
    std::string Printed = output(Text, ScriptStatus::BadInput);
    llvm::StringRef Message = Printed;
    EXPECT_TRUE(
        Message.contains("(error \"f:" + std::string(Position) + ": ") &&
        Message.contains(Cause) && Message.ends_with("\")\n"))
        << Text << "\n"
        << Printed;
  }
}

TEST(Script, AnErrorQuotesTheUsersText) {
  EXPECT_EQ(output("(|a\"b|)", ScriptStatus::BadInput),
            "(error \"f:2:2: the command 'a\"\"b' is unknown, or not "
            "supported\")\n");
}

TEST(Script, PopForgetsAssertionsAndDeclarations) {
  EXPECT_EQ(
      answers("(push 3)(declare-const x Int)(assert (< x x))(check-sat)"
              "(pop 1)(declare-const x Bool)(assert x)(check-sat)(pop 2)"),
      "unsat\nsat\n");
}

TEST(Script, ParametersHideGlobalsOnlyInTheirOwnBody) {
  EXPECT_EQ(answers("(define-fun global () Int i)"
                    "(define-fun gap ((i Int)) Int (- i global))"
                    "(assert (distinct (gap (+ i 2)) 2))(check-sat)"),
            "unsat\n");
}

TEST(Script, AGlobalThatADefinitionSimplifiesToIsNotCaptured) {
  EXPECT_EQ(answers("(define-fun global () Int i)(define-fun zero () Int 0)"
                    "(define-fun f ((i Int)) Int (+ global zero))"
                    "(assert (distinct (f 5) i))(check-sat)"),
            "unsat\n");
}

TEST(Script, OnlyANumberAfterAMinusIsANumber) {
  EXPECT_EQ(answers("(declare-const -1i Int)(assert (= i -1 (+ -1i 2)))"
                    "(check-sat)(get-value (-1i))"),
            "sat\n((-1i (- 3)))\n");
}

TEST(Script, TheTwoElementsDifferAtASortWithoutArrays) {
  EXPECT_EQ(answers("(check-sat)(get-value ((= (as card.undef Bool) "
                    "(as card.el Bool))))"),
            "sat\n(((= (as card.undef Bool) (as card.el Bool)) false))\n");
}

TEST(Script, AByteOrderMarkIsSkippedOrNamed) {
  auto Run = [](llvm::StringRef Text) {
    std::string Printed;
    llvm::raw_string_ostream Out(Printed);
    runScript(Text, {}, Out, Out);
    return Printed;
  };
  EXPECT_EQ(Run("\xEF\xBB\xBF(check-sat)\r\n"), "sat\n");
  EXPECT_TRUE(llvm::StringRef(Run("\xFF\xFE(")).contains("UTF-16"));
}

TEST(Script, CardSymbolsMayBeDeclared) {
  EXPECT_EQ(answers("(declare-fun card.len ((Array Int Int)) Int)"
                    "(assert (< (card.len a) 0))(check-sat)"),
            "unsat\n");
}

TEST(Script, OnlyAxdNamesOfTheRightSortAreOperations) {
  EXPECT_EQ(answers("(declare-fun lengthOf ((Array Int Int)) Int)"
                    "(assert (< (lengthOf a) 0))(check-sat)"),
            "sat\n");
}

TEST(Script, NumeralsAreRealsInALogicOfReals) {
  EXPECT_EQ(answers("(set-logic QF_LRA)(declare-const r Real)"
                    "(assert (< 0 r (ite p 1 0)))(check-sat)"),
            "sat\n");
}

TEST(Script, InterpolantsSpellNamesAsTheScriptDoes) {
  EXPECT_EQ(answers("(declare-const |%41 b| Bool)"
                    "(assert |%41 b|)(assert (not |%41 b|))"),
            "unsat\n(|%41 b|)\n");
}

TEST(Script, ASatisfiableProblemHasNoInterpolants) {
  EXPECT_EQ(answers("(assert (! p :named A))(assert (! (< i 0) :named B))"
                    "(check-sat)(get-interpolants A B)"),
            "sat\n");
}

TEST(Script, AnswersBeforeTheInputEnds) {
  std::string Printed;
  llvm::raw_string_ostream Out(Printed);
  llvm::StringRef Text = "(set-option :print-success true)(check-sat) ";
  auto ByteByByte = [&] {
    EXPECT_EQ(Printed == "success\nsat\n", Text.size() <= 1);
    llvm::StringRef Next = Text.take_front(1);
    Text = Text.substr(1);
    return Next;
  };
  EXPECT_EQ(runScript(ScriptSource(ByteByByte), {}, Out, Out),
            ScriptStatus::Finished);
}

} // namespace
