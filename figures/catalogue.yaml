# Each figure: its script, the experiments that it reads, any criteria and arguments that
# it takes, and its caption in both reports. `in_report: false` keeps it out of report.pdf.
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
      The 1D example, as printed. Left: the error against the step in time and in space, with the
      fitted slopes. Right: CPU time against that error.
  figure3_accuracy_3d:
    script: accuracy
    data: [accuracy, timing]
    arguments: [3d]
    caption: >-
      The 3D example, as printed but for whole numbers of cells in (c) and (d). Its exact solution
      breaks the boundary condition, so the errors need not fall. The panels are as in 1D.
  figure4_loop:
    script: loop
    data: [loop, printed_branch]
    criteria: [switch_field]
    caption: >-
      Hysteresis of the film. (a) Whole loops by the three schemes. Any tilt of their field
      departs from the paper: it takes the film off a saddle, so that round-off does not decide
      the switch. (b) One falling branch exactly as printed, with no tilt, through its switch.
  figure5_profiles_gspm:
    script: profiles
    data: [profiles]
    arguments: [gspm]
    caption: >-
      The film's centre slice at the end of the runs with GSPM. Left: the angle between the
      magnetisation and the x axis. Right: the magnetisation in the plane.
  figure6_profiles_a:
    script: profiles
    data: [profiles]
    arguments: [a]
    caption: >-
      The film's centre slice at the end of the runs with Scheme A. Left: the angle between the
      magnetisation and the x axis. Right: the magnetisation in the plane.
  figure7_profiles_b:
    script: profiles
    data: [profiles]
    arguments: [b]
    caption: >-
      The film's centre slice at the end of the runs with Scheme B. Left: the angle between the
      magnetisation and the x axis. Right: the magnetisation in the plane.
  corrected_accuracy:
    script: corrected_accuracy
    data: [accuracy]
    caption: >-
      The corrected examples, and one with more damping. The legends give the fitted slopes.
  profile_energies:
    script: profile_energies
    data: [profiles]
    caption: The film's total energy on the way to the profiles.
  sensitivity:
    script: sensitivity
    data: [sensitivity]
    in_report: false
    caption: >-
      Falling branches on a coarser film than the paper's, with one change in each. With A and Ku
      halved its cells are too wide, and the switch is the grid's.
  switching:
    script: switching
    data: [switching, switching_grids]
    criteria: [switch_field]
    caption: >-
      How the S state vanishes, at the loop's tilt. (a) Its least curvature falls to 0: as a
      root at a fold, and straight where a symmetry breaks. (b) The size of the mode that goes soft, over the state in the last field
      that holds. (c) The switch on finer and coarser grids than the paper's 4 nm.
  amplification:
    script: amplification
    data: [amplification]
    caption: >-
      The growth of one spin wave in a step, in per cent, with exchange alone: above by Scheme A,
      below by Scheme B. White is stable. (a, d) Over damping and step. (b, e) Over the direction of
      the magnetisation, seen from +z. (c, f) Lines are the analysis, and marks are runs of the solver.
  standing:
    script: standing
    data: [standing]
    caption: >-
      One small film in no field, with the paper's cells and step, in two poses. It starts along its
      diagonal, with a little noise.
  convergence:
    script: convergence
    data: [convergence]
    caption: >-
      Convergence on the full equation, stray field included: the largest difference in any cell
      from a tight run of RK45.
  stability:
    script: stability
    data: [stability]
    criteria: [energy_growth]
    caption: >-
      The map of stability: whether a run in no applied field ends with more energy than it began
      with. An explicit method needs steps below the line.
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
      Lower and further left is better. One time of multirate can include the compilation of its loop,
      which takes about 10 s.
