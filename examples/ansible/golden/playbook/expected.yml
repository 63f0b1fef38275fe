---
- hosts: web
  user: deploy
  vars:
    service: shop

  tasks:
    # Before anything else
    - name: Install the server
      ansible.builtin.apt: name=nginx state=present

    - name: Set it up
      block:
        - ansible.builtin.template: # the site
            src: site.conf.j2
            dest: /etc/nginx/sites-enabled/shop
            group: www-data
          notify: restart
      rescue:
        - ansible.builtin.debug:
            msg: "{{ ansible_failed_result }}"

    # - name: Open the port
    #   ansible.builtin.command: ufw allow 80

  handlers:
    - name: restart
      ansible.builtin.service: name=nginx state=restarted
