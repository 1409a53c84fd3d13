from components.navigation import navigate

navigate().run()
