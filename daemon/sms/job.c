/* The queue of jobs, and the steps that all jobs share. */
#include "daemon/sms/manager.h"

static CcSmsJob *new_job(CcSms *sms, CcSmsStep run)
{
    CcSmsJob *job = g_new0(CcSmsJob, 1);

    job->sms = cc_sms_ref(sms);
    job->run = run;
    return job;
}

void cc_sms_answer(CcSmsCaller caller, GVariant *results, const GError *error)
{
    g_autoptr(GVariant) held = results ? g_variant_ref_sink(results) : NULL;

    if (caller.answer)
        caller.answer(error ? NULL : held, error, caller.data);
}

void cc_sms_job_finish(CcSmsJob *job)
{
    CcSms *sms = job->sms;

    cc_sms_answer(job->caller, job->results, job->error);
    if (sms->job == job) {
        sms->job = NULL;
        cc_sms_pump(sms);
    }
    g_clear_pointer(&job->items, g_array_unref);
    g_clear_pointer(&job->references, g_array_unref);
    g_clear_error(&job->error);
    g_free(job->text);
    g_free(job);
    cc_sms_unref(sms);
}

/* The daemon's own work goes first, so that a call acts on what the modem really holds. */
static CcSmsJob *next_job(CcSms *sms)
{
    if (sms->want_load)
        return new_job(sms, cc_sms_run_load);
    if (!sms->loaded)
        return NULL;
    if (sms->notices->len > 0)
        return new_job(sms, cc_sms_run_fetch);
    if (sms->want_list)
        return new_job(sms, cc_sms_run_list);
    if (sms->want_count)
        return new_job(sms, cc_sms_run_count);
    return g_queue_pop_head(&sms->calls);
}

static gboolean on_pump(void *data)
{
    CcSms *sms = data;

    sms->pump_source = 0;
    if (!sms->link || sms->unsupported || sms->sim != CC_SIM_READY)
        return G_SOURCE_REMOVE;
    sms->job = next_job(sms);
    if (sms->job) {
        sms->job->epoch = sms->epoch;
        sms->job->run(sms->job);
    }
    return G_SOURCE_REMOVE;
}

void cc_sms_pump(CcSms *sms)
{
    if (sms->link && !sms->job && !sms->pump_source)
        sms->pump_source = g_idle_add_full(G_PRIORITY_DEFAULT, on_pump, sms, NULL);
}

CcSmsJob *cc_sms_job_queue(CcSms *sms, CcSmsStep run, CcSmsCaller caller)
{
    CcSmsJob *job = new_job(sms, run);

    job->caller = caller;
    if (cc_sms_check_ready(sms, &job->error) && sms->calls.length >= CC_SMS_CALLS_MAX)
        cc_fail(&job->error, CC_ERROR_LIMIT, "%d calls already wait for this modem",
                CC_SMS_CALLS_MAX);
    if (job->error) {
        cc_sms_job_finish(job);
        return NULL;
    }
    g_queue_push_tail(&sms->calls, job);
    cc_sms_pump(sms);
    return job;
}

CcSmsJob *cc_sms_job_queue_for(CcSms *sms, CcSmsStep run, const char *number, CcSmsCaller caller)
{
    g_autoptr(GError) error = NULL;
    CcSmsNumber parsed;

    if (!cc_sms_number_parse(&parsed, number, &error)) {
        cc_sms_answer(caller, NULL, error);
        return NULL;
    }

    CcSmsJob *job = cc_sms_job_queue(sms, run, caller);

    if (job)
        job->number = parsed;
    return job;
}

void cc_sms_refuse_calls(CcSms *sms)
{
    for (CcSmsJob *job; (job = g_queue_pop_head(&sms->calls));) {
        cc_sms_check_ready(sms, &job->error);
        cc_sms_job_finish(job);
    }
}

bool cc_sms_job_failed(CcSmsJob *job, const GError *error)
{
    job->closed |= g_error_matches(error, CC_ERROR, CC_ERROR_CLOSED);
    if (error && !job->error)
        job->error = g_error_copy(error);
    return error != NULL;
}

