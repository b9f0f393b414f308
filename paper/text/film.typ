#import "parts.typ": *

= The film

The film has #facts.film_grid cells of #facts.film_cell nm, and the step is #facts.dt ps. The schemes'
loops run in #facts.loop_precision precision, and the profiles in #facts.profile_precision, with
energies summed in double. Over the first #facts.precision_duration ns of the profile runs, mean
$bold(m)$ differs between the two precisions by at most this much: #measured("precision").

== Hysteresis

A loop has #facts.fields fields, in steps of #facts.inner_step mT within ±#facts.inner_field mT and
wider ones outside, at $alpha$ = #facts.alpha. The steps taken, or for the minimiser the field
evaluations, are: #facts.loop_steps. So many fields reached their limit before they came to rest:
#facts.capped. The minimiser stops at a torque of #facts.torque A/m.

#picture("figure4_loop")

The paper does not define its switch field. @table-switch_fields gives two readings: the first
large jump in $m_x$, and the change of its sign. A sweep only tells between which two fields either
happens, and the verdicts use the middle of that step. In mT, the first jumps are at
#measured("switch_field_jump"). The sign changes at #measured("switch_field_sign").

*The printed loop runs along a saddle.* A uniform start in a field exactly along $x$ is mirror
symmetric, and the equation keeps that symmetry. The film therefore stays in a symmetric state
after that has stopped being a minimum, until round-off has grown enough to break it. The field at
which that happens depends on the size of the round-off and on how long each relaxation lasts. So
it is a property of the run as much as of the film, and another CPU may shift it. A trace of the
broken symmetry survives the largest field, so on the way back the film leaves the saddle early, and
the rising branch is no mirror image of the falling one. The minimiser leaves a saddle at once, on
both branches. @table-switch_fields shows this in the energy and in $m_x$ at zero field.

@image-sensitivity changes one thing at a time. It uses a *coarser film* of #facts.coarse_grid
cells, which shows what matters but not by how much it does on the paper's grid. Two of the changes
test our own settings. One is the precision, which decides when a saddle gives way, and is why the
loops are not run in single. The other is the limit on the steps: a field that meets it hands an
unfinished state to the next, and so can delay the change of sign.

#listing("switch_fields")
#picture("sensitivity")

== Profiles

From a striped start the film runs for #facts.profile_duration ns in no field. With weak damping
small differences grow, so the schemes cannot be expected to agree cell by cell.
@table-final_states compares them by energy, by overlap and by their vortices, and
@image-profile_energies shows the way there.

#listing("final_states")
#picture("profile_energies")
#picture("figure5_profiles_gspm", width: 78%)
#picture("figure6_profiles_a", width: 78%)
#picture("figure7_profiles_b", width: 78%)
