# The ready examples, by the name that follows # in the page's address. The build converts each migration to YAML too.

comments:
  title: Comments and alignment (TOML)
  lesson: Columns stay lined up, comments move along, and the one that has to go is reported.
  format: toml
  version: '2'
  config: |
    version = 1

    [server]
    # 0.0.0.0 so that the load balancer can reach us
    host    = "0.0.0.0"
    port    = 8_443    # 443 needs root
    timeout = 30       # keep below the balancer's limit
    spdy    = true     # for the old kiosks
    verbose = true     # until the leak is found

    [log]
    file = '/var/log/shop.log'
  migration: |
    description = "Milliseconds, and all logging under [log]"

    [[operations]]
    op = "rename_field"
    from = "server.host"
    to = "address"

    [[operations]]
    op = "transform"
    path = "server.timeout"
    expr = "value * 1000"

    [[operations]]
    op = "remove_field"
    path = "server.spdy"

    [[operations]]
    op = "move_field"
    from = "server.verbose"
    to = "log.verbose"

tags:
  title: Tags and anchors (YAML)
  lesson: A tag moves with its value, the alias keeps its anchor, and a lost tag gets a warning.
  format: yaml
  config: |
    retry: &retry
      times: 3
      wait: 1.50      # seconds

    database:
      host: db.internal
      # Rotated every month
      password: !secret db_password
      pool: !env POOL_SIZE
      retry: *retry
  migration: |
    [[operations]]
    op = "move_field"
    from = "database.password"
    to = "database.auth.password"

    [[operations]]
    op = "rename_field"
    from = "retry"
    to = "default_retry"

    [[operations]]
    op = "set_value"
    path = "database.pool"
    value = 10

filter:
  title: One item, by a filter (YAML)
  lesson: The path picks an item by its name. New values are quoted like their neighbours.
  format: yaml
  config: |
    services:
    - name: 'worker'
      image: 'shop/worker:1.8'
      ports: [9100]
    # The only one that faces the internet
    - name: 'web'
      image: 'shop/web:1.8'   # pinned by the release job
      ports: [80, 443]
  migration: |
    [[operations]]
    op = "set_value"
    path = "services[name=web].image"
    value = "shop/web:2.0"

    [[operations]]
    op = "append"
    path = "services[name=web].ports"
    value = 8443

    [[operations]]
    op = "add_field"
    path = "services[*].restart"
    default = "always"

commented:
  title: A commented-out setting (TOML)
  lesson: The setting that is switched off is renamed too, so it works when it is switched on again.
  format: toml
  config: |
    [cache]
    dir = "/var/cache/shop"
    # Switch this on when the disk fills up
    # max_size = "2 GiB"

    [sessions]
    max_size = "64 MiB"
  migration: |
    [[operations]]
    op = "rename_field"
    from = "*.max_size"
    to = "limit"
    commented = true

documents:
  title: A stream, and a notice (YAML)
  lesson: Only the Ingress changes. What no migration can decide is told to the owner, at its line.
  format: yaml
  config: |
    apiVersion: v1
    kind: Service
    metadata:
      name: shop
    ---
    apiVersion: extensions/v1beta1
    kind: Ingress
    metadata:
      name: shop   # the DNS job looks for this name
    spec:
      backend:
        serviceName: shop
  migration: |
    documents = "kind=Ingress"

    [[operations]]
    op = "set_value"
    path = "apiVersion"
    value = "networking.k8s.io/v1"

    [[operations]]
    op = "move_field"
    from = "spec.backend.serviceName"
    to = "spec.backend.service.name"

    [[operations]]
    op = "rename_field"
    from = "spec.backend"
    to = "defaultBackend"

    [[operations]]
    op = "warn"
    path = "spec.defaultBackend"
    message = "Add service.port, which has no default"

spelling:
  title: Old spellings, and a copy (YAML 1.1)
  lesson: A copy keeps 0640 in octal, a flag stays yes or no, and the country NO gets its quotes.
  format: yaml-1.1
  config: |
    backup:
      compress: yes
      encrypt: no
      mode: 0640   # the group may read
      countries: [SE, DK]
    export:
      folder: /srv/export
  migration: |
    [[operations]]
    op = "copy_field"
    from = "backup.mode"
    to = "export.mode"

    [[operations]]
    op = "set_value"
    path = "backup.encrypt"
    value = true

    [[operations]]
    op = "append"
    path = "backup.countries"
    value = "NO"

directive:
  title: A comment for another program (YAML)
  lesson: The schema line stays first, and a directive stays right above its setting.
  format: yaml
  version: '1'
  config: |
    # yaml-language-server: $schema=./deploy.schema.json

    replicas: 2
    # renovate: datasource=docker depName=postgres
    postgres_tag: "16.4"

    images:
      # renovate: datasource=docker depName=redis
      redis: "7.4"
  migration: |
    [[operations]]
    op = "move_field"
    from = "postgres_tag"
    to = "images.postgres"

