#import "parts.typ": *
#import "sources.typ": source

= The equation and the schemes

The unit vector $bold(m)$ of the magnetisation follows the Landau-Lifshitz equation, in
dimensionless form
$ partial_t bold(m) = - bold(m) times bold(h) - alpha thin bold(m) times (bold(m) times bold(h)),
  quad bold(h) = epsilon Delta bold(m) + bold(f). $ <equation>
Here $epsilon Delta bold(m)$ is the exchange field, and $bold(f)$ collects the anisotropy, the
applied field and the stray field. The magnet is a box of equal cells with the Neumann condition at
its faces (@image-figure1_grid). The stray field is a convolution with Newell's
tensor#source("newell"), done by FFT.

#picture("figure1_grid")

Exchange is stiff: an explicit step must shrink with the square of the cell size. All the paper's
schemes avoid that by smoothing each component with a heat solve,
$ g_i = (I - Delta t thin epsilon Delta_h)^(-1) (m_i + Delta t f_i) = m_i + Delta t thin h_i + O(Delta t^2), $
and by using $bold(g)$ in place of $Delta t thin bold(h)$. They sweep through the components, each
from the newest values, and at last scale $bold(m)$ back to unit length. They differ in how many
solves that takes.

- *GSPM*#source("gspm") precesses first, and then damps by a heat flow of its own. As in the paper,
  the baseline is the version of 2003#source("updates"), which renews the stray field after each
  component. _GSPM 2001_ does not.
- *Scheme A* damps within the same sweep, and so needs no heat flow. _Scheme A, consistent_ is our
  repair of it (@consistency).
- *Scheme B* also carries $bold(g)$ over from the step before, so each component is solved once.
  _Scheme B, stabilised_ is our repair of it (@stability).

@table-table1_work counts the work of a step in the running code. The paper gives two different
counts of FFTs, one in its text and one in its table. We keep the spectrum of each component of
$bold(m)$, so a solve needs only the changed component transformed in, and one component of the
field transformed out. As FFTs we count the components that go in.

#listing("table1_work", rules: ("components transformed in", "time of a step (ms)"))

= Assumptions and departures <departures>

We had the paper's text and tables, but neither its code nor its pictures. Its seven figures and
five tables keep their numbers here. Our solver is checked against the standard problems in
@validation. Where the paper is silent, or cannot be followed, we chose as follows.

+ *Constants.* The paper names none. We take permalloy, as in a talk of 2019 by its co-author C. Xie
  on a related paper: $M_"s"$~=~#the.Ms~kA/m, $A$~=~#the.A~J/m, $K_"u"$~=~#the.Ku~J/m#super[3] along $x$,
  and a loop between ±#the.largest_field. We add $gamma$~=~#the.gamma~m/(A~s).
+ *A factor of two.* The paper's coefficients of exchange and anisotropy are half of what the usual
  energies give. We use the usual ones, and try the literal reading, with $A$ and $K_"u"$ halved, in
  @hysteresis.
+ *The source term* of the examples has no stated place in the schemes. Schemes A and B get it in
  each row, before that component's solve. GSPM gets it before the heat flow.
+ *The 3D grids.* Most of the printed cell sizes do not divide the height of the box. We take the
  nearest whole number of cells.
+ *The stop rule* of the loop is a relative change of the energy below #the.energy_change in a step.
  One step can meet that before $bold(m)$ has moved, so we ask it of #the.window steps in a row. The
  energy passes through zero, so the divisor is at least #the.energy_floor of
  $mu_0 M_"s"^2 V slash 2$, where $V$ is the volume.
+ *The field of the loop* #if the.is_tilted [is tilted by #the.tilt in the plane. One branch also
  runs with no tilt.] else [lies along $x$, as printed.]
+ *Precision.* #if facts.loop_precision == facts.profile_precision [Loops and profiles run in
  #the.loop_precision precision] else [The loops run in #the.loop_precision precision and the
  profiles in #the.profile_precision], with energies summed in double. Over the first #the.precision_duration of
  the profiles, mean $bold(m)$ differs between single and double by #the.precision_gap.
