require("dmodls").register()
