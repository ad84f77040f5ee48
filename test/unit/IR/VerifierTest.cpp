// The verifier accepts what the builder makes, and names each broken rule.

#include "cardinal/IR/Verifier.h"
#include "cardinal/IR/Builder.h"

#include "gtest/gtest.h"

namespace cardinal::frontend {
namespace {

/// `if (x < 5) y = x + 1;`, with y in a slot.
class VerifierTest : public testing::Test {
protected:
  VerifierTest() {
    B.At = B.newBlock();
    X = B.arbitrary(32);
    Slot *Y = C.newSlot(32);
    B.ifThen(B.test(Opcode::SLt, X, B.number(32, 5)), [&] {
      Sum = B.binary(Opcode::Add, X, B.number(32, 1));
      B.set(Y, Sum);
    });
    C.analyse();
  }

  testing::AssertionResult breaks(llvm::StringRef Rule,
                                  CodeForm Form = CodeForm::Imported) {
    std::string Fault = llvm::toString(verifyCode(C, Form));
    if (llvm::StringRef(Fault).contains(Rule))
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "the fault is '" << Fault << "'";
  }

  Code C{CodeSettings()};
  Builder B{C};
  Node *X = nullptr, *Sum = nullptr;
};

TEST_F(VerifierTest, AcceptsWhatTheBuilderMakes) {
  EXPECT_EQ(llvm::toString(verifyCode(C, CodeForm::Imported)), "");
}

TEST_F(VerifierTest, RejectsOperandsOfOtherWidths) {
  Sum->Ops[1] = B.number(8, 1);
  EXPECT_TRUE(breaks("'add' has the wrong types"));
}

TEST_F(VerifierTest, RejectsAMissingOperand) {
  Sum->Ops.pop_back();
  EXPECT_TRUE(breaks("'add' has the wrong types"));
}

TEST_F(VerifierTest, RejectsAUseThatItsDefinitionDoesNotDominate) {
  B.binary(Opcode::Mul, Sum, X);
  EXPECT_TRUE(breaks("an operand of 'mul' is defined before it"));
}

TEST_F(VerifierTest, RejectsAnEdgeThatOneEndLacks) {
  B.At->Preds.pop_back();
  EXPECT_TRUE(breaks("among the predecessors"));
}

TEST_F(VerifierTest, RejectsAPhiWithTooFewValues) {
  Node *Phi = B.At->Phis.emplace_back(C.newNode(Opcode::Phi, 32, X));
  Phi->Parent = B.At;
  EXPECT_TRUE(breaks("a phi has a value from each predecessor"));
}

TEST_F(VerifierTest, RejectsACallThatDoesNotFit) {
  Code Callee{CodeSettings()};
  Callee.Parameters.push_back(Callee.newSlot(Address));
  B.append(Opcode::Call, Exact, X)->Callee = &Callee;
  EXPECT_TRUE(breaks("a call fits the parameters"));
}

TEST_F(VerifierTest, RejectsSlotsInSsaForm) {
  C.Blocks.front().Nodes.insert(C.Blocks.front().Nodes.begin(),
                                B.get(&C.Slots.front()));
  B.At->Nodes.pop_back();
  C.Blocks.front().Nodes.front()->Parent = &C.Blocks.front();
  EXPECT_TRUE(breaks("'get' does not belong", CodeForm::Ssa));
}

} // namespace
} // namespace cardinal::frontend
