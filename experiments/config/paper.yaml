# The experiments at the paper's size, in SI units. schema.py says what each key may hold.

# The Gauss-Seidel schemes in the accuracy, timing, convergence and stability results.
schemes:
  - gspm
  - a
  - a-consistent
  - b
# Further ones, for the tests with a stray field and of stability alone.
stray_field_schemes: [gspm-2001, b-stable]

# Assumed: the paper gives no constants. Permalloy, as in a 2019 talk by its co-author C. Xie.
material: {Ms: 8e5, A: 1.3e-11, Ku: 500, easy_axis: [1, 0, 0], gamma: 2.211e5}

# Manufactured solutions, dimensionless. A study varies `steps` or `cells`; the other has one entry.
# `amplitude` multiplies the phase of the exact solution. A `discrete` source is built from the
# discrete Laplacian, so that no spatial error is left. `extrapolated` takes out the error in time,
# with a second run of half the steps.
accuracy:
  1d_time_printed:
    {box: [1], cells: [[100]], T: 5e-2, steps: [1250, 2500, 5000, 10000], alpha: 1e-5}
  1d_space_printed:
    {box: [1], cells: [[100], [120], [140], [160]], T: 5e-2, steps: [5000000], alpha: 1e-5}
  3d_time_printed:
    {box: [2, 1, 0.2], cells: [[128, 64, 10]], T: 1e-5, steps: [10, 20, 40, 80], alpha: 0.01}
  3d_space_printed:  # dx = 1/6, 1/8, 1/10, 1/12, with the nearest whole number of cells in z
    box: [2, 1, 0.2]
    cells: [[12, 6, 1], [16, 8, 2], [20, 10, 2], [24, 12, 2]]
    T: 1e-5
    steps: [10000]
    alpha: 0.01
  1d_time_corrected:
    box: [1]
    cells: [[100]]
    T: 5e-2
    steps: [1250, 2500, 5000, 10000]
    alpha: 1e-5
    source: discrete
  1d_space_corrected:  # a range wide enough to fit a slope, far above the error in time
    {box: [1], cells: [[10], [20], [40], [80]], T: 5e-2, steps: [500000], alpha: 1e-5}
  3d_time_corrected:  # the unit cube, where the boundary condition holds; a phase of up to 1
    box: [1, 1, 1]
    cells: [[16, 16, 16]]
    T: 1e-2
    steps: [100, 200, 400, 800]
    alpha: 0.01
    amplitude: 4096
    source: discrete
  3d_space_corrected:
    box: [1, 1, 1]
    cells: [[12, 12, 12], [16, 16, 16], [24, 24, 24], [32, 32, 32], [48, 48, 48], [64, 64, 64], [96, 96, 96]]
    T: 1e-2
    steps: [1000]
    extrapolated: true
    alpha: 0.01
    amplitude: 4096
  1d_time_damped:  # long enough, and damped enough, for an error of order alpha to show
    box: [1]
    cells: [[32]]
    T: 1
    steps: [2000, 4000, 8000, 16000, 32000]
    alpha: 0.1
    source: discrete

# The printed studies again, alone on one thread. The schemes take turns in `rounds` rounds. A run
# of more than `split_above` steps is cut into that many parts; a shorter one is repeated.
timing: {rounds: 10, split_above: 100000, film_steps: 10}

film:
  size: [1e-6, 1e-6, 20e-9]
  cell_size: [4e-9, 4e-9, 4e-9]
  dt: 1e-12
  precision: single  # of the profiles and the timed steps
  schemes: [gspm, a, b]

# In a field exactly along x the film rests on a saddle, which only round-off lets it leave. A slight
# tilt selects its stable state. `loop={tilt_degrees: 0, precision: double}` runs all as printed.
loop:
  precision: single
  alpha: 0.1
  outer_fields: [50e-3, 30e-3, 20e-3, 16e-3, 14e-3, 10e-3, 4e-3]  # of both signs; 50 mT is assumed
  inner_start: -7.2e-3  # from here to -inner_field the field falls by inner_step
  inner_field: 10.4e-3
  inner_step: 0.8e-3
  energy_change: 1e-7
  window: 50
  energy_floor: 1e-3
  max_steps: 500000  # only ends a run that never settles
  tilt_degrees: 0.1

