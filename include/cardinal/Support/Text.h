// Users' text: its words, its digest, and forms of it that are safe in each
// kind of output.

#ifndef CARDINAL_SUPPORT_TEXT_H
#define CARDINAL_SUPPORT_TEXT_H

#include "llvm/ADT/StringRef.h"

#include <string>

namespace cardinal {

/// Whether gcc and clang take \p C in an identifier, or as part of a letter.
bool isNameCharacter(char C);
/// The identifier or number that \p Text starts with.
inline llvm::StringRef leadingWord(llvm::StringRef Text) {
  return Text.take_while(isNameCharacter);
}
bool isIdentifier(llvm::StringRef Text);

/// Valid UTF-8. Bytes that are not part of it are taken for Latin-1.
std::string asUtf8(llvm::StringRef Text);
/// Valid UTF-8 with a space for each tab or line end, and `?` for any other
/// control character.
std::string oneLine(llvm::StringRef Text);
/// One line of printable ASCII, with `%XX` for `%` and for all other bytes.
std::string percentEncoded(llvm::StringRef Text,
                           llvm::StringRef AlsoEncode = "");
/// Inverts percentEncoded.
std::string percentDecoded(llvm::StringRef Text);
/// For the content of an element or an attribute, in XML or HTML.
std::string markupText(llvm::StringRef Text);
/// One line in double quotes, as YAML and Graphviz read it.
std::string inQuotes(llvm::StringRef Text);
/// One word of a POSIX shell's command.
std::string shellWord(llvm::StringRef Text);

/// The number of characters in \p Text.
size_t characterCount(llvm::StringRef Text);

/// The part of \p Line around the byte at \p Offset, fit for a terminal, and
/// the number of characters in it that come before that byte.
std::pair<std::string, size_t> excerpt(llvm::StringRef Line, size_t Offset);

/// SHA-256, in lower-case hexadecimal.
std::string textDigest(llvm::StringRef Text);

} // namespace cardinal

#endif
