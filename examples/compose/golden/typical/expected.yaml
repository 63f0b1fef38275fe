services:
  web:
    image: shop:2
    environment:
      # Where to listen
      HOST: 0.0.0.0
      PORT: "8080"
      #DEBUG: "true"

      # --- Database ---
      DATABASE_URL: postgres://shop:${DB_PASSWORD}@db/shop?sslmode=disable
      GREETING: "Hello: world" # shown on the front page
      CACHE: "no"
      PREFIX: ""
      API_TOKEN: # taken from the shell
    ports:
      - "8080:8080"

  db:
    image: postgres:16
    environment:
      POSTGRES_USER: shop
