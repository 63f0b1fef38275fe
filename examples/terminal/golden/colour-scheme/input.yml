schemes:
  night: &night
    background: 0x1d1f21 # almost black
    foreground: 0xc5c8c6

# Pick one of the schemes
colors: *night

font:
  #pt: 12

  family: monospace
  # Whatever the system has
  fallback: null
