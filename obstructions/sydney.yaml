# An example south of the equator, where the sun is in the north and leaves are out from September.
name: Sydney terrace
latitude: 33.87 S
longitude: 151.21 E
# With no collector, it is tilted at the latitude and faces the equator.

obstructions:
  - name: Flats
    kind: building
    azimuth: [345, 12]          # clockwise through north: 27° wide
    altitude: 38
  - name: Plane tree
    kind: deciduous             # by default lets through 3 % in leaf and 50 % bare
    azimuth: [282, 322]
    altitude: 42
    base: 10
    shape: round
  - name: Neighbour's roof
    kind: building
    corners: [[48, 12], [70, 21], [98, 14]]
