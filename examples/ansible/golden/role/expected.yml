- name: Add the account
  ansible.builtin.user:
    name: shop
    shell: /bin/sh

- ansible.builtin.file: path=/srv/shop state=directory
