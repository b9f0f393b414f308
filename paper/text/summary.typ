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
  #spelt(count("confirmed in part")) in part#if count("not confirmed") > 0 [\; #spelt(count("not confirmed")) we do not
  confirm]. Scheme B saves #the.saving_step_b of the time of a step, and the
  film switches at #the.vanishes. Scheme A as printed does not converge to the equation, but
  one factor repairs it.
  #if ("gspm", "a", "b").all(name => fails("unconditionally_stable_" + name)) [None of the schemes is stable at every step and damping, and we show why.]
  One command repeats it all.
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
#text(size: 8.5pt)[A script forms each verdict from the data, by the criteria of @criteria.
  One counterexample refutes a claim that is made for all cases.]

#heading(numbering: none)[Main findings]

*Scheme A has an error that no step removes, and a simple repair.* Its sweep leaves a term of the
order of the damping $alpha$, which the paper's examples are too short or too weakly damped to show.
At $alpha$~=~#the.alpha_1d_time_damped its error is #the.damped_error_a over a
#(the.damped_refinement)-fold range of steps. The factor $|bold(m)|^2$, which Scheme B already has,
cancels that term at no further solve#if the.has_repair [, and brings the error down to
#the.damped_error_repaired] (@consistency).

#if fails("no_wave_grows") [*The schemes are not unconditionally stable.*] else [*Stability.*]
We derive how a step acts on one spin wave, and the solver follows that analysis. The paper's film is
stable by the way it lies: a piece of it, stood on its edge, ends with #the.standing_b times its energy
under Scheme B.
#if the.has_stable_b [A shift of $bold(g)$ repairs that at no further solve.]
With the stray field the analysis predicts #the.gains_predicted of the #the.damped_gains runs that
gain energy, and warns of #the.false_alarms more that do not. Yet runs can stay stable at up to
#the.beyond_explicit times an explicit method's step (@stability).

#if confirmed("switch") [*The film switches where the paper says.*] else [*The switch of the film.*]
In a field exactly along its axis, as printed, the film rests on a saddle, and round-off decides
when it leaves. We therefore also follow its stable state, until that vanishes, on the paper's grid
and on a finer one. The paper names no material constants, so this rests on
our assumption of permalloy (@hysteresis).
