# An example: panels on a carport, from one 360° picture. draw_carport.py draws it; it is not a real place.
name: Carport roof
latitude: 47.4
longitude: 8.5
collector: {tilt: 15, azimuth: 180, kwp: 4}

photos:
  - file: carport.jpg
    mask: carport-sky.png       # white is sky; sunpath photo writes it
    name: The rest              # whatever no region names
    lens: sphere
    marks: [{pixel: [1076, 408], sun: taken}]     # the sun gives north
    regions:
      - {name: Lime tree, kind: deciduous, polygon: [[1170, 470], [1450, 470], [1450, 715], [1170, 715]]}
      - {name: Next door, kind: building, polygon: [[1675, 600], [2020, 600], [2020, 750], [1675, 750]]}
      - {name: Firs, kind: evergreen, polygon: [[2150, 490], [2415, 490], [2415, 750], [2150, 750]]}
