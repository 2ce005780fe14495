# An example for a planning objection or application: a garden, before a house is built behind it. Try
#   sunpath report obstructions/terrace.yaml --against obstructions/terrace-after.yaml
name: 12 Orchard Row
latitude: 52.2
longitude: 0.12
plan_heading: 20                # the drawing is square to the house; its y axis bears 20°
collector: {tilt: 0}

obstructions:
  - name: No. 12
    kind: building
    footprint: [[-4, 6], [4, 6], [4, 13], [-4, 13]]
    height: 8
    eaves: 5.2
    roof: gable
  - name: No. 14
    kind: building
    footprint: [[4, 6], [12, 6], [12, 13], [4, 13]]
    height: 8
    eaves: 5.2
    roof: gable
  - name: Garage
    kind: building
    footprint: [[9, -5], [9, 1], [5.5, 1], [5.5, -5]]
    height: 3.2
    eaves: 2.3
    roof: shed
  - name: Birch
    kind: deciduous
    position: [-8, -1]
    radius: 2.2
    base_height: 2
    height: 8
    shape: round

points:
  - name: Kitchen window
    position: [-1.5, 6, 1.6]
    collector: {tilt: 90, azimuth: 200}
  - name: Patio
    position: [2, 3, 0]

areas:
  - name: Garden
    corners: [[-4, -6], [4, -6], [4, 6], [-4, 6]]
    spacing: 0.2

rules: [bre-garden, bre-window, en17037]

report:
  purpose: planning
  prepared_by: Example architect
  prepared_for: Example planning authority
  date: 2026-06-02
  notes: This site is an example, not a real survey.
