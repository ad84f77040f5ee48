// What the tools' command lines share.

#ifndef CARDINAL_SUPPORT_COMMANDLINE_H
#define CARDINAL_SUPPORT_COMMANDLINE_H

namespace cardinal {

/// libLLVM registers hundreds of options, and some have names that we need.
/// Leaves only --help and --version. Call it before declaring any option.
void dropOptionsOfLLVM();

} // namespace cardinal

#endif
