// A certificate is a script of queries for any solver. Comments that start with
// `;!` say what it is for, carry the proof for our own checker, and end it with
// a checksum.

#include "cardinal/Report/Certificate.h"

#include "Escape.h"
#include "Queries.h"

#include "cardinal/Check/ProofText.h"
#include "cardinal/Report/Report.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SHA256.h"

using llvm::createStringError;
using llvm::Expected;
using llvm::StringRef;

namespace cardinal {
namespace {

constexpr StringRef CertificateVersion = "1";
constexpr StringRef VersionField = "cardinal-certificate";

constexpr StringRef CertificatePreface = R"(;
; A proof by inductive invariants. Each query below denies one step of it, so a
; solver has to answer every one with `unsat`:  cvc5 FILE  or  z3 FILE
; That these are all the steps, and those of your program, is what
;   cardinal --check-certificate FILE PROGRAM
; confirms.
;
; Symbols with `$` are the program's values and the proof's own. A fact holds
; for all values of its indexes $_k0, $_k1... The functions bit.and, bit.or and
; bit.xor, and times2, times3... quotient and remainder, stand for the bitwise
; and the non-linear operations. What is assumed of them is proved at the end.
;
)";

/// A hash of what a Program means, and so not of its positions and messages.
class ProgramDigest {
public:
  std::string of(const Program &P);

private:
  void add(const llvm::Twine &Word) { Hash.update((Word + "\n").str()); }
  void add(Term T);
  void addVariables(const Program &P, const Terms &Symbols);

  llvm::SHA256 Hash;
  TermSet Seen;
  llvm::DenseMap<Term, unsigned> Numbers;
};

/// The `;!` lines of a certificate.
struct CertificateFields {
  std::map<std::string, std::string, std::less<>> Values;
  std::string ProofText;
  bool Intact = false;

  std::string operator[](StringRef Key) const {
    auto Found = Values.find(Key);
    return Found == Values.end() ? "" : Found->second;
  }
};

} // namespace

void ProgramDigest::add(Term T) {
  walk(T, Seen, [&](Term Part) {
    add(llvm::Twine(unsigned(Part.op())) + " " + Part.sort().str() + " " +
        (Part.isNum() ? toString(Part.value()) : Part.name().str()));
    for (Term Arg : Part.args())
      add(llvm::Twine(Numbers[Arg]));
    Numbers.try_emplace(Part, Numbers.size());
  });
  add("term " + llvm::Twine(Numbers[T]));
}

void ProgramDigest::addVariables(const Program &P, const Terms &Symbols) {
  add("variables " + llvm::Twine(Symbols.size()));
  for (Term Symbol : Symbols) {
    add(Symbol);
    if (const Variable *V = P.find(Symbol); V && V->Values)
      add(toString(V->Values->Low) + " " + toString(V->Values->High));
  }
}

std::string ProgramDigest::of(const Program &P) {
  for (const CutPoint &Point : P.CutPoints) {
    addVariables(P, Point.Variables);
    addVariables(P, Point.Inputs);
    for (const Check &C : Point.Checks) {
      add(nameOf(C.Kind));
      add(C.Path);
      add(C.Holds);
    }
    for (const Transition &Edge : Point.Out) {
      add("to " + llvm::Twine(Edge.To));
      add(Edge.Guard);
      for (Term Value : Edge.Values)
        add(Value);
    }
  }
  return llvm::toHex(Hash.final(), /*LowerCase=*/true);
}

static std::string fieldLine(StringRef Key, StringRef Value) {
  return ";! " + Key.str() + " " + percentEncoded(Value) + "\n";
}

static std::string checksumLine(StringRef Body) {
  auto Sum = llvm::SHA256::hash(llvm::arrayRefFromStringRef(Body));
  return fieldLine("sha256", llvm::toHex(Sum, /*LowerCase=*/true));
}

