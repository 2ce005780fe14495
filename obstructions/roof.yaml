# An example of an installer's survey: one set of readings with distances answers for a whole roof.
name: South roof
latitude: 44.05
longitude: -123.07
elevation: 130
surveyed: 2026-04-18
survey_height: 4.5              # the angles were read from the middle of the roof
collector: {tilt: 27, azimuth: 180, kwp: 6}
tariff: {price: 0.13, currency: USD, export_price: same}

obstructions:
  - name: Douglas fir
    kind: evergreen
    azimuth: [118, 140]
    altitude: 40
    distance: 13                # to the trunk
    shape: cone
    growth: 0.4                 # metres a year, for --years
    mature_height: 35
  - name: Maple
    kind: deciduous
    position: [-8, -9]          # metres east and north of the survey point
    radius: 3.5
    base_height: 3
    height: 12
    shape: round
    growth: 0.3
  - name: Chimney
    kind: building
    footprint: [[2.2, 0.4], [3, 0.4], [3, 1], [2.2, 1]]
    height: 6.4
  - name: Neighbour's house
    kind: building
    corners: [[250, 14], [285, 15]]
    distance: [11, 10.3]

points:                         # [east, north, height above the ground]
  - {name: SW corner, position: [-4.5, -2, 3.5]}
  - {name: SE corner, position: [4.5, -2, 3.5]}
  - {name: NE corner, position: [4.5, 2, 5.5]}
  - {name: NW corner, position: [-4.5, 2, 5.5]}

areas:
  - name: Roof
    corners: [[-5, -2.4, 3.3], [5, -2.4, 3.3], [5, 2.4, 5.7], [-5, 2.4, 5.7]]
    spacing: 0.1

report:
  prepared_by: Example installer
  prepared_for: Example client
  date: 2026-04-20
  notes: This site is an example, not a real survey.
  min_tsrf: 75
  min_solar_access: 90
