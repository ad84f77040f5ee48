// Options with their files read and their defaults filled in. That takes two
// steps, so that large files are read under the limits on time and memory.

#ifndef CARDINAL_LIB_DRIVER_JOB_H
#define CARDINAL_LIB_DRIVER_JOB_H

#include "cardinal/Driver/Options.h"
#include "cardinal/Report/Report.h"

namespace cardinal {

struct SourceFile {
  enum Kinds : uint8_t { C, Preprocessed, TextIR, Bitcode };

  Kinds Kind = C;
  std::string Path;
  /// In UTF-8 where the file is in UTF-16.
  std::string Content;
  bool Transcoded = false;

  bool isIR() const { return Kind == TextIR || Kind == Bitcode; }
};

struct Job {
  /// Its DataModel is empty only if no file states one either.
  Options Opts;
  std::chrono::steady_clock::time_point Start;
  std::vector<SourceFile> Sources;
  /// How much of Known.Spec is settled. A certificate may supply the rest.
  enum : uint8_t { Nothing, KindOnly, Whole } SpecGiven = Nothing;
  /// The text of Opts.CertificateToCheck.
  std::string Certificate;
  /// The report as far as it is known before compiling.
  Report Known;

  std::chrono::steady_clock::time_point deadline() const;
  double secondsSoFar() const;
  std::vector<std::string> outputPaths() const;
};

/// Reads the task and property files, which are small, and checks the paths of
/// all others. \p M, if it is not null, takes the place of the inputs.
llvm::Expected<Job> prepareJob(const Options &Opts, const llvm::Module *M);

/// Reads the sources and the certificate, and lists the files in Work.Known.
llvm::Error readContents(Job &Work, const llvm::Module *M);

} // namespace cardinal

#endif
