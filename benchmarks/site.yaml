# The example site that the benchmarks and the comparison with SAM use. peers/scene.py repeats it.
name: Benchmark
latitude: 36.1
longitude: -79.95
elevation: 273
timezone: Etc/GMT+5
sky: ashrae
collector: {tilt: 30, azimuth: 180}
obstructions:
  - {name: Tree, kind: tree, azimuth: [120, 145], altitude: 35, distance: 14, shape: box}
  - {name: Building, kind: building, azimuth: [205, 250], altitude: 20, distance: 18}
