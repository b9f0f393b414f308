#import "parts.typ": *

= The film

The film has #the.film_grid cells of #the.film_cell, and the step is #the.dt.

== Hysteresis <hysteresis>

A uniform start in a field exactly along $x$ is mirror symmetric, and the equation keeps that
symmetry. The film therefore stays in a symmetric state after that has become a saddle of the
energy, until round-off has grown enough to break it. When that happens depends on the precision and
on the steps taken before, so it is a property of the run as much as of the film.
#if the.is_tilted [
  A tilt of the field by #the.tilt breaks the symmetry on purpose. It leads to the stable _S state_,
  in which $bold(m)$ turns the same way at both ends of the film.
]

#picture("figure4_loop", place: top)

@image-figure4_loop\(a) shows the loops at $alpha$~=~#the.alpha. Each has #the.fields fields, in steps
of #the.inner_step around the switch and wider ones elsewhere.
#if facts.unsettled == "0" [Every field ran until it met the stop rule, which took up to
#the.most_steps steps.] else [In #the.unsettled fields a run met its limit of steps before it came
to rest.]
The paper does not define its switching field; we take the step in which mean $m_x$ changes sign. On
both branches of all three schemes it does so #the.loop_switch. Averaged over the fields, two loops
differ by at most #the.loop_difference in $m_x$.
#if the.loops_part [
  At single fields they differ by up to #the.largest_loop_gap: near the saddle the stop rule can be
  met before so slight a tilt has acted, and the schemes leave it at different fields.
]

@image-figure4_loop\(b) shows the falling branch of #the.printed_scheme with no tilt, in
#the.printed_precision precision.
#if the.printed_is_higher [
  In zero field it is still on the saddle: $m_x$ is #the.printed_remanence where the S state has
  #the.tilted_remanence, and the energy is #the.printed_excess higher.
]
Here $m_x$ changes sign #the.printed_switch\; another CPU may shift that.

To locate the switch with neither a scheme nor round-off in play, we follow the S state into the
opposing field with an energy minimiser, and compute the least curvature of its energy. The state
vanishes where that falls to 0 (@image-switching). On the paper's
grid it does so at #the.vanishes with #if facts.least_tilt == "0°" [no tilt] else [a tilt of #the.least_tilt],
and just beyond that field the film reverses (@table-bisection).
#if the.tilt_is_harmless [
  Tilts up to #the.slight_tilt give #the.slight_switch, so the answer is the film's and not the tilt's.
]
Cells of #the.switch_cells give #the.switch_over_cells (@table-switch_grids). With other constants the
finest grid gives #the.other_switches.
#if the.halved_is_shaky [
  Halving $A$ shortens the exchange length from #the.exchange_length to #the.halved_length. Much wider cells then pin
  the walls, and their switch is the grid's and not the film's.
]

#listing("switch_grids")

== Profiles

From a start in three stripes, the film runs for #the.profile_duration in no field, at
$alpha$~=~#the.profile_alphas. Figures @image-figure5_profiles_gspm[] to @image-figure7_profiles_b[]
show where it ends. The final energy is #the.final_energies, or #the.final_share of the first.
#if the.one_final_state [
  All #the.profile_runs runs end in the same state#if not the.has_vortices [, which has no vortex].
]
The overlap of two final states, the mean of $bold(m) dot bold(m)'$ over the centre slice, is at
least #the.least_overlap for any pair (@table-final_states).
#if the.one_final_state [
  The error of Scheme A does not show here, since it changes only the path.
]

#picture("figure5_profiles_gspm", place: top)
#picture("figure6_profiles_a", place: top)
#picture("figure7_profiles_b", place: top)
