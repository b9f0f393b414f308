# CPU seconds on one core, and peak memory, from results/*/usage/ on virtual machines with 2 cores
# (AMD EPYC and Intel Xeon, both with AVX-512). A rule that is not listed counts as `other`.
any:
  other: {seconds: 3, mem_mb: 280}
  collect: {seconds: 1, mem_mb: 100}
  figures: {seconds: 3, mem_mb: 250}
  tables: {seconds: 1, mem_mb: 100}
paper:
  accuracy: {seconds: {gspm: 300, a: 220, a-consistent: 220, b: 140}, mem_mb: 290}
  timing:
    seconds: {1d_time_printed: 5, 1d_space_printed: 300, 3d_time_printed: 30, 3d_space_printed: 15}
    mem_mb: 370
  work: {seconds: 25, mem_mb: 360}
  loop: {seconds: {gspm: 6200, a: 4700, b: 2800}, mem_mb: 420}
  printed_branch: {seconds: 1500, mem_mb: 420}
  switching: {seconds: 250, mem_mb: 420}
  profiles: {seconds: 300, mem_mb: 300}
  precision: {seconds: 50, mem_mb: 600}
  sensitivity: {seconds: 400, mem_mb: 320}
  problem2: {seconds: 80, mem_mb: 300}
  problem3: {seconds: 10, mem_mb: 270}
  problem4: {seconds: 5, mem_mb: 200}
  resonance: {seconds: 10, mem_mb: 270}
  convergence: {seconds: 80, mem_mb: 200}
  stability: {seconds: 70, mem_mb: 270}
  work_precision: {seconds: 180, mem_mb: 390}
smoke:
  accuracy: {seconds: 8, mem_mb: 250}
  loop: {seconds: 9, mem_mb: 270}
  resonance: {seconds: 7, mem_mb: 240}
  sensitivity: {seconds: 15, mem_mb: 280}
