// The sources of the guess engine's candidate invariants.

#ifndef CARDINAL_LIB_ENGINES_GUESS_CANDIDATES_H
#define CARDINAL_LIB_ENGINES_GUESS_CANDIDATES_H

#include "../Loops/Loop.h"

namespace cardinal {

class Sampler;

using Candidates = std::vector<Fact>;

/// What the open checks require, pushed backwards and generalised at each loop.
/// \p Deep adds the generalisations that are needed less often.
void guessFromGoals(FactBase &Facts, bool Deep, Candidates &Out);
/// Comparisons of the variables of \p L with each other and with nearby terms.
void guessScalarBounds(FactBase &Facts, const Loop &L, Candidates &Out);
/// Bounds on the cells that \p L has written, and that others are unchanged.
void guessCellBounds(FactBase &Facts, const Loop &L, Candidates &Out);
/// What the cells between two cursors of \p L have in common in small runs.
/// \p Live are the variables that are live at its head.
void guessRegions(FactBase &Facts, const Sampler &Runs, const Terms &Live,
                  const Loop &L, Candidates &Out);
/// Polynomial equations and orderings that hold in small runs.
void guessEquations(FactBase &Facts, const Sampler &Runs, const Terms &Live,
                    const Loop &L, Candidates &Out);

/// The guards, checks and new values of all cut points in \p L.
Terms termsOfBody(FactBase &Facts, const Loop &L);

} // namespace cardinal

#endif
