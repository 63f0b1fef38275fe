/** Two releases of a small program. */
export const ONE = `version: 1

# Where to listen.
host: localhost
port: 8080

# Seconds before a request is given up.
wait: 5

# Ring on errors.
beep: true

log:
  # One of debug, info, warn.
  level: info
`;

export const TWO = `version: 2

server:
  # Where to listen.
  host: localhost
  port: 8080

# Seconds before a request is given up. 0 is for ever.
wait: 10

log:
  # One of debug, info, warn.
  threshold: info
  # Where to write, if not to the terminal.
  # file: app.log

# Avoid tearing.
vsync: true
`;

export const THREE = TWO.replace('version: 2', 'version: 3').replace('wait: 10', 'wait: 20');

export const MOVES = `description: Gather the server's settings
operations:
  - { op: move_field, from: host, to: server.host }
  - { op: move_field, from: port, to: server.port }
  - { op: rename_field, from: log.level, to: threshold }
`;

/** The same edits, to the file of any release. */
export const owned = (text) => text.replace('localhost', 'db.inside # ours').replace(': info', ': debug');
