# CPU seconds on one core, and peak memory with compilation, from results/*/usage/ on a
# virtual machine with 2 cores (AMD EPYC, family 26). A rule that is not listed counts as `other`.
any:
  other: {seconds: 3, mem_mb: 280}
  collect: {seconds: 1, mem_mb: 100}
  figures: {seconds: 3, mem_mb: 250}
  tables: {seconds: 1, mem_mb: 100}
paper:
  accuracy: {seconds: {gspm: 330, a: 270, a-consistent: 300, b: 210}, mem_mb: 450}
  timing:
    seconds: {1d_time_printed: 20, 1d_space_printed: 270, 3d_time_printed: 15, 3d_space_printed: 15}
    mem_mb: 370
  work: {seconds: 20, mem_mb: 360}
  loop: {seconds: {gspm: 2100, a: 1800, b: 1050}, mem_mb: 420}
  printed_branch: {seconds: 1000, mem_mb: 420}
  switching:
    seconds:
      {tilt_0: 90, tilt_0.01: 160, tilt_0.1: 160, tilt_1: 140, literal: 340, no_anisotropy: 80}
    mem_mb: 420
  profiles:
    seconds: {gspm_0.1: 380, gspm_0.01: 380, a_0.1: 280, a_0.01: 250, b_0.1: 160, b_0.01: 160}
    mem_mb: 300
  precision: {seconds: 30, mem_mb: 600}
  sensitivity: {seconds: 150, mem_mb: 320}
  problem2: {seconds: 35, mem_mb: 300}
  problem3: {seconds: 10, mem_mb: 270}
  problem4: {seconds: 5, mem_mb: 200}
  resonance: {seconds: 5, mem_mb: 270}
  convergence: {seconds: 30, mem_mb: 200}
  stability: {seconds: 50, mem_mb: 270}
  work_precision: {seconds: 140, mem_mb: 450}
  pinning: {seconds: 5, mem_mb: 280}
  dmi: {seconds: 25, mem_mb: 530}
  kittel: {seconds: 5, mem_mb: 280}
  currents: {seconds: 5, mem_mb: 280}
  langevin: {seconds: 50, mem_mb: 280}
  magnet_order: {seconds: 75, mem_mb: 280}
  magnet_stability: {seconds: 125, mem_mb: 280}
smoke:
  accuracy: {seconds: 8, mem_mb: 250}
  loop: {seconds: 9, mem_mb: 270}
  resonance: {seconds: 7, mem_mb: 240}
  sensitivity: {seconds: 15, mem_mb: 280}