# One falling branch with no tilt. Round-off sets off its switch, so it runs in double precision,
# and the fine steps cover all the fields where that may happen.
printed_branch:
  {scheme: b, precision: double, inner_start: 12e-3, inner_field: 12e-3, last_field: -14e-3}

# The S state's switching field, from its vanishing curvature: at each tilt, and with other constants
# at the loop's. The field grows by first_step at most, and the last state that holds lies within
# `resolution` of the end. The film has reversed once mean mx is below switched_below.
switching:
  precision: double
  tilts_degrees: [0, 0.1, 1]
  constants: {literal: {convention: literal}, no_anisotropy: {Ku: 0}}
  first_step: 6.4e-3
  resolution: 0.05e-3
  switched_below: 0.2
  # Each set of constants runs on these too. They are cubes of 10, 6.7, 5 and 3.3 nm.
  grids: [[100, 100, 2], [150, 150, 3], [200, 200, 4], [300, 300, 6]]

profiles: {alphas: [0.1, 0.01], duration: 10e-9, every: 50e-12}

# The start of the profile runs in both precisions.
precision: {scheme: b, duration: 0.5e-9, every: 25e-12}

# Where the minimiser stops on the film: a torque in A/m.
minimised_loop: {torque: 1, max_evaluations: 20000}

# Falling branches on a coarser film, in the fields of printed_branch and at the loop's tilt. The
# report leaves them out, since such cells are too wide for the halved constants.
sensitivity:
  cell_size: [10e-9, 10e-9, 20e-9]
  variants:
    baseline: {}
    A and Ku halved: {convention: literal}
    no anisotropy: {Ku: 0}

# The muMAG standard problems and the resonance problem. Lengths in 2 and 3 are in l_ex.
problem4: {duration: 1e-9, every: 5e-12, schemes: [rk45, multirate]}
problem2:
  cases:
    - {d: 1, cell: 0.05}
    - {d: 10, cell: 0.4}
    - {d: 20, cell: 0.4}
    - {d: 30, cell: 0.6}
  field_step: 1e-3  # in Ms; the step that holds the coercive field is divided further
problem3: {cells: [10, 20, 30]}
resonance: {duration: 20e-9, every: 5e-12}

# The full equation, with stray field, against rk45.
convergence:
  cells: [16, 12, 2]
  cell_size: [5e-9, 5e-9, 4e-9]
  duration: 20e-12
  alphas: [0.01, 0.1, 1]
  steps: [200, 400, 800, 1600, 3200, 6400]
  fitted: 4  # the slope is fitted to this many of the smallest steps

stability:
  cells: [24, 24, 4]
  cell_sizes: [1e-9, 2e-9, 4e-9, 8e-9]
  dts: [0.03e-12, 0.1e-12, 0.3e-12, 1e-12, 3e-12, 10e-12]
  alphas: [0, 0.001, 0.01, 0.1, 1]
  steps: 1500

# The linear analysis of one spin wave, with exchange alone. x is dt times the wave's frequency.
amplification:
  alpha_range: [1e-3, 2]
  x_range: [0.1, 1000]
  points: 33  # along each of those
  spacing_degrees: 5  # between the directions of m
  most_steps: 1000  # of a measurement by the solver
  # Curves over x for this m, and a map over the directions at this x and the first alpha.
  shown:
    a: {m: [1, -1, 1], x: 100, alphas: [1, 0.7, 0.5]}
    b: {m: [1, 0, 1], x: 2, alphas: [0.01, 0.001, 0.03]}
    b-stable: {m: [1, 0, 1], x: 2, alphas: [0.001]}

# A piece of the film with its cells and its step, lying and stood on its edge.
standing: {cells: [40, 40, 5], alpha: 0.01, duration: 4e-9, every: 50e-12}

