// Enough of C's lexical rules to find where statements and calls begin and end.

#include "Tokens.h"

#include "Escape.h"

#include "llvm/ADT/STLExtras.h"

using llvm::StringRef;

namespace cardinal {

/// The length of the word, literal or other character at \p Text.
static size_t tokenLength(StringRef Text) {
  if (Text[0] != '"' && Text[0] != '\'')
    return std::max<size_t>(leadingWord(Text).size(), 1);
  size_t End = 1;
  while (End < Text.size() && Text[End] != Text[0])
    End += Text[End] == '\\' ? 2 : 1;
  return std::min(End + 1, Text.size());
}

/// The tokens of \p Line. \p InComment is the state between lines.
static std::vector<StringRef> tokensOfLine(StringRef Line, bool &InComment) {
  std::vector<StringRef> Words;
  while (!(Line = Line.ltrim()).empty()) {
    if (InComment) {
      InComment = !Line.contains("*/");
      Line = Line.split("*/").second;
    } else if (Line.consume_front("/*")) {
      InComment = true;
    } else if (Line.starts_with("//")) {
      break;
    } else {
      Words.push_back(Line.take_front(tokenLength(Line)));
      Line = Line.drop_front(Words.back().size());
    }
  }
  return Words;
}

/// `#line 7 "a.c"` and `# 7 "a.c"` say what the next line is.
static void followMarker(llvm::ArrayRef<StringRef> Words, std::string &File,
                         unsigned &Line) {
  Words = Words.drop_front(Words.size() > 1 && Words[1] == "line" ? 2 : 1);
  unsigned Next = 0;
  if (Words.empty() || Words[0].getAsInteger(10, Next))
    return;
  Line = Next - 1;
  if (Words.size() > 1 && Words[1].starts_with("\""))
    File = Words[1].trim('"').str();
}

void Tokens::read(const std::string &Path) {
  auto [File, IsNew] = Paths.insert(Path);
  if (!IsNew)
    return;
  PresumedLine Presumed{Path, 0};
  unsigned Number = 0;
  bool InComment = false, InDirective = false;
  for (StringRef Line : Files.lines(Path)) {
    ++Number;
    ++Presumed.second;
    std::vector<StringRef> Words = tokensOfLine(Line, InComment);
    bool StartsDirective = !InDirective && !Words.empty() && Words[0] == "#";
    if (StartsDirective)
      followMarker(Words, Presumed.first, Presumed.second);
    if (StartsDirective || InDirective) {
      InDirective = Line.ends_with("\\");
      continue;
    }
    if (!Words.empty())
      LineStarts.emplace(Presumed, All.size());
    for (StringRef Word : Words)
      All.push_back(
          {Word, &*File, Number, unsigned(Word.data() - Line.data()) + 1});
  }
}

Tokens::Tokens(const Report &R) : Files(R) {
  for (const InputFile &File : R.Files) {
    HasIR |= File.Text.empty();
    if (!File.Text.empty())
      read(File.Path);
  }
}

std::optional<size_t> Tokens::find(const SourceLoc &Loc) {
  if (HasIR)
    read(Loc.File);
  // A preprocessor may spread one line over several.
  for (const auto &[Line, First] :
       llvm::make_range(LineStarts.equal_range({Loc.File, Loc.Line})))
    for (size_t At = First; At < All.size() && All[At].Line == All[First].Line;
         ++At)
      if (All[At].Column == Loc.Column)
        return At;
  return std::nullopt;
}

SourceLoc Tokens::place(size_t At, const SourceLoc &Near) const {
  return {*All[At].File, All[At].Line, All[At].Column, Near.Function};
}

std::optional<size_t> Tokens::closingParenthesis(size_t At) const {
  for (unsigned Depth = 0; At < All.size(); ++At) {
    Depth += All[At].Text == "(";
    if (All[At].Text == ")" && Depth > 0 && --Depth == 0)
      return At;
  }
  return std::nullopt;
}

/// \p At itself if there is none.
size_t Tokens::openingParenthesis(size_t At) const {
  unsigned Depth = 0;
  for (size_t Before = At + 1; Before-- > 0;) {
    Depth += All[Before].Text == ")";
    if (All[Before].Text == "(" && --Depth == 0)
      return Before;
  }
  return At;
}

bool Tokens::opensCondition(size_t At) const {
  return At > 0 && llvm::is_contained<StringRef>(
                       {"if", "for", "while", "switch"}, All[At - 1].Text);
}

size_t Tokens::statementStart(size_t At) const {
  // A colon that no `?` claims ends a label.
  std::vector<size_t> Colons;
  while (At > 0 && All[At - 1].File == All[At].File) {
    StringRef Word = All[At - 1].Text;
    size_t Before = Word == ")" ? openingParenthesis(At - 1) : At - 1;
    if (llvm::is_contained<StringRef>({";", "{", "}", "else", "do"}, Word) ||
        opensCondition(Before))
      break;
    if (Word == ":")
      Colons.push_back(Before);
    else if (Word == "?" && !Colons.empty())
      Colons.pop_back();
    At = Before;
  }
  return Colons.empty() ? At : Colons.front() + 1;
}

} // namespace cardinal
