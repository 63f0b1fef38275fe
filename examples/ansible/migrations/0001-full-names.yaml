# yaml-language-server: $schema=../../../schemas/migration.json
description: Call modules by their full names

operations:
  - op: rename_keys
    # A file of a role is a list of tasks; a playbook is a list of plays, which have `hosts`.
    path:
      - "[*]"
      - "[*].pre_tasks[*]"
      - "[*].tasks[*]"
      - "[*].post_tasks[*]"
      - "[*].handlers[*]"
      - ..block[*]
      - ..rescue[*]
      - ..always[*]
    when: "!has(value.hosts)"
    commented: true
    names:
      apt: ansible.builtin.apt
      apt_key: ansible.builtin.apt_key
      apt_repository: ansible.builtin.apt_repository
      command: ansible.builtin.command
      copy: ansible.builtin.copy
      cron: ansible.builtin.cron
      debug: ansible.builtin.debug
      dnf: ansible.builtin.dnf
      file: ansible.builtin.file
      get_url: ansible.builtin.get_url
      git: ansible.builtin.git
      group: ansible.builtin.group
      lineinfile: ansible.builtin.lineinfile
      package: ansible.builtin.package
      pip: ansible.builtin.pip
      service: ansible.builtin.service
      set_fact: ansible.builtin.set_fact
      shell: ansible.builtin.shell
      stat: ansible.builtin.stat
      systemd: ansible.builtin.systemd
      template: ansible.builtin.template
      unarchive: ansible.builtin.unarchive
      uri: ansible.builtin.uri
      user: ansible.builtin.user
      wait_for: ansible.builtin.wait_for
      yum: ansible.builtin.yum
