#import "parts.typ": *
#import "sources.typ": source

= How the verdicts are formed <criteria>

A claim is _confirmed_ if all the checks that decide it hold. The claims on the work, the two orders
and stability are made for all cases, so one check that fails leaves them _not confirmed_. The others sum
up measurements, and are _confirmed in part_ if some checks hold. The file `claims.csv` has every check with its measured values, and
`verdicts.csv` says which decide each claim. The criteria are ours:

- A slope may miss 1 by #the.limit_time_order, or by #the.limit_full_equation_order on the full
  equation, and may miss 2 by #the.limit_space_order. The orders of the schemes are judged on
  examples that can show them. The printed examples are a claim of their own.
- A saving may miss 2/7 or 4/7 by #the.limit_saving, in the solves alone and in the whole step.
- A run is unstable if its energy ends more than #the.limit_energy_growth above its start. With exchange
  alone no wave may grow, for $alpha$ up to 1.
- Loops agree if they reverse within #the.limit_loop_switch_difference of each other, and differ by
  at most #the.limit_loop_mean_difference in $m_x$ on average. Profiles agree if their energies lie
  within #the.limit_profile_energy, and their overlap is at least #the.limit_profile_overlap.
- The middle of the field step that holds a switch must lie within #the.limit_switch_field of 9~mT.
  This is asked of each change of sign of $m_x$, and of the S state's vanishing field at the least
  tilt and on the finest grid. That field has _settled_ if the two finest grids put it within
  #the.limit_settled_field of each other.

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

== The amplification matrices <derivation>

On a wave the heat solve is a factor $1 - sigma$. Let $bold(u)$ be the wave's part of $bold(m)^n$, and
$bold(v)$ that of $bold(m)^*$. Write $Q = bold(m) bold(m)^top$ and $P = I - Q$, and $J$ for the cross product
with $bold(m)$. Linearised, row $i$ of a sweep reads $v_i = u_i + (K bold(w))_i$, where $bold(w)$ has
$bold(v)$ in the rows above $i$, and $bold(u)$ in the others. Split $K = L + U$, with $L$ strictly lower
triangular. Then $bold(v) = (I - L)^(-1) (I + U) bold(u)$, and the projection applies $P$:
$ &"GSPM:" quad & K &= sigma J, & G &= P (I - L)^(-1) (I + U) P slash (1 + alpha xi), \
  &"Scheme A:" quad & K &= sigma (J - alpha P) - 2 alpha Q, quad & G &= P (I - L)^(-1) (I + U) P, \
  &"Scheme B:" quad & K &= sigma (J - alpha P), & G &= (I - L)^(-1) ((I + U) P - U Q slash xi). $
In Scheme B, $G$ acts on the $bold(v)$ of the step before, whose part along $bold(m)$ lives on in
$bold(g)$ and gives the last term. Without that term it is the consistent Scheme A. Our shift of
$bold(g)$ turns the term's factor $-1 slash xi$ into $1 - alpha slash sigma$.

- *GSPM.* Before the heat flow, the determinant across $bold(m)$ is 1, and the trace is
  $2 - sigma^2 + m_x m_y m_z sigma^3$. That lies between 0 and 2, so both eigenvalues have the size 1.
- *A and B, with $bold(m)$ along an axis.* The eigenvalues solve $lambda^2 - (2 - 2 alpha sigma - sigma^2) lambda + (1 - alpha sigma)^2 = 0$.
  A root passes $-1$ where $sigma (1 + alpha) = 2$, so for $alpha > 1$ a long step is unstable.
- *A, with $bold(m)$ along $(1, -1, 1)$.* At long steps a root passes $-1$ where
  $ 11 alpha^3 + (9 + 5 sqrt(3)) alpha^2 - (105 + 12 sqrt(3)) alpha + 81 - 3 sqrt(3) = 0, $
  which is at
  $alpha = 0.70$. The worst direction lies near this one, and gives the #the.most_alpha_a of @stability.
