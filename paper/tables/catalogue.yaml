# Each table, with the keys of figures/catalogue.yaml. The scripts stand in this folder.
tables:
  table1_work:
    script: work
    data: [work]
    caption: The work in one step, counted and timed on the film.
  table2_cpu_1d_time:
    script: cpu_times
    data: [timing]
    arguments: [1d_time_printed]
    caption: CPU times and savings in the 1D example, as the time step varies.
  table3_cpu_1d_space:
    script: cpu_times
    data: [timing]
    arguments: [1d_space_printed]
    caption: CPU times and savings in the 1D example, as the cell size varies.
  table4_cpu_3d_time:
    script: cpu_times
    data: [timing]
    arguments: [3d_time_printed]
    caption: CPU times and savings in the 3D example, as the time step varies.
  table5_cpu_3d_space:
    script: cpu_times
    data: [timing]
    arguments: [3d_space_printed]
    caption: CPU times and savings in the 3D example, as the cell size varies.
  bisection:
    script: bisection
    data: [switching]
    caption: >-
      The S state on the loop's grid: the strongest field tried in which it holds, the weakest in
      which it reverses, and the end between them. These states are closer to rest than the loops',
      which shows in the last digit of mx.
  switch_grids:
    script: switch_grids
    data: [switching, switching_grids]
    criteria: [settled_field]
    caption: >-
      The field in mT at which the S state vanishes, by the edge of the cubic cells, at the loop's
      tilt. The paper's cells are 4 nm.
  predictions:
    script: predictions
    data: [stability, predicted_stability]
    criteria: [energy_growth]
    caption: >-
      The damped runs of the stability map beside the linear analysis. Those that gain energy are
      counted by what first gives a growing wave. The last column counts the other runs that have one.
  refinement:
    script: refinement
    data: [accuracy]
    arguments: [3d_space_corrected]
    caption: >-
      The corrected 3D example in space: the largest error, and the slope from the grid before.
  slopes:
    script: slopes
    data: [accuracy, convergence]
    caption: Fitted orders of convergence.
  switch_fields:
    script: switch_fields
    data: [loop, printed_branch, sensitivity]
    criteria: [large_jump]
    caption: >-
      The two fields between which each sweep switches, counted against its first direction.
  final_states:
    script: final_states
    data: [profiles]
    caption: >-
      The film's final states. The overlap is the mean product of two states' unit vectors on the
      centre slice.
  standard_values:
    script: standard_values
    data: [problem2, problem3, problem4, resonance]
    caption: >-
      The standard problems beside their published results. The resonance's peaks are bins of a
      spectrum, so they are coarser than the same magnet's modes in the last appendix.
  best_choice:
    script: best_choice
    data: [work_precision]
    caption: >-
      The quickest of the measured settings that reach an error in mean m, on standard problem 4.
  # With `validation`, an entry's data are those of the target of that name.
  validation:
    script: validation
    validation: true
    data: [pinning, dmi, kittel, currents, langevin]
    criteria: [pinning, dmi_tilt, dmi_radius, kittel, currents, langevin]
    caption: The physics beyond the paper, beside closed forms and published results.
  modes_and_barriers:
    script: gaps
    validation: true
    data: [modes, barriers]
    arguments: [modes, barriers]
    criteria: [mode_frequency, decay_rate, curvature, grain_barrier, wire_barrier, vanishing_field]
    caption: Modes, barriers and vanishing fields. The gaps are relative.
  samples:
    script: gaps
    validation: true
    data: [samples]
    arguments: [samples]
    criteria: [gated_spin, rest_angle, wall_speed, oersted, volume]
    caption: Constants in time, strain, bonds, a window, a current's field and smooth edges. The gaps are relative, but for that of the gated spin.
  magnet_orders:
    script: magnets
    validation: true
    data: [magnet_order]
    arguments: [order]
    caption: >-
      The order in time on three magnets, and the largest difference from RK45 at the smallest step.
  magnet_steps:
    script: magnets
    validation: true
    data: [magnet_stability]
    arguments: [step]
    criteria: [energy_growth]
    caption: The longest step tried, in ps, up to which no run gains energy, by cell size and damping.
