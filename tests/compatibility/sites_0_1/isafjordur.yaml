# An example: a town at the bottom of a fjord, just short of the Arctic Circle. The skyline is
# sketched to show the idea, and is not a survey.
name: Ísafjörður
latitude: 66°04'30" N
longitude: 23°07'30" W
collector: {tilt: 50, azimuth: S}

horizon:                        # [azimuth, altitude], all the way round
  - [0, 14]
  - [20, 5]
  - [35, 1.5]                   # the mouth of the fjord
  - [55, 2]
  - [75, 9]
  - [100, 15]
  - [125, 17]
  - [145, 15]
  - [165, 11]
  - [185, 6.5]
  - [205, 7]
  - [225, 5]
  - [245, 6]
  - [265, 13]
  - [290, 22]
  - [315, 26]
  - [340, 22]
