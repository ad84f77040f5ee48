// Rechecking what renderCertificate wrote.

#ifndef CARDINAL_REPORT_CERTIFICATE_H
#define CARDINAL_REPORT_CERTIFICATE_H

#include "cardinal/Report/Report.h"

namespace cardinal {

/// What a certificate says it is for.
struct CertificateSubject {
  Property Spec;
  /// "ILP32" or "LP64".
  std::string DataModel;
  /// The functions that were not inlined.
  std::vector<std::string> Procedures{};
};

/// Fails if \p Text is no certificate, or one of a version that is not known.
llvm::Expected<CertificateSubject> readCertificateSubject(llvm::StringRef Text);

/// Hands the proof in \p Text to the proof checker, for the Program that \p R
/// must have. Fails, with the reason, if it is for another program, property or
/// data model, if it has been altered, or if the checker does not accept it.
llvm::Expected<CheckedProof> checkCertificate(llvm::StringRef Text,
                                              const Report &R);

/// The invariants in \p Text, moved to the Program of \p R, if it is a whole
/// certificate for the same source and property from a release that made fewer
/// checks. They are candidates for a proof that covers today's checks too.
std::optional<std::vector<Fact>> factsOfOlderCertificate(llvm::StringRef Text,
                                                         const Report &R);

} // namespace cardinal

#endif
