unit_suites += {'sim-codec': [files('card.c', 'files.c', 'octets.c', 'toolkit.c'), [codec_sim]]}
