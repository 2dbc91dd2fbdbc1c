/* A broadcast as the keys of a message on the bus. */
#pragma once

#include "daemon/codec/content.h"

/*
 * Adds to an open a{sv} every key of dbus/org.cellcast.Cellcast1.Messages.xml that follows from
 * the octets alone. The daemon and `cellcastctl decode` so cannot disagree.
 */
void cc_describe(const CcBroadcast *broadcast, GVariantBuilder *dictionary);

/* The same, for a caller that has decoded the content already. */
void cc_describe_content(const CcBroadcast *broadcast, const CcContent *content,
                         GVariantBuilder *dictionary);
