// A certificate is a script of queries for any solver. Comments that start with
// `;!` say what it is for, carry the proof for our own checker, and end it with
// a checksum.

#include "cardinal/Report/Certificate.h"

#include "Anchors.h"
#include "Digests.h"
#include "Queries.h"

#include "cardinal/Check/ProofText.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/StringExtras.h"

using llvm::createStringError;
using llvm::Expected;
using llvm::StringRef;

namespace cardinal {
namespace {

constexpr StringRef CertificateVersion = "1";
constexpr StringRef VersionField = "cardinal-certificate";
/// Raised when the front end checks more than it did. The first is unwritten.
constexpr StringRef ChecksVersion = "3";

constexpr StringRef CertificatePreface = R"(;
; A proof by inductive invariants. Each query below denies one step of it, so a
; solver has to answer every one with `unsat`:  cvc5 FILE  or  z3 FILE
; To derive the steps anew from your program and the facts at the end, run
;   cardinal --check-certificate FILE PROGRAM
;
; Symbols with `$` are the program's values and the proof's own. A fact holds
; for all values of its indexes $_k0, $_k1... The functions bit.and, bit.or and
; bit.xor, and times2, times3... quotient and remainder, stand for the bitwise
; and the non-linear operations. What is assumed of them is proved at the end.
; The ranges are what the translation has inferred. Their queries show that they
; hold, that the checks they settle pass, and that no wrap-around is missing.
;
)";

/// The `;!` lines of a certificate.
struct CertificateFields {
  std::map<std::string, std::string, std::less<>> Values;
  Anchors Places;
  std::string ProofText;
  bool Intact = false;

  std::string operator[](StringRef Key) const {
    auto Found = Values.find(Key);
    return Found == Values.end() ? "" : Found->second;
  }
};

} // namespace

static std::string fieldLine(StringRef Key, StringRef Value) {
  return ";! " + Key.str() + " " + percentEncoded(Value) + "\n";
}

static std::string checksumLine(StringRef Body) {
  return fieldLine("sha256", textDigest(Body));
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
  if (R.Spec.Strict)
    Text += fieldLine("strict", "yes");
  std::vector<std::string> Kept;
  for (const Procedure &Each : R.Prog->Procedures)
    Kept.push_back(Each.Name);
  if (!Kept.empty())
    Text += fieldLine("procedures", llvm::join(Kept, ","));
  Text += fieldLine("data-model", R.DataModel) +
          fieldLine("checks", ChecksVersion) +
          fieldLine("program", programDigest(*R.Prog)) +
          fieldLine("source", sourceDigest(R)) + CertificatePreface.str() +
          proofQueries(*R.Prog, *R.proof()) + "\n";
  for (const auto &[Name, Anchor] : anchorsOf(*R.Prog, R.proof()->proof()))
    Text += fieldLine("anchor", Name + " " + Anchor);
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
    StringRef Line = Rest.take_front(Rest.find_first_of("\r\n"));
    Rest = Rest.drop_front(Line.size());
    Rest.consume_front("\r");
    Rest.consume_front("\n");
    if (Rest.empty())
      Fields.Intact = Line.str() + '\n' == checksumLine(Body);
    Body += Line.str() + '\n';
    if (!Line.consume_front(";! "))
      continue;
    auto [Key, Value] = Line.rtrim().split(' ');
    if (Key == ">")
      Fields.ProofText += percentDecoded(Value) + '\n';
    else if (Key == "anchor")
      Fields.Places.try_emplace(percentDecoded(Value.split(' ').first),
                                percentDecoded(Value.split(' ').second));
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
  CertificateSubject Subject{{Property::Everything, Fields["entry"],
                              Fields["error-function"],
                              Fields["strict"] == "yes"},
                             Fields["data-model"]};
  std::string Kept = Fields["procedures"];
  for (StringRef Name : llvm::split(Kept, ','))
    if (!Name.empty())
      Subject.Procedures.push_back(Name.str());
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

/// For a certificate whose formulas are not those of today's Program. The
/// checker alone makes the verdict right. The digest keeps the promise that an
/// edited program is rejected, even if it is still correct.
static Expected<CheckedProof> checkRetranslated(const CertificateFields &Fields,
                                                Proof Facts, const Report &R) {
  std::string Since = " since " + oneLine(Fields["producer"]) + " wrote it";
  // Not every certificate of version 1 has this field.
  std::string Source = Fields["source"];
  if (!Source.empty() && Source != sourceDigest(R))
    return createStringError("the program has changed" + Since);
  Expected<CheckedProof> Checked =
      checkProof(*R.Prog, reanchored(std::move(Facts), Fields.Places, *R.Prog));
  if (Checked)
    return Checked;
  std::string Why = llvm::toString(Checked.takeError());
  if (R.Spec.Strict && Fields["strict"].empty())
    return createStringError("it was written without --strict: " + Why);
  if (Fields["error-function"] != R.Spec.ErrorFunction)
    return createStringError("it is for another error function: " + Why);
  return createStringError(
      (Source.empty() ? "the program or its translation" : "the translation") +
      (" has changed" + Since) + ", so verify again: " + Why);
}

Expected<CheckedProof> checkCertificate(StringRef Text, const Report &R) {
  Expected<CertificateFields> Fields = readFields(Text);
  if (!Fields)
    return Fields.takeError();
  if (!Fields->Intact)
    return createStringError("it has been altered or cut short");
  const std::pair<StringRef, StringRef> Wanted[] = {
      {"property", R.Spec.name()},
      {"entry", R.Spec.Entry},
      {"data-model", R.DataModel}};
  for (auto [Key, Value] : Wanted)
    if ((*Fields)[Key] != Value)
      return createStringError("it is for the " + Key + " " +
                               oneLine((*Fields)[Key]) + ", not " + Value);
  Expected<Proof> Facts = readProof(Fields->ProofText);
  if (!Facts)
    return Facts.takeError();
  if ((*Fields)["program"] != programDigest(*R.Prog))
    return checkRetranslated(*Fields, std::move(*Facts), R);
  return checkProof(*R.Prog, *Facts);
}

std::optional<std::vector<Fact>> factsOfOlderCertificate(StringRef Text,
                                                         const Report &R) {
  auto Fields = llvm::expectedToOptional(readFields(Text));
  if (!Fields || !Fields->Intact || (*Fields)["checks"] == ChecksVersion ||
      (*Fields)["source"] != sourceDigest(R) ||
      (*Fields)["program"] == programDigest(*R.Prog))
    return std::nullopt;
  auto Subject = llvm::expectedToOptional(subjectOf(*Fields));
  auto Stored = llvm::expectedToOptional(readProof(Fields->ProofText));
  auto Key = [](const Property &Spec) {
    return std::tie(Spec.Kind, Spec.Entry, Spec.ErrorFunction, Spec.Strict);
  };
  if (!Subject || !Stored || Key(Subject->Spec) != Key(R.Spec) ||
      Subject->DataModel != R.DataModel)
    return std::nullopt;
  // A candidate cannot bring a ghost or a function; an engine finds them again.
  Stored->Ghosts.clear();
  llvm::erase_if(Stored->Facts, [](const Fact &F) {
    return F.IsLemma ||
           anySubterm(F.Formula, [](Term T) { return T.is(Op::Apply); });
  });
  return reanchored(std::move(*Stored), Fields->Places, *R.Prog).Facts;
}

} // namespace cardinal
