// The former place of the hint parser, for programs that include it from here.

#ifndef CARDINAL_REPORT_HINTS_H
#define CARDINAL_REPORT_HINTS_H

#include "cardinal/Hints/Hints.h"

#endif
