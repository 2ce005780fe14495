"""Published figures that the tests and the validation tables compare with."""

# Masters, Renewable and Efficient Electric Power Systems, Table 4.2: clear sky at 40° N on 21 January.
# W/m² at 8, 9, 10, 11 and 12 solar time, then the day's sum in kWh/m².
TABLE_4_2 = {
    "polar": [439, 744, 857, 905, 919, 6.81],
    "two-axis": [462, 784, 903, 954, 968, 7.17],
    0: [87, 260, 397, 485, 515, 2.97],
    20: [169, 424, 609, 722, 761, 4.61],
    30: [204, 489, 689, 811, 852, 5.24],
    40: [232, 540, 749, 876, 919, 5.71],
    50: [254, 575, 788, 915, 958, 6.02],
    60: [269, 593, 803, 927, 968, 6.15],
    90: [266, 544, 708, 801, 832, 5.47],
}

# NREL's Solar Radiation Data Manual: kWh/m² a day facing south, January to December, then the year.
PHOENIX_30_YEARS = {
    "Level": [3.2, 4.3, 5.5, 7.1, 8.0, 8.4, 7.6, 7.1, 6.1, 4.9, 3.6, 3.0, 5.7],
    "Latitude - 15": [4.4, 5.4, 6.4, 7.5, 8.0, 8.1, 7.5, 7.3, 6.8, 6.0, 4.9, 4.2, 6.4],
    "Latitude": [5.1, 6.0, 6.7, 7.4, 7.5, 7.3, 6.9, 7.1, 7.0, 6.5, 5.6, 4.9, 6.5],
    "Latitude + 15": [5.5, 6.2, 6.6, 6.9, 6.6, 6.3, 6.0, 6.4, 6.7, 6.7, 5.9, 5.3, 6.3],
    "Upright": [4.9, 5.0, 4.5, 3.7, 2.7, 2.3, 2.4, 3.1, 4.2, 5.1, 5.1, 4.8, 4.0],
}
