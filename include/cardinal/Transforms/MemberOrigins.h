// Follows pointers back to the member array that they were taken from, through
// variables, parameters and loops, but not through memory:
//
//   for (char *p = user.name; p < end; p++)   // each `*p` is in `user.name`

#ifndef CARDINAL_TRANSFORMS_MEMBERORIGINS_H
#define CARDINAL_TRANSFORMS_MEMBERORIGINS_H

#include "cardinal/IR/Code.h"

namespace cardinal::frontend {

/// Sets Node::Member for each Access whose pointer has one such origin.
void findMemberOrigins(Code &C);

/// Whether \p Access, of a constant size, leaves a member array from which its
/// pointer is a constant distance away.
bool leavesMember(const Node &Access);

} // namespace cardinal::frontend

#endif
