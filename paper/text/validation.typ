#import "parts.typ": *
#import "sources.typ": source

#let own = checks.filter(row => row.id.starts-with(regex("problem|resonance")))
#let missed = own.filter(row => row.verdict != "holds")

= Validation of the solver <validation>

The verdicts are worth only as much as the solver. All schemes and the minimiser, which is L-BFGS
with the heat solver as its preconditioner, share one code for the fields. It runs the µMAG problems
2, 3 and 4#source("mumag") and a resonance problem#source("baker") as rules of the same workflow
(Figures @image-problem4[] and @image-standard_problems[], @table-standard_values).
#if missed == () [All #own.len() checks against their published results hold.] else [Of the
#own.len() checks against their published results, #(own.len() - missed.len()) hold.]

On problem 4, mean $bold(m)$ differs from OOMMF's by up to #the.problem4_errors. The first field
takes them #the.problem4_evaluations evaluations of the stray field.

#picture("problem4")
#picture("standard_problems")

In problem 3 the symmetric flower state is a saddle near the critical edge, and a minimiser twists
it#source("hertel"). The published value is for the symmetric state, so we relax that one in time.
@table-standard_values gives both.

#listing("standard_values")
