from dataclasses import replace

import sunpath_plot

site = sunpath_plot.load_site("obstructions/garden.yaml")
result = sunpath_plot.assess(site, uncertainty=True)
print(result.year.beam_lost_percent, result.year.beam_lost_range_percent)
for found in result.point().ranked_obstructions:
    print(found.name, found.beam_regained_kwh_m2)

steeper = replace(site, collector=sunpath_plot.Collector(tilt_deg=45))
print(sunpath_plot.to_json(sunpath_plot.assess(steeper)))
sunpath_plot.write_report(site, "report.pdf", paper="letter")