Evidence renderCertificate(const Report &R) {
  if (!R.proof() || !R.Prog)
    return std::nullopt;
  std::string Text = fieldLine(VersionField, CertificateVersion) +
                     fieldLine("producer", "Cardinal " + R.Version) +
                     fieldLine("property", R.Spec.name()) +
                     fieldLine("entry", R.Spec.Entry);
  if (!R.Spec.ErrorFunction.empty())
    Text += fieldLine("error-function", R.Spec.ErrorFunction);
  Text += fieldLine("data-model", R.DataModel) +
          fieldLine("program", ProgramDigest().of(*R.Prog)) +
          CertificatePreface.str() + proofQueries(*R.Prog, *R.proof()) + "\n";
  std::string Facts = writeProof(R.proof()->proof());
  for (StringRef Line : llvm::split(StringRef(Facts).rtrim(), '\n'))
    Text += fieldLine(">", Line);
  return Text + checksumLine(Text);
}

/// Line ends may have been converted on the way, which alters nothing.
static Expected<CertificateFields> readFields(StringRef Text) {
  CertificateFields Fields;
  std::string Body;
  Text.consume_front("\xEF\xBB\xBF");
  for (StringRef Rest = Text.rtrim(); !Rest.empty();) {
    StringRef Line;
    std::tie(Line, Rest) = Rest.split('\n');
    Line.consume_back("\r");
    if (Rest.empty())
      Fields.Intact = Line.str() + '\n' == checksumLine(Body);
    Body += Line.str() + '\n';
    if (!Line.consume_front(";! "))
      continue;
    auto [Key, Value] = Line.split(' ');
    if (Key == ">")
      Fields.ProofText += percentDecoded(Value) + '\n';
    else
      Fields.Values.try_emplace(Key.str(), percentDecoded(Value));
  }
  std::string Version = Fields[VersionField];
  if (Version.empty())
    return createStringError("it is not a certificate that Cardinal wrote");
  if (Version != CertificateVersion)
    return createStringError("it has format version " + oneLine(Version) +
                             ", and this Cardinal reads version " +
                             CertificateVersion);
  return Fields;
}

static Expected<CertificateSubject> subjectOf(const CertificateFields &Fields) {
  CertificateSubject Subject{
      {Property::Everything, Fields["entry"], Fields["error-function"]},
      Fields["data-model"]};
  bool HasModel = Subject.DataModel == "ILP32" || Subject.DataModel == "LP64";
  for (Property::Kinds Kind :
       {Property::Everything, Property::UnreachCall, Property::ValidMemsafety,
        Property::ValidMemcleanup, Property::NoOverflow}) {
    Subject.Spec.Kind = Kind;
    if (Subject.Spec.name() == Fields["property"] && HasModel &&
        !Subject.Spec.Entry.empty())
      return Subject;
  }
  return createStringError(
      "it is damaged: it names no property, entry function or data model");
}

Expected<CertificateSubject> readCertificateSubject(StringRef Text) {
  Expected<CertificateFields> Fields = readFields(Text);
  if (!Fields)
    return Fields.takeError();
  return subjectOf(*Fields);
}

Expected<CheckedProof> checkCertificate(StringRef Text, const Program &P,
                                        StringRef DataModel) {
  Expected<CertificateFields> Fields = readFields(Text);
  if (!Fields)
    return Fields.takeError();
  if (!Fields->Intact)
    return createStringError("it has been altered or cut short");
  const std::pair<StringRef, StringRef> Wanted[] = {{"property", P.Spec.name()},
                                                    {"entry", P.Spec.Entry},
                                                    {"data-model", DataModel}};
  for (auto [Key, Value] : Wanted)
    if ((*Fields)[Key] != Value)
      return createStringError("it is for the " + Key + " " +
                               oneLine((*Fields)[Key]) + ", not " + Value);
  if ((*Fields)["program"] != ProgramDigest().of(P))
    return createStringError("the program has changed since " +
                             oneLine((*Fields)["producer"]) + " wrote it");
  Expected<Proof> Facts = readProof(Fields->ProofText);
  if (!Facts)
    return Facts.takeError();
  return checkProof(P, *Facts);
}

} // namespace cardinal