bool cc_sms_job_is_cut_off(const CcSmsJob *job)
{
    return job->closed || job->epoch != job->sms->epoch;
}

bool cc_sms_job_has_lost_modem(CcSmsJob *job)
{
    if (cc_sms_job_is_cut_off(job) && !job->error)
        cc_fail(&job->error, CC_ERROR_NOT_READY, "The modem or its SIM went away");
    return cc_sms_job_is_cut_off(job);
}

static void on_stored(const GError *error, void *data)
{
    CcSmsJob *job = data;

    if (job->needs_disk)
        cc_sms_job_failed(job, error);
    else if (error)
        g_warning("Cannot store what is known of the SMS: %s", error->message);
    job->then(job);
}

void cc_sms_job_store(CcSmsJob *job, const char *key, const char *value, CcSmsStep then)
{
    CcSms *sms = job->sms;
    g_autofree char *former = sms->host ? sms->host->get(key, sms->host_data) : NULL;

    job->then = then;
    /* A router's flash should not be written each time that a script asks how full the SIM is. */
    if (sms->host && (job->needs_disk || g_strcmp0(value, former) != 0))
        sms->host->set(key, value, on_stored, job, sms->host_data);
    else
        then(job);
}

void cc_sms_job_store_mailbox(CcSmsJob *job, CcSmsStep then)
{
    g_autofree char *text = cc_sms_mailbox_print(job->sms->box);

    cc_sms_job_store(job, CC_SMS_KEY_MAILBOX, text, then);
}

/* Signals go out before the store is written: after a crash, twice is better than never. */
void cc_sms_job_conclude(CcSmsJob *job)
{
    cc_sms_publish(job->sms);
    cc_sms_job_store_mailbox(job, cc_sms_job_finish);
}

CcSmsMessage *cc_sms_job_message(CcSmsJob *job)
{
    CcSmsMessage *message = cc_sms_mailbox_find(job->sms->box, job->id);

    if (!message) {
        g_clear_error(&job->error);
        cc_fail(&job->error, CC_ERROR_NOT_FOUND, "There is no SMS %" G_GUINT64_FORMAT, job->id);
        cc_sms_job_conclude(job);
    }
    return message;
}

bool cc_sms_job_take_slots(CcSmsJob *job)
{
    const CcSmsMessage *message = cc_sms_job_message(job);

    if (!message)
        return false;
    g_clear_pointer(&job->items, g_array_unref);
    job->items = g_array_new(FALSE, FALSE, sizeof(CcSmsSlot));
    job->step = 0;
    for (size_t i = 0; i < message->parts->len; i++)
        g_array_append_val(job->items, cc_sms_message_part(message, i)->record.slot);
    return true;
}

bool cc_sms_job_next_slot(CcSmsJob *job)
{
    if (job->step == job->items->len)
        return false;
    job->slot = g_array_index(job->items, CcSmsSlot, job->step++);
    return true;
}

/* The mailbox has the last word on the state, so a modem that refuses the mark fails nothing. */
static void mark_next(const GError *error, void *data)
{
    CcSmsJob *job = data;
    CcSms *sms = job->sms;

    job->closed |= g_error_matches(error, CC_ERROR, CC_ERROR_CLOSED);
    while (!error && !cc_sms_job_is_cut_off(job) && cc_sms_job_next_slot(job)) {
        if (sms->plugin->sms->mark && job->slot.memory < CC_SMS_PLUGIN_MEMORIES) {
            sms->plugin->sms->mark(sms->link, job->slot, (CcSmsStatus)job->state, mark_next, job);
            return;
        }
    }
    job->then(job);
}

void cc_sms_job_mark(CcSmsJob *job, CcSmsStatus status, CcSmsStep then)
{
    if (!cc_sms_job_take_slots(job))
        return;
    job->state = (CcSmsState)status;
    job->then = then;
    cc_sms_message_set_state(cc_sms_job_message(job), job->state);
    mark_next(NULL, job);
}
