integration_suites += {'gsmtap': [[files('daemon.c', 'tshark.c'), cbch_sources], [rig]]}
