#import "parts.typ": *

= Verdicts

#let own = claims.filter(row => row.source == "paper")
#let count(word) = own.filter(row => row.verdict == word).len()

Li, Xie, Du, Chen and Wang propose two cheaper forms, Schemes A and B, of the Gauss-Seidel
projection method (GSPM) for the dynamics of a magnet. This report repeats each of their
experiments on an independent solver, and adds harder ones. Their claims become #own.len() checks,
of which #count("holds") hold and #count("fails") fail. A check fails if any one of its values
misses the criterion, so the count is no score: the sections say what each failure means.
#if facts.caveat != "" [*This run is not at the paper's size, so its verdicts prove nothing.*]

The criteria are ours. They stand in the workflow's config, and a script forms each verdict. The
paper's own pictures were not at hand, so all comparisons are with its text and its tables. Figures
and tables keep the paper's numbers; those with an S are added here.

#verdicts("paper")
