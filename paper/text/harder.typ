#import "parts.typ": *

= Stability

In no applied field the true energy never rises. @image-stability asks whether it has risen after
#facts.stability_steps steps on #facts.stability_grid cells, from a smooth state with a little
seeded noise. Runs stay calm at up to #facts.beyond_explicit times the step that an explicit method
allows, which is the schemes' real merit.
#if fails("unconditionally_stable") [
  But the stability is not unconditional. The runs that gain energy number, for GSPM,
  #measured("unconditionally_stable_gspm"); for Scheme A, #measured("unconditionally_stable_a");
  and for Scheme B, #measured("unconditionally_stable_b"). Since the projection keeps $bold(m)$
  bounded, such a run does not overflow: it fills with spin waves. Only the energy gives it away.
]

#picture("stability")

= When to use which scheme

@image-work_precision and @table-best_choice set error against cost on standard problem 4, in cells
of #facts.work_cells nm, on one thread. The error is the largest difference in mean $bold(m)$ from a
tight run of RK45 on the same grid.

The paper's schemes are of first order: a tenth of the error costs ten times the steps. Their step
is free of the cell size, while an explicit step shrinks with its square. So *they save
much time only where the cells are much finer than the exchange length and a rough path will do*.
Among them take Scheme B, unless the damping is very weak, where GSPM stays calm in more runs.
For anything else an error-controlled method reaches a far smaller error in about the same time or
less, and for a state at rest the minimiser does.

#picture("work_precision")
#listing("best_choice")
