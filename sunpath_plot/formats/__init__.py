"""Reading and writing other people's files, and the site file. Other conventions stop here."""
