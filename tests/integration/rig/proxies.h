#pragma once

/* Called before each emulator is started, to provide what its protocol needs on the host. */
void rig_prepare_protocol(const char *protocol);
