# An example of a house with two faces for panels, a chimney and a tree. It is drawn, not surveyed.
name: House with two faces
latitude: 52.09
longitude: 5.12
tariff: {price: 0.28, currency: EUR, export_price: 0.08}
consumption: 3800

obstructions:
  - name: House
    kind: building
    footprint: [[-6.5, -4.5], [6.5, -4.5], [6.5, 4.5], [-6.5, 4.5]]
    roof: hip
    eaves: 5.5
    height: 8.7
  - name: Chimney
    kind: building
    footprint: [[1.9, -2.3], [2.6, -2.3], [2.6, -1.7], [1.9, -1.7]]
    height: 9.2
  - name: Beech
    kind: deciduous
    position: [-9, -12]
    radius: 4
    base_height: 3
    height: 15
    shape: round
    growth: 0.3

areas:
  - {name: South face, roof: House, side: south}
  - {name: East face, roof: House, side: east}

panels:
  - {area: South face, count: 9, watts: 430}
  - {area: East face, count: 4, watts: 430}

report:
  prepared_by: Example installer
  prepared_for: Example client
  date: 2026-05-12
  notes: This site is an example, not a real survey.
