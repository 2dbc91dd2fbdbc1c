#pragma once

#include "daemon/core/core.h"

/* A message as the one dictionary that it is everywhere on the bus. Floating. */
GVariant *cc_message_dictionary(const CcCore *core, const CcMessage *message);
