from components import page

page.start("Report", "Everything you ran, in one file.")
