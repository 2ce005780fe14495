# The example site that the benchmarks and the comparison with SAM use. peers/scene.py repeats it.
name: Benchmark
latitude: 36.1
longitude: -79.95
elevation: 273
timezone: Etc/GMT+5
collector: {tilt: 30, azimuth: 180}
obstructions:
  - {name: Tree, kind: tree, azimuth: [120, 145], altitude: 35, distance: 14}
  - {name: Building, kind: building, azimuth: [205, 250], altitude: 20, distance: 18}
area:
  corners: [[-5, -5, 0], [5, -5, 0], [5, 5, 0], [-5, 5, 0]]
  spacing: 0.1
