/* Saving and sending. Nothing here ever sends a part twice. */
#include "daemon/sms/manager.h"

#include "daemon/sms/submit.h"

/* Makes the job's text its `items`. If that fails, the job has ended. */
static bool compose(CcSmsJob *job)
{
    CcSms *sms = job->sms;
    int validity = sms->card->parameters.validity;
    CcSmsEnvelope envelope = {
        .to = job->number,
        .validity = validity < 0 ? CC_SMS_VALIDITY_LONGEST : validity,
        .reference = sms->reference++,
    };

    cc_sms_centre(sms, &envelope.centre);
    job->items = cc_sms_compose(&envelope, job->text, &job->error);
    if (job->items)
        return true;
    cc_sms_job_finish(job);
    return false;
}

static const CcSmsPdu *current_pdu(const CcSmsJob *job)
{
    return &g_array_index(job->items, CcSmsPdu, job->step);
}

/* A text that can never be sent is refused at once, and not after the calls before it. */
static void queue_text(CcSms *sms, CcSmsStep run, const char *number, const char *text,
                       CcSmsCaller caller)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) pdus = cc_sms_compose(&(CcSmsEnvelope){0}, text, &error);

    if (!pdus) {
        cc_sms_answer(caller, NULL, error);
        return;
    }

    CcSmsJob *job = cc_sms_job_queue_for(sms, run, number, caller);

    if (job)
        job->text = g_strdup(text);
}

/* Saving */

/* A draft is saved whole or not at all. */
static void end_saving(CcSmsJob *job)
{
    /* The store's own words would say that the change is in force. */
    if (g_error_matches(job->error, CC_ERROR, CC_ERROR_STORE)) {
        g_clear_error(&job->error);
        cc_fail(&job->error, CC_ERROR_STORE,
                "The draft was not saved, as the store cannot be written; see the status");
    }
    if (job->error && job->id) {
        cc_sms_run_delete(job);
        return;
    }
    job->needs_disk = false;
    job->results = g_variant_new("(t)", job->id);
    cc_sms_job_count(job, cc_sms_job_conclude);
}

static void add_part(CcSmsJob *job, CcSmsSlot slot)
{
    CcSmsRecord record = {slot, CC_SMS_UNSENT, *current_pdu(job)};

    job->id = cc_sms_mailbox_add_draft(job->sms->box, &record, job->id);
    job->step++;
}

static void write_next(CcSmsJob *job);

static void on_written(uint32_t index, const GError *error, void *data)
{
    CcSmsJob *job = data;

    if (cc_sms_job_failed(job, error)) {
        end_saving(job);
        return;
    }
    add_part(job, (CcSmsSlot){job->slot.memory, index});
    write_next(job);
}

static void write_next(CcSmsJob *job)
{
    CcSms *sms = job->sms;

    if (job->step == job->items->len || cc_sms_job_has_lost_modem(job))
        end_saving(job);
    else
        sms->plugin->sms->write(sms->link, job->slot.memory, current_pdu(job), on_written, job);
}

static void write_to_host(CcSmsJob *job)
{
    while (job->step < job->items->len)
        add_part(job, cc_sms_mailbox_new_slot(job->sms->box, CC_SMS_HOST));
    job->needs_disk = true;
    cc_sms_job_store_mailbox(job, end_saving);
}

static void choose_memory(CcSmsJob *job)
{
    CcSms *sms = job->sms;
    unsigned parts = job->items->len;

    job->needs_count = false;
    job->slot.memory = !sms->plugin->sms->write                ? CC_SMS_HOST
                       : cc_sms_room(sms, CC_SMS_SIM) >= parts ? CC_SMS_SIM
                                                               : CC_SMS_MODEM;
    if (!job->error && cc_sms_room(sms, job->slot.memory) < parts)
        cc_fail(&job->error, CC_ERROR_MEMORY_FULL,
                "No memory has room for %u more SMS; delete some first", parts);
    if (job->error)
        cc_sms_job_conclude(job);
    else if (sms->plugin->sms->write)
        write_next(job);
    else
        write_to_host(job);
}

static void run_save(CcSmsJob *job)
{
    job->needs_count = true;
    if (compose(job))
        cc_sms_job_count(job, choose_memory);
}

void cc_sms_save(CcSms *sms, const char *number, const char *text, CcSmsCaller caller)
{
    queue_text(sms, run_save, number, text, caller);
}

/* Sending */

