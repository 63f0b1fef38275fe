- name: Add the account
  user:
    name: shop
    shell: /bin/sh

- ansible.builtin.file: path=/srv/shop state=directory