work_precision:
  repeats: 3  # of the runs that take less than 3 s
  cases:
    standard:  # problem 4, field 1
      cells: [100, 25, 1]
      duration: 1e-9
      dts: [2e-12, 1e-12, 0.5e-12, 0.2e-12, 0.1e-12, 0.05e-12]
      tols: [1e-2, 1e-3, 1e-4, 1e-5, 1e-6]
    fine:  # the same bar in cells of 1.25 nm, through its first reversal
      cells: [400, 100, 1]
      duration: 0.2e-9
      dts: [2e-12, 1e-12, 0.5e-12, 0.2e-12]
      tols: [1e-4]

# The target `validation`: the physics beyond the paper. Each script has its problem's constants.
validation:
  pinning:
    softer: [[A, K, Ms], [A, K], [A, Ms], [A], [K, Ms], [K]]
    first_step: 0.1  # in T; then it is bisected
    resolution: 0.5e-3
  dmi: {cylinder_cells: [183, 183, 21]}
  kittel: {duration: 2e-9, every: 2e-12}
  currents: {duration: 1e-9}
  langevin:
    cells: [64, 64, 1]
    fields: [4.1419e-3, 12.426e-3, 41.419e-3]
    schemes: [multirate, rk45]
    settling: 10e-9
    duration: 20e-9
  # The Gauss-Seidel schemes on a box, a ring and a bilayer. The upper layer has half the Ms of
  # `material`, and three times its A / Ms.
  magnets:
    cells: [40, 32, 2]
    upper_layer: {Ms: 4e5, A: 1.95e-11}
    schemes: [gspm, a-consistent, b]
    alphas: [0.01, 0.1]
  magnet_order: {cell_size: 4e-9, duration: 5e-12, steps: [400, 800, 1600, 3200]}
  magnet_stability:
    cell_sizes: [2e-9, 4e-9]
    dts: [0.1e-12, 0.3e-12, 1e-12, 3e-12, 10e-12]
    steps: 1500
  modes: {magnets: [cell, resonance, platelet, mixed]}
  barriers:
    reduced_fields: [0, 0.3, 0.8]  # across the grain's axis, over its anisotropy field
    wire_cells: 100  # of 1 nm; a wall's width is 5 nm
    angles_degrees: [0, 10, 30, 45, 80]
  samples: {gated_duration: 1e-9, window_lengths: 10, wire_cells: 96}

# When a claim holds.
criteria:
  time_order: 0.15  # the most by which a fitted slope may miss 1
  space_order: 0.2  # ... or 2
  full_equation_order: 0.1
  saving: 0.07  # around 2/7 and 4/7; most of the paper's own ratios lie within this
  switch_field: 0.4e-3  # around 9 mT, as the paper states it
  large_jump: 0.2  # the change in mx, from one field to the next, that counts as a switch
  loop_switch_difference: 0.8e-3  # between two schemes: one field step
  loop_mean_difference: 0.05  # mean |difference in mx| over all fields
  profile_energy: 0.05  # relative difference in the final energy
  profile_overlap: 0.9  # least mean of m . m' over the centre slice
  wave_growth: 0.01  # relative, between a growing wave's measured rate and the analysis
  settled_field: 0.4e-3  # a switch has settled if the two finest grids differ by no more
  energy_growth: 0.01  # a run is unstable if its energy ends this share above its start
  precision: 1e-3  # single against double, in mean m
  problem4: 1e-5
  problem4_start: 1e-6
  problem3: 0.05
  problem2_coercivity: 0.02  # relative
  problem2_remanence: 0.01
  resonance: 0.05e9
  pinning: 0.05  # relative; the closed form knows no grid
  dmi_tilt: 1e-5
  dmi_radius: 0.01e-9
  kittel: 1e-4  # relative
  currents: 1e-4
  langevin: 3  # sampling errors
  mode_frequency: 1e-5  # relative, as are those below but for gated_spin
  decay_rate: 1e-3
  curvature: 1e-5
  grain_barrier: 1e-4
  wire_barrier: 0.01
  vanishing_field: 1e-4
  gated_spin: 1e-4
  rest_angle: 1e-5
  wall_speed: 0.03
  oersted: 0.01
  volume: 1e-3
