# Reduced grids and times, laid over paper.yaml. They show that the rules work, and prove nothing.

accuracy:
  1d_space_printed: {cells: [[20], [24], [28], [32]], steps: [50000]}
  3d_time_printed: {cells: [[32, 16, 4]]}
  3d_space_printed: {steps: [500]}
  1d_space_corrected: {cells: [[10], [20], [40]], steps: [100000]}
  3d_time_corrected: {cells: [[8, 8, 8]]}
  3d_space_corrected: {cells: [[8, 8, 8], [12, 12, 12], [16, 16, 16]], steps: [1000]}

timing: {rounds: 3, split_above: 10000}

film: {size: [200e-9, 200e-9, 20e-9], cell_size: [5e-9, 5e-9, 10e-9], precision: double}
loop: {outer_fields: [50e-3, 12e-3], inner_start: -12e-3, inner_field: 36e-3, inner_step: 6e-3}
printed_branch: {inner_start: 0, inner_field: 36e-3, last_field: -50e-3}
switching: {tilts_degrees: [0, 0.1], first_step: 8e-3, resolution: 1e-3, grids: [[20, 20, 1]]}
profiles: {duration: 0.5e-9, every: 10e-12}
precision: {duration: 0.1e-9, every: 10e-12}
sensitivity: {cell_size: [10e-9, 10e-9, 20e-9]}

problem4: {duration: 0.2e-9}
problem2: {cases: [{d: 1, cell: 0.1}, {d: 10, cell: 1}], field_step: 4e-3}
problem3: {cells: [10]}
resonance: {duration: 2e-9}

convergence: {cells: [8, 6, 2], duration: 5e-12, steps: [50, 100, 200, 400], fitted: 3}
stability:
  {cells: [8, 8, 2], cell_sizes: [2e-9, 4e-9], dts: [0.1e-12, 1e-12, 10e-12], steps: 100}
amplification: {points: 9, spacing_degrees: 22.5, most_steps: 300}
standing: {cells: [10, 10, 3], duration: 0.2e-9}
work_precision:
  repeats: 1
  cases:
    standard: {cells: [50, 12, 1], duration: 0.1e-9, dts: [1e-12, 0.2e-12], tols: [1e-3, 1e-5]}
    fine: {cells: [100, 25, 1], duration: 0.05e-9, dts: [1e-12, 0.2e-12], tols: [1e-3, 1e-5]}

validation:
  pinning: {softer: [[A, K, Ms]], resolution: 0.02}
  dmi: {cylinder_cells: [31, 31, 3]}
  kittel: {duration: 0.3e-9}
  currents: {duration: 0.02e-9}
  langevin: {cells: [16, 16, 1], fields: [41.419e-3], schemes: [multirate], settling: 1e-9, duration: 1e-9}
  magnets: {cells: [10, 8, 2], schemes: [b], alphas: [0.1]}
  magnet_order: {duration: 1e-12, steps: [50, 100]}
  magnet_stability: {cell_sizes: [4e-9], dts: [1e-12, 10e-12], steps: 100}
  modes: {magnets: [cell, mixed]}
  barriers: {reduced_fields: [0.3], wire_cells: 40, angles_degrees: [30]}
  samples: {gated_duration: 0.1e-9, window_lengths: 0.2, wire_cells: 24}
