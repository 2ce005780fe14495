# An example like the textbook's: at 40° N, trees to the south-east and a small building to the
# south-west. Add --textbook to any command for the book's formulas and its azimuths.
name: Textbook scene
latitude: 40                    # with no longitude, all times are solar
bearings: east-of-south         # as the book counts: 0 is south, and east is positive

obstructions:
  - name: Trees
    kind: tree
    outline: [[62, 0], [59, 14], [54, 23], [50, 25], [46, 21], [42, 28], [38, 31], [34, 28], [30, 18], [28, 0]]
  - name: Building
    kind: building
    azimuth: [-42, -68]         # left and right edge
    altitude: 20