- *B, with $m_y = 0$ and no damping.* With $kappa = m_x^2 m_z^2 sigma (1 - sigma)$, the roots solve
  $ lambda (lambda^2 - (2 - sigma^2) lambda + 1) = kappa (lambda - 1)^2. $
  Two lie on the unit circle at $kappa = 0$,
  and move out by $kappa sigma^2 slash 2$. Damping takes off $alpha sigma$, which gives @growth-of-b. Its
  bound of $1 slash 54$ is the first order in $kappa$ and $alpha$; the whole matrix gives #the.least_alpha_b.

We searched $alpha$ from #the.wave_alphas, and $xi$ from #the.wave_xs. Another fixed order of Scheme B's
sweep only moves the unstable directions, and is no repair.

The stray field adds $-Delta t thin N bold(w)$ inside each solve, with the tensor $N$ of the wave, and
with the components that are newest at that moment. There we linearise the code of each scheme, for
$bold(m)$ in the plane of an endless film as thick as the magnet. An eighth solve, which renews
$g_1^*$ before the last row, removes this growth from GSPM, and so confirms its cause.

== The runs behind the stability

@image-standing shows the small film in its two poses. GSPM 2001 gains energy in both, which bears out
the paper's remark on it. @image-stability has each run of the map, and its line is the longest stable
step of the classical Runge-Kutta method. The stabilised Scheme B gains energy in
#the.gains_b_repaired damped runs, and Scheme B in #the.gains_b.

@table-predictions sets the map beside the analysis. That takes the worst direction of $bold(m)$, which
a run need not have, and a slow wave need not outgrow the energy that the start gives up. So it allows
more gains than occur. It knows no edges, and no state out of the plane under the stray field.
#if facts.gains_missed != "0" [It misses #the.missed_runs.]
#if facts.film_grows_under != "none" [
  Even at the cells, the step and the weaker damping of the paper's film it finds a growing wave under
  #the.film_grows_under, at up to #the.film_growth a step. The film's runs show no gain from it.
]

#picture("standing")
#listing("predictions")
#picture("stability", place: auto)

== The film <sweeps>

@table-switch_fields gives two readings of the switch for each sweep: the first large jump in $m_x$,
and the change of its sign.
#if facts.early_jumps != "none" [
  On #the.early_jumps the first comes early, and its check fails. Within one of our wider steps the
  film there leaves the symmetric state, and does not reverse.
]

@image-switching and @table-bisection show how the S state vanishes. Each trial is minimised to a
torque of #the.torque~A/m, and has reversed once mean $m_x$ is below #the.switched_below. At a fold the
square of the least curvature falls in a straight line, and where a symmetry breaks the curvature itself
does. We extend that line through the last two stable states, of which the last lies within
#the.switch_resolution of its zero. Just beyond it, a push along the soft mode must reverse the film.
Without the curvature a minimiser can rest on a saddle there, for as long as round-off lets it.
The search for the least curvature starts from the last field's modes, and may follow a higher one for a
while. Marks off their line in @image-switching\(a) can come from that; the trial that reverses still bounds the end.
#if facts.largest_tilt != facts.slight_tilt [A tilt of #the.largest_tilt, far more than the loop's, moves
the switch to #the.largest_tilt_switch.]
@table-final_states compares the final states of the profile runs, and @image-profile_energies shows
the way there.

#listing(
  "switch_fields", without: ("cells", "fields not converged"),
  arrange: rows => rows.filter(row => not row.first().starts-with("coarse")),
)
#picture("switching")
#listing("bisection")
#listing("final_states")
#picture("profile_energies")

== When the schemes pay

@image-work_precision and @table-best_choice set error against cost on standard problem 4, in cells
of #the.work_cells, on one thread. The error is the largest difference in mean $bold(m)$ from a
tight run of RK45 on the same grid. Beside RK45 stands _multirate_, our solver's default, which
extrapolates the stray field over a step while the local terms take
substeps#source("lepadatu").

The paper's schemes are of first order at best: a tenth of the error costs ten times the steps. The least
errors that they reach here are #the.least_fixed_step_errors. Their step is free of the cell size,
while an explicit step shrinks with its square. So they gain most where the cells are much finer
than the exchange length, and a rough path will do.

#picture("work_precision")
#listing("best_choice", words: (2, 4))