commas:
  title: Comments and trailing commas (JSONC)
  lesson: Tabs, trailing commas and comments carry over to the new object, and 1.0 stays 1.0.
  format: jsonc
  config: |
    {
    	// Easier on the eyes at night
    	"theme": "dusk",
    	"fontSize": 13, /* 15 on the projector */
    	"lineHeight": 1.0,
    	"plugins": [
    		"git",
    		"legacy-lint", // slow on large files
    		"spell",
    	],
    }
  migration: |
    [[operations]]
    op = "move_field"
    from = "fontSize"
    to = "font.size"

    [[operations]]
    op = "move_field"
    from = "lineHeight"
    to = "font.lineHeight"

    [[operations]]
    op = "set_value_where"
    path = "plugins"
    where = "legacy-lint"
    value = "lint"

substitutions:
  title: Substitutions (HOCON)
  lesson: A reference follows the setting that it names, and an override stays with its default.
  format: hocon
  config: |
    db {
      host = localhost
      host = ${?DB_HOST}   // set in production
      timeout = 30 seconds
    }

    reports.url = "jdbc:postgresql://"${db.host}"/reports"
  migration: |
    [[operations]]
    op = "rename_field"
    from = "db"
    to = "database"

    [[operations]]
    op = "rename_field"
    from = "database.host"
    to = "server"

variables:
  title: Variables that refer to each other (.env)
  lesson: The export and the quotes stay, and the reference follows the variable to its new name.
  format: env
  config: |
    # Database
    export DB_HOST=localhost   # docker compose uses "db"
    export DB_URL="postgres://${DB_HOST}/shop"

    # export DB_DEBUG=1
  migration: |
    [[operations]]
    op = "rename_field"
    from = "DB_HOST"
    to = "PGHOST"

    [[operations]]
    op = "add_field"
    path = "PGPORT"
    default = 5432
    after = "PGHOST"

prefix:
  title: A prefix of many keys (.properties)
  lesson: Every key under the prefix is renamed where it stands, and the continued line stays continued.
  format: properties
  config: |
    # The session store
    spring.redis.host = cache.internal
    spring.redis.cluster.nodes = cache1:6379,\
        cache2:6379
    #spring.redis.password = change-me

    server.port = 8080
  migration: |
    [[operations]]
    op = "move_field"
    from = "spring.redis"
    to = "spring.data.redis"
    commented = true

sections:
  title: Switched off, not deleted (INI)
  lesson: A retired setting becomes a comment with a note, in the file's own comment style.
  format: ini
  config: |
    [mail]
    ; Ask the help desk before changing the relay
    host     = relay.internal
    use_ssl  = yes
    pop_auth = yes

    [limits]
    upload = 20M
  migration: |
    [[operations]]
    op = "comment_out"
    path = "mail.pop_auth"
    note = "No longer supported"

    [[operations]]
    op = "rename_field"
    from = "mail"
    to = "smtp"

    [[operations]]
    op = "rename_field"
    from = "smtp.use_ssl"
    to = "tls"

conversion:
  title: From YAML to TOML
  lesson: A migration can also change the format. The comments come along.
  format: yaml
  config: |
    # Glint, a terminal
    shell: /bin/zsh

    font:
      family: Iosevka   # has the arrows
      pt: 13

    # Tried in this order
    themes: [dusk, paper]
  migration: |
    format = "toml"

    [[operations]]
    op = "rename_field"
    from = "font.pt"
    to = "size"

shapes:
  title: A list becomes a map (YAML)
  lesson: Each item changes where it stands, so its comments stay. A guard picks what else to touch.
  format: yaml
  config: |
    services:
      web:
        image: shop/web:1.8
        environment:
          # Read at start-up only
          - MODE=production
          - LOG=warn   # info fills the disk
      db:
        image: postgres:16
  migration: |
    [[operations]]
    op = "to_map"
    path = "services.*.environment"
    split = "="

    [[operations]]
    op = "replace"
    path = "services.*.image"
    pattern = "^shop/"
    with = "ghcr.io/shop/"
    when = "has(parent.environment)"

between:
  title: A migration from two files
  lesson: Give your old default file and your new one. The migration is written for you, and tried on the old file.
  format: toml
  config: |
    [server]
    # The name that clients connect to
    host = "localhost"
    workers = 4
    # Log each request
    verbose = false
  target: |
    [server]
    # The name that clients connect to
    address = "localhost"
    workers = 8

    [log]
    # Log each request
    verbose = false
    # Rotate at this size
    max_size = "10 MiB"

own:
  title: Your own file
  lesson: Paste a config and choose its format. Then change the operation to suit it.
  format: toml
  config: ''
  migration: |
    [[operations]]
    op = "rename_field"
    from = "old_name"
    to = "new_name"
