// Enough of C's lexical rules to find where statements and calls begin and end.

#include "Tokens.h"

#include "cardinal/Support/Text.h"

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

SourceLoc Tokens::characterPlace(size_t At, const SourceLoc &Near) {
  SourceLoc Loc = place(At, Near);
  Loc.Column = Files.characterColumn(Loc);
  return Loc;
}

std::optional<size_t> Tokens::closingParenthesis(size_t At) const {
  for (unsigned Depth = 0; At < All.size(); ++At) {
    Depth += All[At].Text == "(";
    if (All[At].Text == ")" && Depth > 0 && --Depth == 0)
      return At;
  }
  return std::nullopt;
}

/// The match of the `)` or `}` at \p At; that itself if there is none.
size_t Tokens::openingBracket(size_t At) const {
  StringRef Opening = All[At].Text == ")" ? "(" : "{";
  unsigned Depth = 0;
  for (size_t Before = At + 1; Before-- > 0;) {
    Depth += All[Before].Text == All[At].Text;
    if (All[Before].Text == Opening && --Depth == 0)
      return Before;
  }
  return At;
}

/// Whether the `{` at \p At opens a list of values, and not a block.
bool Tokens::opensInitialiser(size_t At) const {
  while (At > 0 && All[At - 1].Text == "{")
    --At;
  if (At == 0 || All[At - 1].Text != ")")
    return At > 0 && (All[At - 1].Text == "=" || All[At - 1].Text == ",");
  // The type of a compound literal follows an operator, and no name.
  size_t Type = openingBracket(At - 1);
  return Type > 0 &&
         (All[Type - 1].Text == "return" ||
          (!isIdentifier(All[Type - 1].Text) && All[Type - 1].Text != ")"));
}

/// Two names in a row start a declaration, and so does `name *name =`.
bool Tokens::startsDeclaration(size_t At) const {
  if (!isIdentifier(All[At].Text) ||
      llvm::is_contained<StringRef>({"return", "goto", "sizeof"}, All[At].Text))
    return false;
  if (llvm::is_contained<StringRef>({"char", "short", "int", "long", "float",
                                     "double", "void", "unsigned", "signed"},
                                    All[At].Text))
    return true;
  size_t Next = At + 1;
  while (Next < All.size() && All[Next].Text == "*")
    ++Next;
  return Next + 1 < All.size() && isIdentifier(All[Next].Text) &&
         (Next == At + 1 || All[Next + 1].Text == "=" ||
          All[Next + 1].Text == "[" || All[Next + 1].Text == ",");
}

/// The start of the initialiser that has \p At, or that belongs to the variable
/// which \p At names; otherwise \p Declaration.
size_t Tokens::initialiserAround(size_t Declaration, size_t At) const {
  size_t Found = Declaration;
  int Depth = 0;
  for (size_t Next = Declaration; Next + 1 < All.size(); ++Next) {
    StringRef Word = All[Next].Text;
    Depth += Word == "(" || Word == "[" || Word == "{";
    Depth -= Word == ")" || Word == "]" || Word == "}";
    if (Depth < 0 || Word == ";" || (Depth == 0 && Word == "," && Next > At))
      break;
    if (Depth == 0 && Word == ",")
      Found = Declaration;
    else if (Depth == 0 && Word == "=" && Found == Declaration)
      Found = Next + 1;
  }
  // In a list, each value is a full expression of its own.
  if (All[Found].Text != "{")
    return Found;
  Depth = 0;
  for (size_t Next = Found; Next < At || All[Next].Text == "{"; ++Next) {
    StringRef Word = All[Next].Text;
    Depth += Word == "(" || Word == "[";
    Depth -= Word == ")" || Word == "]";
    bool IsDesignation =
        Word == "=" && (All[Found].Text == "." || All[Found].Text == "[");
    if (Next + 1 == All.size())
      break;
    if (Depth == 0 && (Word == "{" || Word == "," || IsDesignation))
      Found = Next + 1;
  }
  return Found;
}

bool Tokens::opensCondition(size_t At) const {
  return At > 0 && llvm::is_contained<StringRef>(
                       {"if", "for", "while", "switch"}, All[At - 1].Text);
}

size_t Tokens::statementStart(size_t At) const {
  // A colon that no `?` claims ends a label.
  std::vector<size_t> Colons;
  const size_t Given = At;
  while (At > 0 && All[At - 1].File == All[At].File) {
    StringRef Word = All[At - 1].Text;
    size_t Before =
        Word == ")" || Word == "}" ? openingBracket(At - 1) : At - 1;
    bool IsBlock = All[Before].Text == "{" && !opensInitialiser(Before);
    if (IsBlock || llvm::is_contained<StringRef>({";", "else", "do"}, Word) ||
        opensCondition(Before))
      break;
    if (Word == ":")
      Colons.push_back(Before);
    else if (Word == "?" && !Colons.empty())
      Colons.pop_back();
    At = Before;
  }
  if (!Colons.empty())
    At = Colons.front() + 1;
  return startsDeclaration(At) ? initialiserAround(At, Given) : At;
}

} // namespace cardinal
