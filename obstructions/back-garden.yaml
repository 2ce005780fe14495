# An example for gardeners, drawn as a plan. Try
#   sunpath map obstructions/back-garden.yaml --metric sun-hours --months Apr-Sep -o beds.png
name: Back garden
latitude: 51.5
longitude: -0.1
collector: {tilt: 0}

obstructions:                   # x is metres east, y metres north
  - name: House
    kind: building
    footprint: [[-5, 7], [5, 7], [5, 13], [-5, 13]]
    height: 7.5
  - name: Shed
    kind: building
    footprint: [[-4.8, -6.8], [-2.4, -6.8], [-2.4, -4.6], [-4.8, -4.6]]
    height: 2.3
  - name: Fence
    footprint: [[-5.1, 7], [-5.1, -7.1], [5.1, -7.1], [5.1, 7], [5, 7], [5, -7], [-5, -7], [-5, 7]]
    height: 1.6
  - name: Apple tree
    kind: deciduous
    position: [3.6, -5]
    radius: 2.1
    base_height: 1.4
    height: 5
    shape: round
    growth: 0.2
    mature_height: 7

points:
  - {name: Sundial, position: [0, 0]}
areas:
  - name: Lawn
    corners: [[-5, -7], [5, -7], [5, 7], [-5, 7]]
    spacing: 0.125
