x-worker: &worker
  image: shop:2
  environment: &settings
  - TZ=Europe/Lisbon
  - WORKERS=2

services:
  mail:
    <<: *worker
  reports:
    image: reports:1
    environment: *settings
  cron:
    image: cron:1
    environment: ["MODE=quiet", "LEVEL=3"]
