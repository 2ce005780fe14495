"""From light to electricity and money, for laid-out panels and for a collector's ``kwp`` alike."""
