qmi_sim_sources = files('sim.c')
qmi_sim_dependencies = []
