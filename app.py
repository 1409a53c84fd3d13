from components.frame.navigation import navigate

navigate().run()
