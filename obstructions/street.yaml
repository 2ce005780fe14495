# An example of a site with no survey. Its lidar and its hills are made up, by draw_street.py.
name: Example street
latitude: 48.75301              # on the roof of the house
longitude: 9.00000
survey_height: 0.5              # above the surface there
surroundings:
  - {file: street.laz, kind: deciduous}
  - {file: street-hills.tif, holds: terrain}
