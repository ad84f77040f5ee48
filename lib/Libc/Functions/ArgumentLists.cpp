// The functions that take a `va_list`. Their format is seldom a literal, so
// what they read and write is not known, and no proof may pass a call of one.

#include "../Family.h"

namespace cardinal::libc {

static constexpr LibraryFunction ArgumentListRows[] = {
    {"vprintf", refuseByName, nullptr},
    {"vfprintf", refuseByName, nullptr},
    {"vdprintf", refuseByName, nullptr},
    {"vsprintf", refuseByName, nullptr},
    {"vsnprintf", refuseByName, nullptr},
    {"vasprintf", refuseByName, nullptr},
    {"vwprintf", refuseByName, nullptr},
    {"vfwprintf", refuseByName, nullptr},
    {"vswprintf", refuseByName, nullptr},
    {"vscanf", refuseByName, nullptr},
    {"vfscanf", refuseByName, nullptr},
    {"vsscanf", refuseByName, nullptr},
    {"vwscanf", refuseByName, nullptr},
    {"vfwscanf", refuseByName, nullptr},
    {"vswscanf", refuseByName, nullptr},
    {"vsyslog", refuseByName, nullptr},
    {"verr", refuseByName, nullptr},
    {"verrx", refuseByName, nullptr},
    {"vwarn", refuseByName, nullptr},
    {"vwarnx", refuseByName, nullptr},
    {"__vprintf_chk", refuseByName, nullptr},
    {"__vfprintf_chk", refuseByName, nullptr},
    {"__vdprintf_chk", refuseByName, nullptr},
    {"__vsprintf_chk", refuseByName, nullptr},
    {"__vsnprintf_chk", refuseByName, nullptr},
    {"__vasprintf_chk", refuseByName, nullptr},
    {"__vswprintf_chk", refuseByName, nullptr}};

Family argumentListFunctions() { return ArgumentListRows; }

} // namespace cardinal::libc
