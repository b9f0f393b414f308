#import "parts.typ": *

= Accuracy

Each manufactured example runs twice: as printed (@image-figure2_accuracy_1d,
@image-figure3_accuracy_3d), and in a form that isolates the error under test
(@image-corrected_accuracy). @table-slopes lists all slopes.

#if fails("order_1d_time_printed") [
  *In one dimension* the printed test in time gives the slopes #measured("order_1d_time_printed").
  That is a fault of the test. The errors, #facts.error_1d_time_printed, include a part from the
  grid that no smaller step removes. A source term built from the discrete Laplacian takes that
  part away, and leaves #measured("order_1d_time_corrected").
]

#if fails("order_3d_time_printed") or fails("order_3d_space_printed") [
  *In three dimensions* the printed solution is not flat at the far faces in $x$ and $z$, so it
  breaks the boundary condition that the schemes impose. The errors, #facts.error_3d_time_printed
  as $Delta t$ varies and #facts.error_3d_space_printed as $Delta x$ varies, measure that mismatch.
  Also, most of the printed cell sizes do not divide the box's height; we take the nearest whole
  number of cells. The corrected test uses the unit cube, and a phase large enough to lift the
  errors far above round-off. Its slopes are #measured("order_3d_time_corrected") in time, and
  #measured("order_3d_space_corrected") in space.
]

#if fails("order_3d_space_corrected") [
  The latter miss our criterion, but are no evidence against the second order. They measure the
  largest error, which on the finer grids lies in the cells at the faces. There the ghost cells leave a
  local error of first order, and the run is too short to spread it over many cells. The root mean
  square of the same errors has the slopes #facts.rms_slopes_3d.
]

#picture("figure2_accuracy_1d", width: 92%)
#picture("figure3_accuracy_3d", width: 92%)
#picture("corrected_accuracy")
#listing("slopes")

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
@image-convergence compares each scheme with RK45 on the full equation, on #facts.convergence_grid
cells. The slopes of Scheme A are #measured("full_equation_a"), and at the smallest step its error
is #facts.floor_of_a. With the repair the slopes are #measured("full_equation_a-consistent").

#picture("convergence")