/* Turns the modem's error into one that says how much has gone out. */
static void explain_failure(CcSmsJob *job)
{
    g_autoptr(GError) cause = g_steal_pointer(&job->error);
    size_t parts = job->items->len;

    if (cause->code != CC_ERROR_TIMED_OUT && cause->code != CC_ERROR_CLOSED) {
        if (job->step == 0)
            job->error = g_steal_pointer(&cause);
        else
            cc_fail(&job->error, CC_ERROR_PARTLY_SENT, "Only %zu of %zu parts were sent: %s",
                    job->step, parts, cause->message);
        return;
    }

    g_autofree char *subject =
        parts > 1 ? g_strdup_printf("Part %zu of %zu", job->step + 1, parts) : g_strdup("The SMS");

    cc_fail(&job->error, CC_ERROR_OUTCOME_UNKNOWN,
            "%s may or may not have been sent, and will not be sent again: %s", subject,
            cause->message);
}

static void end_sending(CcSmsJob *job)
{
    CcSmsMessage *saved = cc_sms_mailbox_find(job->sms->box, job->id);

    if (job->error)
        explain_failure(job);
    else
        job->results = g_variant_new(
            "(@au)", g_variant_new_fixed_array(G_VARIANT_TYPE_UINT32, job->references->data,
                                               job->references->len, sizeof(uint32_t)));

    if (!saved) {
        cc_sms_job_finish(job);
    } else if (!job->error) {
        cc_sms_job_mark(job, CC_SMS_SENT, cc_sms_job_conclude);
    } else if (job->error->code != CC_ERROR_OUTCOME_UNKNOWN && job->step == 0) {
        cc_sms_message_set_state(saved, job->state);
        cc_sms_job_conclude(job);
    } else {
        /* "uncertain" is on the disk already, and a daemon that is stopping cannot wait. */
        cc_sms_publish(job->sms);
        cc_sms_job_finish(job);
    }
}

static void send_next(CcSmsJob *job);

static void on_sent(uint32_t reference, const GError *error, void *data)
{
    CcSmsJob *job = data;

    if (!cc_sms_job_failed(job, error)) {
        g_array_append_val(job->references, reference);
        job->step++;
    }
    send_next(job);
}

static void send_next(CcSmsJob *job)
{
    CcSms *sms = job->sms;

    if (job->error || job->step == job->items->len || cc_sms_job_has_lost_modem(job))
        end_sending(job);
    else
        sms->plugin->sms->send(sms->link, current_pdu(job), on_sent, job);
}

static bool prepare_to_send(CcSmsJob *job)
{
    job->references = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    if (job->number.text[0])
        return compose(job);
    cc_fail(&job->error, CC_ERROR_INVALID, "There is no number to send it to");
    cc_sms_job_finish(job);
    return false;
}

static void run_send(CcSmsJob *job)
{
    if (prepare_to_send(job))
        send_next(job);
}

void cc_sms_send(CcSms *sms, const char *number, const char *text, CcSmsCaller caller)
{
    queue_text(sms, run_send, number, text, caller);
}

static bool take_saved_text(CcSmsJob *job, const CcSmsMessage *message)
{
    const CcSmsTpdu *tpdu = &cc_sms_message_part(message, 0)->tpdu;

    job->text = cc_sms_message_text(message);
    if (tpdu->kind != CC_SMS_SUBMIT)
        return cc_fail(&job->error, CC_ERROR_NOT_ALLOWED, "That SMS was received, not saved");
    if (!job->text || !cc_sms_message_is_complete(message))
        return cc_fail(&job->error, CC_ERROR_NOT_ALLOWED, "That SMS is binary or lacks parts");
    return job->number.text[0] || cc_sms_number_parse(&job->number, tpdu->number.text, &job->error);
}

static void run_send_saved(CcSmsJob *job)
{
    CcSmsMessage *message = cc_sms_job_message(job);

    if (!message)
        return;
    if (!take_saved_text(job, message)) {
        cc_sms_job_finish(job);
        return;
    }
    if (!prepare_to_send(job))
        return;

    /* On the disk first, so that a crash during the send does not leave it "unsent". */
    job->state = cc_sms_message_state(message);
    cc_sms_message_set_state(message, CC_SMS_STATE_UNCERTAIN);
    cc_sms_job_store_mailbox(job, send_next);
}

void cc_sms_send_saved(CcSms *sms, uint64_t id, const char *number, CcSmsCaller caller)
{
    CcSmsJob *job = cc_sms_job_queue_for(sms, run_send_saved, number, caller);

    if (job)
        job->id = id;
}
