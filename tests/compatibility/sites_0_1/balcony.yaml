# An example in the tropics: planters on an east-facing balcony, with another balcony above.
name: Singapore balcony
latitude: 1.35
longitude: 103.82
collector: {tilt: 0}            # level, as for plants

obstructions:
  - name: Own building
    kind: building
    azimuth: [180, 360]         # the wall behind you fills half the sky
    altitude: 90
  - name: Balcony above
    kind: building
    corners: [[0, 42], [30, 38], [150, 38], [180, 42]]   # its edge, carried round to the wall
    above: true                 # hidden from this edge up to the zenith
  - name: Tower
    kind: building
    corners: [[98, 27], [116, 29], [124, 25]]
