import pandas as pd

import sunpath_plot

site = sunpath_plot.load_site("obstructions/metered.yaml")
watts = pd.read_csv("obstructions/metered.csv", index_col="Time", parse_dates=True)["Power (W)"]
comparison = sunpath_plot.compare(site, watts)
print(round(comparison.agreement_percent), comparison.shade_only_in_log[0].months)
sunpath_plot.comparison_chart(comparison).save("log.png")
