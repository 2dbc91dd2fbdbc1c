mbim_sim_sources = files('sim.c')
mbim_sim_dependencies = []
