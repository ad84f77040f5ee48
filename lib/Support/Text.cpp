// Users' text, made safe for each kind of output.

#include "cardinal/Support/Text.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/SHA256.h"

using llvm::StringRef;

namespace cardinal {

bool isNameCharacter(char C) {
  return llvm::isAlnum(C) || C == '_' || C == '$' || !llvm::isASCII(C);
}

bool isIdentifier(StringRef Text) {
  return !Text.empty() && !llvm::isDigit(Text[0]) && leadingWord(Text) == Text;
}

std::string asUtf8(StringRef Text) {
  std::string Result;
  for (const auto *At = Text.bytes_begin(); At != Text.bytes_end();) {
    if (llvm::isLegalUTF8Sequence(At, Text.bytes_end())) {
      unsigned Length = llvm::getNumBytesForUTF8(*At);
      Result.append(At, At + Length);
      At += Length;
    } else {
      Result += char(0xC0 | (*At >> 6));
      Result += char(0x80 | (*At & 0x3F));
      ++At;
    }
  }
  return Result;
}

/// The length of the control character or non-character that starts the UTF-8
/// \p Text, or 0.
static size_t controlLength(StringRef Text) {
  const auto *Bytes = Text.bytes_begin();
  if (Bytes[0] < 0x20 || Bytes[0] == 0x7F)
    return 1;
  if (Bytes[0] == 0xC2 && Bytes[1] < 0xA0)
    return 2;
  for (StringRef Other : {"\u2028", "\u2029", "\xEF\xBF\xBE", "\xEF\xBF\xBF"})
    if (Text.starts_with(Other))
      return Other.size();
  return 0;
}

std::string oneLine(StringRef Text) {
  std::string Valid = asUtf8(Text), Result;
  for (StringRef Rest = Valid; !Rest.empty();) {
    size_t Control = controlLength(Rest);
    Result += Control == 0 ? Rest[0] : llvm::isSpace(Rest[0]) ? ' ' : '?';
    Rest = Rest.drop_front(std::max<size_t>(Control, 1));
  }
  return Result;
}

std::string percentEncoded(StringRef Text, StringRef AlsoEncode) {
  std::string Result;
  for (char C : Text) {
    if (llvm::isPrint(C) && C != '%' && !AlsoEncode.contains(C))
      Result += C;
    else
      Result += "%" + llvm::toHex(StringRef(&C, 1));
  }
  return Result;
}

std::string percentDecoded(StringRef Text) {
  std::string Result;
  for (size_t I = 0; I < Text.size(); ++I) {
    uint8_t Byte = Text[I];
    if (Byte == '%' && I + 2 < Text.size() &&
        llvm::tryGetHexFromNibbles(Text[I + 1], Text[I + 2], Byte))
      I += 2;
    Result += char(Byte);
  }
  return Result;
}

std::string markupText(StringRef Text) {
  std::string Result;
  for (char C : oneLine(Text)) {
    switch (C) {
    case '&':
      Result += "&amp;";
      break;
    case '<':
      Result += "&lt;";
      break;
    case '>':
      Result += "&gt;";
      break;
    case '"':
      Result += "&quot;";
      break;
    default:
      Result += C;
    }
  }
  return Result;
}

std::string inQuotes(StringRef Text) {
  std::string Result = "\"";
  for (char C : oneLine(Text)) {
    if (C == '"' || C == '\\')
      Result += '\\';
    Result += C;
  }
  return Result + '"';
}

std::string shellWord(StringRef Text) {
  auto IsPlain = [](char C) {
    return llvm::isAlnum(C) || StringRef("_-+=/.,:@").contains(C);
  };
  if (!Text.empty() && llvm::all_of(Text, IsPlain))
    return Text.str();
  std::string Result = "'";
  for (char C : oneLine(Text))
    Result += C == '\'' ? "'\\''" : std::string(1, C);
  return Result + "'";
}

static bool continuesCharacter(char Byte) { return (Byte & 0xC0) == 0x80; }

size_t characterCount(StringRef Text) {
  std::string Valid = asUtf8(Text);
  return Valid.size() - llvm::count_if(Valid, continuesCharacter);
}

std::pair<std::string, size_t> excerpt(StringRef Line, size_t Offset) {
  constexpr size_t Reach = 100;
  StringRef Before = Line.take_front(Offset), After = Line.substr(Offset);
  std::string Left = oneLine(Before), Right = oneLine(After);
  if (Left.size() > Reach)
    Left =
        "..." +
        StringRef(Left).take_back(Reach).drop_while(continuesCharacter).str();
  if (Right.size() > Reach) {
    size_t End = Reach;
    while (continuesCharacter(Right[End]))
      --End;
    Right = Right.substr(0, End) + "...";
  }
  return {StringRef(Left + Right).rtrim().str(), characterCount(Left)};
}

std::string textDigest(StringRef Text) {
  return llvm::toHex(llvm::SHA256::hash(llvm::arrayRefFromStringRef(Text)),
                     /*LowerCase=*/true);
}

} // namespace cardinal
