// Source positions as text.

#include "cardinal/Support/SourceLoc.h"

namespace cardinal {

std::string SourceLoc::str() const {
  std::string Text = File.empty() ? "<unknown>" : File;
  if (Line != 0)
    Text += ":" + std::to_string(Line);
  if (Line != 0 && Column != 0)
    Text += ":" + std::to_string(Column);
  return Text;
}

} // namespace cardinal
