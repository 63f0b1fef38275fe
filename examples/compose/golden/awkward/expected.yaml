services:
  twice:
    environment:
      # LEVEL: info
      MODE: fast
      LEVEL: debug # for now
  computed:
    environment:
      - ${PREFIX}_LEVEL=info
