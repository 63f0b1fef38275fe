/** What a file's path tells of its format. Paths here are in lower case, with forward slashes. */

/** Stands for a syntax that Emend lacks. */
export const FOREIGN = 'foreign';

/** Any of `names` as the whole of a file's name, or of the end of its path. */
const named = (...names: string[]): RegExp => new RegExp(`(?:^|/)(?:${names.join('|')})$`);
const ending = (extensions: string): RegExp => new RegExp(`\\.(?:${extensions})$`);

const UNITS = 'service|timer|socket|mount|automount|target|slice|netdev|network|nspawn|container|path|swap|link';

/** The first row that matches counts. It is a function, so that a file with a plain extension does not pay for the patterns. */
const knownFiles = (): [word: string, RegExp][] => [
  [
    'ini-pylint',
    named(
      String.raw`\.?pylintrc`,
      String.raw`supervisord?\.(?:conf|ini)`,
      String.raw`supervisor(?:d\.d|/conf\.d)/[^/]+\.(?:conf|ini)`,
    ),
  ],
  [
    'ini-python',
    named(
      String.raw`(?:setup|\.isort|ansible|\.ansible|\.?bumpversion|buildout|airflow|scrapy|\.pydistutils)\.cfg`,
      String.raw`\.?(?:tox|pytest|mypy|alembic|pip|flake8)\.ini`,
      String.raw`(?:pip|yum|dnf|jail|odoo)\.conf`,
      String.raw`fail2ban/(?:\w+\.d/)?[^/]+\.(?:conf|local)`,
      String.raw`\.(?:flake8|coveragerc|pypirc|pycodestyle|pydocstyle|style\.yapf|importlinter|s3cfg|boto)`,
      String.raw`\.aws/(?:config|credentials)`,
      String.raw`[^/]+\.repo`,
    ),
  ],
  ['ini-git', /(?:^|[/.])git(?:config|modules)$|(?:^|\/)(?:\.lfsconfig|\.?git\/config)$/],
  ['ini-systemd', ending(String.raw`${UNITS}|(?:${UNITS})\.d/[^/]+\.conf`)],
  [
    'ini-systemd',
    named(
      String.raw`systemd/(?:[^/]+\.d/|system/|user/|network/)?[^/]+\.conf`,
      String.raw`(?:journald|logind|timesyncd|resolved|networkd|coredump)\.conf(?:\.d/[^/]+\.conf)?`,
    ),
  ],
  [
    'ini-php',
    named(
      String.raw`php(?:[-.\d][^/]*)?\.ini`,
      String.raw`\.user\.ini`,
      String.raw`php[\d.]*/(?:[\d.]+/)?(?:[a-z\d-]+/)?(?:conf\.d|mods-available)/[^/]+\.ini`,
      String.raw`php\.d/[^/]+\.ini`,
      String.raw`php-fpm\.conf`,
      String.raw`(?:php-fpm\.d|fpm/pool\.d)/[^/]+\.conf`,
      String.raw`(?:[^/]+-)?(?:xdebug|opcache)\.ini`,
    ),
  ],
  ['ini-mysql', named(String.raw`my\.ini`)],
  ['ini-npm', /(?:^|[/.])npmrc$/],
  ['ini-desktop', ending('desktop|directory|nmconnection|flatpakref|flatpakrepo')],
  [
    'ini-desktop',
    named(
      String.raw`mimeapps\.list`,
      String.raw`index\.theme`,
      String.raw`networkmanager\.conf`,
      String.raw`networkmanager/conf\.d/[^/]+\.conf`,
      String.raw`gtk-\d\.0/settings\.ini`,
    ),
  ],
  ['ini-samba', named(String.raw`smb4?\.conf`, String.raw`rsyncd\.conf`)],
  ['ini-editorconfig', ending('editorconfig|globalconfig')],
  ['ini-wireguard', named(String.raw`wg\d+\.conf`, String.raw`wireguard/[^/]+\.conf`)],
  [
    'ini-flat',
    named(
      String.raw`(?:[^/]*-)?sysctl\.conf`,
      String.raw`sysctl\.d/[^/]+\.conf`,
      String.raw`(?:zabbix_\w+|hostapd|auditd)\.conf`,
      String.raw`security/(?:faillock|pwquality)\.conf`,
    ),
  ],
  ['ini-rabbitmq', named(String.raw`rabbitmq\.conf`, String.raw`rabbitmq/conf\.d/[^/]+\.conf`)],
  [
    'ini-postgresql',
    named(String.raw`postgresql(?:\.[a-z]+)?\.conf`, String.raw`postgresql/(?:[^/]+/)*conf\.d/[^/]+\.conf`),
  ],
  [
    'properties',
    named(
      String.raw`zoo(?:_sample)?\.cfg`,
      String.raw`(?:neo4j|keycloak)\.conf`,
      String.raw`spark-defaults\.conf`,
      String.raw`[^/]+\.prefs`,
    ),
  ],
  [
    'toml',
    named(
      'pipfile',
      String.raw`(?:cargo|poetry|uv|pdm)\.lock`,
      String.raw`\.cargo/(?:config|credentials)`,
      String.raw`(?:telegraf|influxdb|kapacitor)\.conf`,
      String.raw`containers/(?:containers|storage|registries)\.conf`,
    ),
  ],
  [
    'yaml',
    named(
      String.raw`[._]clang-(?:format|tidy)`,
      String.raw`\.(?:clangd|yamllint|ansible-lint|condarc|gemrc)`,
      String.raw`\.kube/config`,
      String.raw`mongo[ds]\.conf`,
      String.raw`cloud\.cfg`,
      String.raw`[^/]+\.(?:cff|kubeconfig|sls|eyaml)`,
    ),
  ],
  ['jsonc', ending(String.raw`code-(?:workspace|snippets)|sublime-(?:settings|project)`)],
  ['json', named(String.raw`(?:composer|pipfile|flake)\.lock`, String.raw`[^/]+\.(?:webmanifest|geojson|avsc|ipynb)`)],
  [
    'env',
    named(
      String.raw`\.?env`,
      String.raw`\.(?:flaskenv|envrc)`,
      String.raw`\.dev\.vars`,
      'os-release',
      'etc/(?:environment|(?:default|sysconfig)/[^/.]+)',
      String.raw`environment\.d/[^/]+\.conf`,
    ),
  ],
  ['ini', named(String.raw`dnsmasq\.conf`, String.raw`dnsmasq\.d/[^/]+\.conf`)],
  ['hocon', named(String.raw`(?:application|reference)\.conf`)],
  [
    FOREIGN,
    named(
      String.raw`(?:nginx|redis|valkey|sentinel|httpd|apache2|haproxy|resolv|nsswitch|limits|pg_hba|pg_ident|krb5|named|logrotate|rsyslog|chrony|ntp|squid|mosquitto|wpa_supplicant|\.?tmux|ld\.so|gai|pam|security/[a-z_]+|grub)\.(?:conf|cfg)`,
      String.raw`(?:gnu)?makefile|dockerfile|caddyfile|sshd?_config|\.ssh/config|\.?(?:g?vim|input|nano|net|screen)rc`,
    ),
  ],
];

/** The word for a file that is known by its name or its folder. */
export const wordForName = (path: string): string | undefined =>
  knownFiles().find(([, pattern]) => pattern.test(path))?.[0];

/** What is added to the name of a sample or a copy, as in `app.yml.dist` and `php.ini-production`. */
export const COPY_SUFFIX =
  /(?<=[^/])[.-](?:dist|example|sample|template|tmpl|tpl|defaults?|local|orig|bak|old|new|in|dev|development|prod|production|rpmnew|rpmsave|pacnew|(?:dpkg|ucf)-(?:dist|new|old))$/;

export const TEMPLATE_SUFFIX = /\.(?:j2|jinja2?|gotmpl)$/;

/** Such as `.env.local`, but not a program that is named like one. */
export const ENV_FILE = /(?:^|\/)\.env\.[^/]+$(?<!\.(?:[cm]?[jt]s|py|php|sh))/;

/** Names that many syntaxes share. */
export const OPEN_NAME = /(?:\.(?:conf|cfg|ini|cnf|config|cf|rc)|(?:^|\/)\.?[^./]+)$/;
