#import "parts.typ": *
#import "sources.typ": source

= How the verdicts are formed <criteria>

A claim is _confirmed_ if all the checks that decide it hold, _not confirmed_ if none does, and
otherwise _confirmed in part_. The file `claims.csv` has every check with its measured values, and
`verdicts.csv` says which decide each claim. The criteria are ours:

- A slope may miss 1 by #the.limit_time_order, or by #the.limit_full_equation_order on the full
  equation, and may miss 2 by #the.limit_space_order. The orders of the schemes are judged on
  examples that can show them. The printed examples are a claim of their own.
- A saving may miss 2/7 or 4/7 by #the.limit_saving, in the solves alone and in the whole step.
- A run is unstable if its energy ends more than #the.limit_energy_growth above its start.
- Loops agree if they reverse within #the.limit_loop_switch_difference of each other, and differ by
  at most #the.limit_loop_mean_difference in $m_x$ on average. Profiles agree if their energies lie
  within #the.limit_profile_energy, and their overlap is at least #the.limit_profile_overlap.
- The middle of the field step that holds a switch must lie within #the.limit_switch_field of 9~mT.
  This is asked of each change of sign of $m_x$, and of the bisection at the least tilt.

A few checks are on record but decide nothing: the FFTs of the paper's table, which its own text
contradicts; the savings on the film and the stability of GSPM 2001, which it does not measure; and the first
jump of $m_x$ by #the.limit_large_jump, which depends on our field steps (@sweeps).
#if facts.early_jumps != "none" [
  We set the last aside after seeing the loops. If it counted, the switch and the agreement of the
  schemes would be confirmed only in part.
]

= Further tests of the schemes

== The corrected examples <corrected>

@image-corrected_accuracy shows the corrected examples, and the damped one of @consistency. The
studies in time build their source from the discrete Laplacian, so that no error in space is left.
@table-refinement follows the 3D example in space from grid to grid; one line through all its grids
has the slope #the.slope_3d_space_corrected. @table-slopes lists all fitted slopes.

#picture("corrected_accuracy")
#listing("refinement")
#listing("slopes")

== The full equation

With anisotropy, applied field and stray field there is no exact solution. @image-convergence
compares each scheme with a tight run of RK45, an explicit Runge-Kutta pair with error control, on
#the.convergence_grid cells. At the smallest step the error of Scheme A is #the.floor_of_a, for
$alpha$~=~#the.convergence_alphas.

#picture("convergence")

== Stability

@image-stability has each run of @stability, and those of the two schemes that the paper does not
propose. Its line is the longest stable step of the classical Runge-Kutta method.

#picture("stability")

== The film <sweeps>

@table-switch_fields gives two readings of the switch for each sweep: the first large jump in $m_x$,
and the change of its sign.
#if facts.early_jumps != "none" [
  On #the.early_jumps the first comes early, and its check fails. Within one of our wider steps the
  film there leaves the symmetric state, and does not reverse.
]
@image-sensitivity shows what the assumed constants do to a whole
branch. It uses a _coarser film_ of #the.coarse_grid cells, which shows what matters, but neither
how much nor in which direction; for the paper's grid see @table-bisection. @table-final_states compares the final states of the profile runs,
and @image-profile_energies shows the way there.

#listing("switch_fields", without: ("cells", "fields not converged"))
#picture("sensitivity")
#listing("final_states")
#picture("profile_energies")

== When the schemes pay

@image-work_precision and @table-best_choice set error against cost on standard problem 4, in cells
of #the.work_cells, on one thread. The error is the largest difference in mean $bold(m)$ from a
tight run of RK45 on the same grid. Beside RK45 stands _multirate_, our solver's default, which
extrapolates the stray field over a step while the local terms take
substeps#source("lepadatu").

The paper's schemes are of first order: a tenth of the error costs ten times the steps. The least
errors that they reach here are #the.least_fixed_step_errors. Their step is free of the cell size,
while an explicit step shrinks with its square. So they gain most where the cells are much finer
than the exchange length, and a rough path will do.

#picture("work_precision")
#listing("best_choice", words: (2, 4))
