#import "parts.typ": *

= Cost

@table-table1_work counts the work of a step. The paper gives two different counts of FFTs, one in
its table and one in its text. We keep the spectrum of each component of $bold(m)$, so a solve needs
only the changed component transformed in, and one component of the field transformed out.

#listing("table1_work")

A ratio in the next four tables is the share of GSPM's time that a scheme saves. All schemes run
the same compiled heat solver, alone on one thread (#facts.timed_cpu). They take turns in
#facts.rounds rounds. A time is the median over the rounds, a ratio is formed within a round, and a
spread is half the distance between the quartiles. Compilation and the source term are timed apart.

The savings of 2/7 and 4/7 count solves, and so can hold only as far as solves fill the step. Here
they take this share of a step of GSPM: #facts.share_of_solves. The rest is the sweep and the
projection, which the new schemes do not make cheaper. On the film the stray field enters too, and
the savings are #measured("saving_film").

#listing("table2_cpu_1d_time")
#listing("table3_cpu_1d_space")
#listing("table4_cpu_3d_time")
#listing("table5_cpu_3d_space")
