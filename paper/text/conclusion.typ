#import "parts.typ": *

= Conclusion

#if not fails("solves") and not fails("full_equation_b") [
  The paper's main result stands: Scheme B solves the equation to first order in time with three
  heat solves in place of seven, and here saves #the.saving_step_b of the time.
]
Scheme A should be used only with the factor $|bold(m)|^2$, or where the path does not matter.
#if the.gains_with_damping [
  The claim of stability must be limited. Scheme B needs $alpha$ above #the.least_alpha_b, or our
  shift of $bold(g)$. With the stray field every scheme has a longest step at weak damping, and a user
  should watch the energy.
]
#if fails("order_3d_time_printed") or fails("order_3d_space_printed") [
  The 3D example needs a box on which its solution meets the boundary condition.
]
The film's results can be repeated only with constants that the paper leaves out.
#if confirmed("switch") [With those of permalloy, its switching field is reproduced.]

These results were computed on an #the.cpu. In gspmag's repository, #box[`./run snakemake --cores 8`]
computes them again and rebuilds this report.
