at_sim_parser_sources = files('answers.c')
at_sources += at_sim_parser_sources + files('sim.c', '../../sim-reply.c')
