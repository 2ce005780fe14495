# An example: a shed roof in a Colorado garden, read with a compass and a protractor.
name: Garden shed roof
latitude: 40.0
longitude: -105.0
elevation: 1600                 # metres above the sea; the time zone is looked up
bearings: magnetic              # every azimuth below is as the compass showed it
surveyed: 2026-05-04            # with the place, this gives the magnetic declination
collector:
  tilt: 30
  azimuth: 173                  # magnetic too: very nearly true south
  kwp: 2                        # the panels' peak power, for kWh a year
tariff: {price: 0.16, currency: USD, export_price: same}     # net metering

obstructions:
  - name: Spruce
    kind: evergreen
    azimuth: [104, 124]         # left and right edge, as you face it
    altitude: 34                # its top
    shape: cone
  - name: Oak
    kind: deciduous
    azimuth: [123, 153]
    altitude: 31
    base: 6                     # the sun passes under the crown
    shape: round
    transmittance: {in_leaf: 0.2, bare: 0.6}
    leaf_months: [Apr, Oct]
  - name: Garage
    kind: building
    corners: [[199, 15], [221, 22], [249, 17]]    # [azimuth, altitude] of the roofline's corners
  - name: Foothills
    kind: terrain
    outline: [[228, 0], [248, 5], [268, 8], [288, 6], [313, 2]]
