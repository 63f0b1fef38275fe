# Glint, as I like it.

window:
  # Space around the text, in pixels
  padding:
    x: 4
    y: 2
  #title: Glint

# The desktop shows through a little
background_opacity: 0.90

font:
  family: Iosevka # narrow
  pt: 11.5
  #bold:
  #  style: Heavy

# Reload this file when it is saved
live_reload: true

key_bindings:
  - { key: V, mods: Control, action: Paste }
  # Gets in the way of the editor
  #- { key: W, mods: Control, action: Quit }

# The bell is off until I find a quiet one
#bell:
#  duration: 80
#  command: [paplay, bell.ogg]
