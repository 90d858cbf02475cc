from cyclo_cad_freecad import startup

startup.start_gui()
