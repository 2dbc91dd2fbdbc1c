/*
 * The waiting messages that this user has heard, kept in $XDG_STATE_HOME/cellcast/sounded so that
 * no restart sounds them again.
 */
#pragma once

#include <glib.h>

typedef struct Ledger Ledger;

/* A file that cannot be read counts as empty: better twice than never. */
Ledger *ledger_new(void);

/* Waits for the last write. */
void ledger_free(Ledger *self);

gboolean ledger_has(Ledger *self, const char *name);
void ledger_add(Ledger *self, const char *name);
void ledger_remove(Ledger *self, const char *name);

/* Starts a write, on another thread. */
void ledger_save(Ledger *self);
