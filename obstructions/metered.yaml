# An example of a roof that has panels, and so a log. The log, metered.csv, is made up.
# It was made with a birch in the south-west, which this survey has missed.
name: Metered roof
latitude: 52.09
longitude: 5.12
collector: {tilt: 35, azimuth: 180, kwp: 4.3}

obstructions:
  - {name: Cedar, kind: evergreen, azimuth: [98, 142], altitude: 41, shape: round}
  - {name: Next door, kind: building, corners: [[252, 19], [272, 27], [294, 19]]}
