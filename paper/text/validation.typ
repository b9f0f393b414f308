#import "parts.typ": *

= The solver against the standard problems

The verdicts above are worth only as much as the solver. It runs the muMAG problems 2, 3 and 4 and
the resonance problem as rules of the same workflow. The start of problem 4 takes
#facts.start_evaluations evaluations of the stray field, and its first field takes
#facts.problem4_evaluations.

In problem 3 the symmetric flower state is a saddle near the critical edge, and a minimiser twists
it. The published value is for the symmetric state, so we relax that one in time.
@table-standard_values gives both.

#picture("problem4")
#picture("standard_problems")
#listing("standard_values")

These are the checks of our own claims, and of the schemes that the paper does not propose.

#verdicts("gspmag")
