# An example that uses the keys which the others leave out.
format: 1
name: Every key
lat: 33.87 S
lon: 151.21
tz: +10
elevation: 120
units: ft
bearings: magnetic
declination: 12.5 E
survey_height: 5
albedo: [0.2, 0.2, 0.2, 0.2, 0.2, 0.3, 0.3, 0.2, 0.2, 0.2, 0.2, 0.2]
sky: ashrae-table
collector: {tilt: 7/12, azimuth: N10E, kwp: 5.2, performance_ratio: 0.82}
accuracy: {compass: 2, protractor: 0.5}
horizon: {file: skyline.csv, bearings: "true"}
obstructions:
  - {name: Wall, corners: [[330, 20], [20, 24]], distance: [30, 25]}
  - {name: Gum, kind: evergreen, azimuth: [40, 60], height: 50, distance: 70, transmittance: 0.3}
  - {name: Eave, corners: [[120, 50], [200, 50]], above: true}
points:
  - {name: Bed, position: [6, -4, 0]}
  - name: Tracker
    position: [-5, 0, 9]
    collector: {mount: single-axis, max_rotation: 50}
    obstructions: [{azimuth: [290, 300], altitude: 25}]
