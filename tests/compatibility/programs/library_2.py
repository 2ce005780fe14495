from dataclasses import replace

import sunpath_plot

site = sunpath_plot.load_site("obstructions/garden.yaml")
study = sunpath_plot.Study(site)
sunpath_plot.calendar_chart(study).save("calendar.png")
felled = study.changed(replace(site, obstructions=site.obstructions[1:]))
print(study.year.beam_lost_percent, felled.year.beam_lost_percent)
