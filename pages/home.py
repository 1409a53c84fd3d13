from components import page

page.start("Heliovane", "How variable is the resource, and how well can it be forecast?")
