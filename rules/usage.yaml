any:
  other: {seconds: 10, mem_mb: 400}
paper:
  loop: {seconds: 1800, mem_mb: 400}
  profiles: {seconds: 240, mem_mb: 400}
smoke: {}
