"""Example assemblies. `cyclo_cad.host.examples` lists them."""
