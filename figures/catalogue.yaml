# Each figure: its script, the experiments that it reads, any criteria and arguments that
# it takes, and its caption in both reports.
figures:
  figure1_grid:
    script: grid
    caption: >-
      The grid in one dimension. The unknowns sit at the cells' centres. Each ghost point copies its
      neighbour, which gives the Neumann condition.
  figure2_accuracy_1d:
    script: accuracy
    data: [accuracy, timing]
    arguments: [1d]
    caption: >-
      The example in one dimension, as printed. Left: error against the step in time and in space,
      with fitted slopes in the legends. Right: CPU time against that error.
  figure3_accuracy_3d:
    script: accuracy
    data: [accuracy, timing]
    arguments: [3d]
    caption: >-
      The example in three dimensions, as printed. Left: error against the step in time and in
      space, with fitted slopes in the legends. Right: CPU time against that error.
  figure4_loop:
    script: loop
    data: [loop]
    criteria: [switch_field]
    caption: >-
      Hysteresis loops of the film, in a field along x. The three schemes run undisturbed, as
      printed. The minimiser leaves saddles, and so draws another loop.
  figure5_profiles_gspm:
    script: profiles
    data: [profiles]
    arguments: [gspm]
    caption: >-
      The film's centre slice at the end of the runs with GSPM. Left: the angle of m in the plane.
      Right: its part in the plane.
  figure6_profiles_a:
    script: profiles
    data: [profiles]
    arguments: [a]
    caption: >-
      The film's centre slice at the end of the runs with Scheme A. Left: the angle of m in the
      plane. Right: its part in the plane.
  figure7_profiles_b:
    script: profiles
    data: [profiles]
    arguments: [b]
    caption: >-
      The film's centre slice at the end of the runs with Scheme B. Left: the angle of m in the
      plane. Right: its part in the plane.
  corrected_accuracy:
    script: corrected_accuracy
    data: [accuracy]
    caption: >-
      The manufactured examples in corrected form, and one with more damping. The legends give the
      fitted slopes.
  profile_energies:
    script: profile_energies
    data: [profiles]
    caption: The film's total energy on the way to the profiles.
  sensitivity:
    script: sensitivity
    data: [sensitivity]
    caption: Falling branches on a coarser film than the paper's, with one change in each.
  convergence:
    script: convergence
    data: [convergence]
    caption: The distance from the solution of the full equation, stray field included.
  stability:
    script: stability
    data: [stability]
    criteria: [energy_growth]
    caption: >-
      Whether the energy grows in no applied field. An explicit method needs steps below the line.
  problem4:
    script: problem4
    data: [problem4]
    caption: Standard problem 4 over OOMMF's curves, and the largest difference in mean m.
  standard_problems:
    script: standard_problems
    data: [problem2, problem3, resonance]
    caption: >-
      The coercive field of problem 2, the critical edge of problem 3, and the resonance spectrum.
      Rings and dotted lines are published values.
  work_precision:
    script: work_precision
    data: [work_precision]
    caption: >-
      Error against cost on standard problem 4, field 1. Along a line dt or the tolerance changes.
      Lower and further left is better.
