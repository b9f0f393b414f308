# CPU seconds on one core, and peak memory with compilation, from results/*/usage/ on a
# virtual machine with 2 cores (AMD EPYC, family 26). A rule that is not listed counts as `other`.
any:
  other: {seconds: 3, mem_mb: 280}
  collect: {seconds: 1, mem_mb: 100}
  figures: {seconds: 3, mem_mb: 250}
  tables: {seconds: 1, mem_mb: 100}
paper:
  accuracy: {seconds: {gspm: 310, a: 250, a-consistent: 260, b: 180}, mem_mb: 450}
  timing:
    seconds: {1d_time_printed: 20, 1d_space_printed: 290, 3d_time_printed: 15, 3d_space_printed: 15}
    mem_mb: 370
  work: {seconds: 20, mem_mb: 360}
  loop: {seconds: {gspm: 2300, a: 1900, b: 1000}, mem_mb: 420}
  printed_branch: {seconds: 730, mem_mb: 420}
  switching:
    seconds: {tilt_0: 70, tilt_0.1: 70, tilt_1: 70, literal: 250, no_anisotropy: 70}
    mem_mb: 900
  switching_grids: {seconds: {assumed: 180, literal: 700, no_anisotropy: 180}, mem_mb: 1400}
  profiles:
    seconds: {gspm_0.1: 310, gspm_0.01: 310, a_0.1: 230, a_0.01: 230, b_0.1: 100, b_0.01: 100}
    mem_mb: 300
  precision: {seconds: 30, mem_mb: 600}
  sensitivity: {seconds: 100, mem_mb: 320}
  problem2: {seconds: 35, mem_mb: 300}
  problem3: {seconds: 10, mem_mb: 270}
  problem4: {seconds: 5, mem_mb: 200}
  resonance: {seconds: 5, mem_mb: 270}
  convergence: {seconds: 30, mem_mb: 200}
  stability: {seconds: 80, mem_mb: 270}
  predicted_stability: {seconds: 5, mem_mb: 200}
  amplification: {seconds: 12, mem_mb: 250}
  standing: {seconds: 35, mem_mb: 280}
  work_precision: {seconds: 120, mem_mb: 450}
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
