#import "parts.typ": *

#pagebreak()
= Method

The unit vector $bold(m)$ follows the Landau-Lifshitz equation, in dimensionless form
$ partial_t bold(m) = - bold(m) times bold(h) - alpha bold(m) times (bold(m) times bold(h)),
  quad bold(h) = epsilon Delta bold(m) + bold(f). $
Here $bold(f)$ collects the anisotropy, the applied field and the stray field. The magnet is a box
of equal cells with free boundaries (@image-figure1_grid). The stray field is a convolution with
Newell's tensor, done by FFT.

#picture("figure1_grid", width: 85%)

Exchange is stiff: an explicit step must shrink with the square of the cell size. All the paper's
schemes avoid that by smoothing a component with a heat solve,
$ g_i = (I - Delta t thin epsilon Delta_h)^(-1) (m_i + Delta t f_i) = m_i + Delta t thin h_i + O(Delta t^2), $
and by using $bold(g)$ in place of $Delta t thin bold(h)$. They update one component after another,
each from the newest values, and at last scale $bold(m)$ back to unit length. They differ in how
many solves that takes.

- *GSPM* precesses first, and then damps by a heat flow of its own. Our baseline is the version of
  2003, which renews the stray field after each component. *GSPM 2001* does not.
- *Scheme A* damps within the same sweep, and so needs no heat flow.
- *Scheme B* also carries $bold(g)$ over from the step before, so each component is solved once.
- *Scheme A, consistent* is our repair of Scheme A, at the same cost (@consistency).

Two explicit methods with error control serve as yardsticks: *RK45*, and *multirate*, which
extrapolates the stray field over a step while the local terms take substeps. The *minimiser* is
L-BFGS, with the heat solver as its preconditioner. All share the same field code.

== What we had to assume

- *Constants.* The paper names none. We take permalloy: $M_s$ = #facts.Ms A/m, $A$ = #facts.A J/m,
  $K_u$ = #facts.Ku J/m³ along $x$, and a loop between ±#facts.largest_field mT, as in a talk of
  2019 by its co-author C. Xie on a related paper. We add $gamma$ = #facts.gamma m/(A s).
- *A factor of two.* The paper's $epsilon$ and $Q$ are half of what the usual energies give. We use
  the usual ones, and try the literal reading in @table-switch_fields.
- *The source term* of the manufactured examples has no stated place in the schemes. Schemes A and
  B get it in each row, before that component's solve. GSPM gets it before the heat flow.
- *The stop rule* of the loop is a relative change of the energy below #facts.energy_change a step.
  One step can meet that before $bold(m)$ has moved, so it must hold for #facts.window steps. The
  energy passes through zero, so the divisor is at least #facts.energy_floor of
  $mu_0 M_s^2 V \/ 2$. A field gets at most #facts.max_steps steps.

The results were computed on: #facts.cpu.
