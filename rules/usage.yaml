# CPU seconds on one core, and peak memory with compilation, from results/*/usage/ on a
# virtual machine with 2 cores (AMD EPYC, family 26). A rule that is not listed counts as `other`.
any:
  other: {seconds: 3, mem_mb: 280}
  collect: {seconds: 1, mem_mb: 100}
  figures: {seconds: 3, mem_mb: 250}
  tables: {seconds: 1, mem_mb: 100}
paper:
  accuracy: {seconds: {gspm: 260, a: 215, a-consistent: 215, b: 130}, mem_mb: 450}
  timing:
    seconds: {1d_time_printed: 20, 1d_space_printed: 290, 3d_time_printed: 15, 3d_space_printed: 15}
    mem_mb: 370
  work: {seconds: 20, mem_mb: 360}
  loop: {seconds: {gspm: 2000, a: 1600, b: 900}, mem_mb: 420}
  printed_branch: {seconds: 730, mem_mb: 420}
  switching:
    seconds: {tilt_0: 100, tilt_0.1: 100, tilt_1: 100, literal: 250, no_anisotropy: 120}
    mem_mb: 650
  switching_grids: {seconds: {assumed: 220, literal: 510, no_anisotropy: 320}, mem_mb: 950}
  profiles:
    seconds: {gspm_0.1: 260, gspm_0.01: 260, a_0.1: 200, a_0.01: 200, b_0.1: 100, b_0.01: 100}
    mem_mb: 300
  precision: {seconds: 30, mem_mb: 600}
  sensitivity: {seconds: 100, mem_mb: 320}
  problem2: {seconds: 35, mem_mb: 300}
  problem3: {seconds: 10, mem_mb: 270}
  problem4: {seconds: 5, mem_mb: 200}
  resonance: {seconds: 5, mem_mb: 270}
  convergence: {seconds: 30, mem_mb: 200}
  stability: {seconds: 55, mem_mb: 270}
  predicted_stability: {seconds: 5, mem_mb: 200}
  amplification: {seconds: 12, mem_mb: 250}
  standing: {seconds: 35, mem_mb: 280}
  work_precision: {seconds: 150, mem_mb: 450}
  pinning: {seconds: 5, mem_mb: 280}
  dmi: {seconds: 25, mem_mb: 530}
  kittel: {seconds: 5, mem_mb: 280}
  currents: {seconds: 5, mem_mb: 280}
  langevin: {seconds: 50, mem_mb: 280}
  magnet_order: {seconds: 75, mem_mb: 280}
  magnet_stability: {seconds: 125, mem_mb: 280}
  modes: {seconds: 15, mem_mb: 280}
  barriers: {seconds: 5, mem_mb: 280}
  samples: {seconds: 15, mem_mb: 280}
smoke:
  accuracy: {seconds: 8, mem_mb: 250}
  loop: {seconds: 9, mem_mb: 270}
  resonance: {seconds: 7, mem_mb: 240}
  sensitivity: {seconds: 15, mem_mb: 280}
