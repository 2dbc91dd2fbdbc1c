/* A warning's way: assemble -> repeat? -> inside its area? -> history. When in doubt, show it. */
#pragma once

#include "daemon/core/core.h"

/* Loads the ledger and the warnings that were held back. */
CcAlerts *cc_alerts_new(CcCore *core);
void cc_alerts_free(CcAlerts *alerts);

CcOutcome cc_alerts_receive(CcAlerts *alerts, const CcArrival *arrival);
CcOutcome cc_alerts_trigger(CcAlerts *alerts, const CcArrival *arrival);

/* Delivers what has waited long enough, and sets the timer for the rest. */
void cc_alerts_tick(CcAlerts *alerts);

/* Stops waiting for pages; `all` stops waiting for a position too. */
void cc_alerts_deliver_partial(CcAlerts *alerts);
void cc_alerts_deliver_all(CcAlerts *alerts);

bool cc_alerts_want_position(const CcAlerts *alerts);

/* A position from SetPosition, which is good for a while. */
void cc_alerts_set_position(CcAlerts *alerts, const CcFix *fix);

/* GeoClue's answer for those that wait now; NULL if it has none to give. */
void cc_alerts_located(CcAlerts *alerts, const CcFix *fix);
