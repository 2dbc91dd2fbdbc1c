qmi_uim_sources = files('uim.c')
qmi_sim_sources = files('ops.c', 'sim.c', '../../sim-reply.c') + qmi_uim_sources
qmi_sim_dependencies = [codec_sim]
