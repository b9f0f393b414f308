#import "parts.typ": *

= Accuracy and cost

The paper's two examples keep only the exchange in @equation, and add the source term that makes
$ bold(m)_e = (cos theta sin t, thick sin theta sin t, thick cos t),
  quad theta = product_s s^2 (1 - s)^2, $
an exact solution, where $s$ runs over the coordinates. We run each example as printed, and again
in a corrected form that isolates the error under test (@corrected).

== The example in one dimension

On the unit interval, with $alpha$~=~#the.alpha_1d_time_printed up to the time
$T$~=~#the.T_1d_time_printed, the slope in space is #the.slope_1d_space_printed
(@image-figure2_accuracy_1d). The slopes in time are #the.slopes_1d_time_printed for GSPM, A and B.
#if fails("order_1d_time_printed") [
  The shortfall lies in the test: the errors, #the.error_1d_time_printed, include a part from the
  grid that no smaller step removes.
]
A source term built from the discrete Laplacian takes the grid's error away, and the slope is then
#the.slope_1d_time_corrected.

== The example in three dimensions

The printed box is $[0, 2] times [0, 1] times [0, 0.2]$. There $theta$ is not flat at the far faces
in $x$ and $z$, so the exact solution breaks the boundary condition that the schemes impose. The
slopes are #the.slope_3d_time_printed in time and #the.slope_3d_space_printed in space
(@image-figure3_accuracy_3d).
#if fails("order_3d_time_printed") or fails("order_3d_space_printed") [
  The errors, #the.error_3d_time_printed as $Delta t$ varies, measure that mismatch and not the
  schemes.
]

Our corrected example takes the unit cube, where the boundary condition holds, and scales $theta$
up so that the errors lie far above round-off. Its slope in time is #the.slope_3d_time_corrected. In
space we refine it from #the.cube_cells cells along an edge#if the.cube_extrapolated [, with the
error in time extrapolated away]. From each grid to the next, the slopes of Scheme B are
#the.neighbour_slopes (@table-refinement).

== Savings in time

Tables @table-table2_cpu_1d_time[] to @table-table5_cpu_3d_space[] give the CPU times. A
ratio is the share of GSPM's time that a scheme saves. All schemes run the
same compiled heat solver, on one thread of an #the.timed_cpu. They take turns in #the.rounds rounds. A
time is the median over the rounds, a ratio is formed within a round, and its spread is half the
distance between the quartiles. Compilation and the source term are left out.

The savings of 2/7 and 4/7, or 29% and 57%, count solves. In the solves alone we measure
#the.saving_solves_a for Scheme A and #the.saving_solves_b for Scheme B. Of a whole step they save
#the.saving_step_a and #the.saving_step_b. The two differ because solves take #the.share_of_solves
of a step of GSPM here; the rest is the sweep and the projection, which the new schemes do not make
cheaper. That share depends on the code and the CPU, and a slower heat solver would bring the whole
step closer to the count. On the film, where the stray field enters too, the savings are
#the.saving_film (@table-table1_work).

#picture("figure2_accuracy_1d", place: top)
#cpu-times("table2_cpu_1d_time")
#cpu-times("table3_cpu_1d_space")
#picture("figure3_accuracy_3d", place: top)
#cpu-times("table4_cpu_3d_time")
#cpu-times("table5_cpu_3d_space")
#place.flush()

== Scheme A as printed solves another equation <consistency>

Write $d_i = m_i^* - m_i$ for the change in a sweep, which is of order $Delta t$. Scheme A damps
component $i$ by $alpha (g_i - (bold(m) dot bold(g)) m_i)$, with the newest values in the product.
In the first row $bold(m) dot bold(g) = 1 + Delta t thin bold(m) dot bold(h)$ to first order, which
gives the right term, $alpha Delta t (h_1 - (bold(m) dot bold(h)) m_1)$. In the second row both
$m_1$ and $g_1$ have moved by $d_1$, so
$ bold(m) dot bold(g) = 1 + 2 m_1 d_1 + Delta t thin bold(m) dot bold(h) + O(Delta t^2). $
The third row gains $2 m_2 d_2$ in the same way. A step thus carries the extra term
$ bold(e) = -2 alpha thin (0, quad m_2 m_1 d_1, quad m_3 (m_1 d_1 + m_2 d_2)). $
It is of order $alpha Delta t$, like the damping itself. It is not parallel to $bold(m)$, so the
projection keeps it. Over a fixed time it adds up to an error of order $alpha$, however small the
step. It vanishes at rest, so it changes the path, and not the states in which a path can end.
Scheme B multiplies $g_i$ by $|bold(m)|^2$, again with the newest values. That factor is
$1 + 2 m_1 d_1$ in the second row, and cancels $bold(e)$. The same factor repairs Scheme A.

The paper's examples cannot show this: one has almost no damping, and the other ends almost at once.
In the 1D example with $alpha$~=~#the.alpha_1d_time_damped and $T$~=~#the.T_1d_time_damped, the error of
Scheme A is #the.damped_error_a at all steps, while that of Scheme B falls to #the.damped_error_b. On
the full equation, at $alpha$~=~#the.convergence_alphas, the slopes of Scheme A are
#the.full_slopes_a (@image-convergence). Those of GSPM and Scheme B are
#the.full_slopes_others#if the.has_repair [, and those of the repaired scheme
#the.full_slopes_repaired].
