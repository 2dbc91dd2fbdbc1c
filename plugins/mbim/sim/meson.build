mbim_sim_sources = files('files.c', 'sim.c', 'write.c')
mbim_sim_dependencies = [codec_sim]
