#import "parts.typ": *
#import "sources.typ": source

#let count(word) = verdicts.filter(row => row.verdict == word).len()
#let spelt(n) = ("none", "one", "two", "three", "four", "five", "six", "seven", "eight").at(
  n, default: str(n),
)
#let colours = (
  "confirmed": rgb("#006B4E"), "confirmed in part": rgb("#8A5A00"), "not confirmed": rgb("#B00020"),
)

#pad(x: 0.9cm, bottom: 0.5em, text(size: 10pt)[
  *Abstract.* Li, Xie, Du, Chen and Wang#source("paper") propose two cheaper forms, Schemes A and B,
  of the Gauss-Seidel projection method (GSPM) for the dynamics of a magnet. We wrote all three anew
  from the paper's equations, repeated each of its experiments, and added harder tests. Of its
  #spelt(verdicts.len()) claims we confirm #spelt(count("confirmed")) in full and
  #spelt(count("confirmed in part")) in part#if count("not confirmed") > 0 [, and cannot confirm
  #spelt(count("not confirmed"))]. Scheme B saves #the.saving_step_b of the time of a step, and the
  film switches #the.bisected. Scheme A as printed does not converge to the equation, but
  one factor repairs it.
  #if fails("unconditionally_stable") [The stability of the schemes is not unconditional.]
  One command repeats the whole replication, and rebuilds this report.
  #if facts.caveat != "" [*This run is not at the paper's size, so its verdicts prove nothing.*]
])

#ruled(
  ([The paper's claim], [Verdict], [Evidence]).map(strong),
  verdicts.map(row => (
    typeset(row.claim),
    text(fill: colours.at(row.verdict), weight: "bold", hyphenate: false, row.verdict),
    typeset(row.evidence),
  )).flatten(),
  size: 9.5pt, columns: (4.7cm, 2.2cm, 1fr), inset: (x: 5pt, y: 4.5pt),
  fill: (_, y) => if y > 0 and calc.even(y) { luma(244) },
)
#v(-0.3em)
#text(size: 8.5pt)[A script forms each verdict from the data, by the criteria of @criteria.]

#heading(numbering: none)[Main findings]

*Scheme A has an error that no step removes, and a simple repair.* Its sweep leaves a term of the
order of the damping $alpha$, which the paper's examples are too short or too weakly damped to show.
At $alpha$~=~#the.alpha_1d_time_damped its error is #the.damped_error_a over a
#(the.damped_refinement)-fold range of steps. The factor $|bold(m)|^2$, which Scheme B already has,
cancels that term at no further solve#if the.has_repair [, and brings the error down to
#the.damped_error_repaired] (@consistency).

#if the.gains_with_damping [*Stability has limits.*] else [*No damped run was unstable.*]
The schemes can stay stable at up to #the.beyond_explicit times the step that an explicit method allows.
At $alpha$~=~#the.weakest_alpha, GSPM, A and B gain energy in #the.weakest_gains of
#the.weakest_runs combinations of step and cell size.
#if the.gains_with_damping [The projection keeps $bold(m)$ bounded, so only the energy may give
such a run away] else [A gain would mark an unstable run] (@stability).

#if confirmed("switch") [*The film switches where the paper says.*] else [*The switch of the film.*]
In a field exactly along its axis, as printed, the film rests on a saddle, and round-off decides
when it leaves. We therefore also follow its stable state, which switches #the.slight_switch at
tilts of the field up to #the.slight_tilt. The paper names no material constants, so this rests on
our assumption of permalloy (@hysteresis).
