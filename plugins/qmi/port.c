#include "plugins/qmi/port.h"

#include "plugins/qmi/errors.h"
#include "plugins/qmi/transport.h"

#define CTL_ALLOCATE_CID 0x0022
#define CTL_RELEASE_CID 0x0023
#define CTL_SYNC 0x0027
#define CLOSE_MS 1500
#define MAX_SILENCES 3 /* time-outs in a row after which the modem counts as lost */

typedef struct {
    CcQmi *qmi;
    QmiService service;
    uint8_t cid; /* QMI_CID_NONE until the modem has lent one */
    bool allocating;
    QmiClient *typed;     /* NULL for a service that libqmi has no types for */
    uint16_t transaction; /* counted here where there is no `typed` */
} Client;

typedef struct {
    Client *client;
    bool started; /* libqmi, or an idle source, will come back with it */
    unsigned seconds;
    QmiMessage *raw;
    CcQmiReply replied;
    CcQmiMethod method;
    void *input;
    GDestroyNotify unref_input;
    CcQmiOutput returned;
    void *data;
} Request;

typedef struct {
    QmiService service;
    uint16_t message;
    CcQmiIndication heard;
    void *data;
} Listener;

/* Counted: whatever libqmi has yet to answer holds a reference. */
struct CcQmi {
    char *name;
    bool over_mbim;
    QmiDevice *device;
    GCancellable *cancellable;
    GArray *services; /* of QmiDeviceServiceVersionInfo; NULL on QRTR */
    GPtrArray *clients;
    GArray *listeners;
    GQueue requests;
    unsigned silences;
    bool gone; /* nothing can be given back: the port is away, or our client ids are void */
    CcDone opened;
    CcDone lost;
    void *data;

    bool closing;
    unsigned errands; /* allocations and releases under way */
    guint close_timer;
    CcDone closed;
    void *closed_data;
};

static void client_free(void *data)
{
    Client *client = data;

    g_clear_object(&client->typed);
    g_free(client);
}

static void qmi_clear(void *data)
{
    CcQmi *qmi = data;

    g_object_unref(qmi->cancellable);
    g_clear_pointer(&qmi->services, g_array_unref);
    g_ptr_array_unref(qmi->clients);
    g_array_unref(qmi->listeners);
    g_free(qmi->name);
}

static void qmi_unref(CcQmi *qmi)
{
    g_rc_box_release_full(qmi, qmi_clear);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(CcQmi, qmi_unref)

/* Ends the opening with this error or, if that is over, the port's use. */
static void report(CcQmi *qmi, const GError *error)
{
    CcDone tell = qmi->opened ? qmi->opened : qmi->lost;

    qmi->opened = qmi->lost = NULL;
    if (tell)
        tell(error, qmi->data);
}

static void lose(CcQmi *qmi, const char *reason)
{
    g_autoptr(GError) error = g_error_new_literal(CC_ERROR, CC_ERROR_CLOSED, reason);

    qmi->gone = true;
    report(qmi, error);
}

/* Translates the outcome of a request, and draws from it what it says of the whole port. */
static GError *judge(CcQmi *qmi, const GError *cause)
{
    if (!g_error_matches(cause, QMI_CORE_ERROR, QMI_CORE_ERROR_TIMEOUT))
        qmi->silences = 0;
    if (!cause)
        return NULL;
    if (g_error_matches(cause, QMI_PROTOCOL_ERROR, QMI_PROTOCOL_ERROR_INVALID_CLIENT_ID))
        lose(qmi, "the modem was reset");
    if (qmi->gone)
        return g_error_new_literal(CC_ERROR, CC_ERROR_CLOSED, "the modem went away");

    GError *error = cc_qmi_error(cause);
    if (error->code == CC_ERROR_TIMED_OUT && ++qmi->silences >= MAX_SILENCES)
        report(qmi, error);
    return error;
}

/* libqmi leaves the result of a raw request unread. */
static QmiMessage *finish_raw(GObject *device, GAsyncResult *result, GError **error)
{
    QmiMessage *reply = qmi_device_command_full_finish(QMI_DEVICE(device), result, error);

    if (cc_qmi_refusal(reply) != QMI_PROTOCOL_ERROR_NONE)
        g_set_error_literal(error, QMI_PROTOCOL_ERROR, cc_qmi_refusal(reply), "refused");
    return reply;
}

/* Tells the caller, unless closing has already done so. */
static void answer(Request *request, void *outcome, const GError *error)
{
    if (!g_queue_remove(&request->client->qmi->requests, request))
        return;
    if (request->replied)
        request->replied(outcome, error, request->data);
    else if (request->returned)
        request->returned(outcome, error, request->data);
}

static void request_free(Request *request)
{
    g_clear_pointer(&request->raw, qmi_message_unref);
    if (request->input)
        request->unref_input(request->input);
    qmi_unref(request->client->qmi);
    g_free(request);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Request, request_free)

static void on_reply(GObject *device, GAsyncResult *result, void *data)
{
    g_autoptr(Request) request = data;
    g_autoptr(GError) cause = NULL;
    g_autoptr(QmiMessage) reply = finish_raw(device, result, &cause);
    g_autoptr(GError) error = judge(request->client->qmi, cause);

    answer(request, reply, error);
}

static void on_output(GObject *client, GAsyncResult *result, void *data)
{
    typedef void *(*Finish)(GObject *, GAsyncResult *, GError **);
    typedef gboolean (*GetResult)(void *, GError **);
    g_autoptr(Request) request = data;
    g_autoptr(GError) cause = NULL;
    void *output = ((Finish)request->method.finish)(client, result, &cause);

    if (output)
        ((GetResult)request->method.get_result)(output, &cause);
    g_autoptr(GError) error = judge(request->client->qmi, cause);
    answer(request, output, error);
    if (output)
        ((GDestroyNotify)request->method.unref_output)(output);
}

static void copy_tlv(uint8_t type, const uint8_t *value, size_t size, void *message)
{
    qmi_message_add_raw_tlv(message, type, value, size, NULL);
}

static uint16_t next_transaction(Client *client)
{
    if (client->typed)
        return qmi_client_get_next_transaction_id(client->typed);
    client->transaction = client->transaction % UINT16_MAX + 1;
    return client->transaction;
}

static void start(Request *request)
{
    typedef void (*Start)(QmiClient *, void *, guint, GCancellable *, GAsyncReadyCallback, void *);
    Client *client = request->client;
    CcQmi *qmi = client->qmi;

    request->started = true;
    if (!request->raw) {
        ((Start)request->method.start)(client->typed, request->input, request->seconds,
                                       qmi->cancellable, on_output, request);
        return;
    }
    g_autoptr(QmiMessage) message =
        qmi_message_new(client->service, client->cid, next_transaction(client),
                        qmi_message_get_message_id(request->raw));
    qmi_message_foreach_raw_tlv(request->raw, copy_tlv, message);
    qmi_device_command_full(qmi->device, message, NULL, request->seconds, qmi->cancellable,
                            on_reply, request);
}

static void drop_device(CcQmi *qmi)
{
    if (!qmi->device)
        return;
    g_signal_handlers_disconnect_by_data(qmi->device, qmi);
    cc_qmi_transport_close(g_steal_pointer(&qmi->device));
}

static gboolean finish_closing(void *data)
{
    g_autoptr(CcQmi) qmi = data;

    qmi->close_timer = 0;
    g_cancellable_cancel(qmi->cancellable);
    drop_device(qmi);
    qmi->closed(NULL, qmi->closed_data);
    return G_SOURCE_REMOVE;
}

static void hasten_closing(CcQmi *qmi)
{
    if (!qmi->close_timer || (qmi->errands > 0 && !qmi->gone))
        return;
    g_source_remove(qmi->close_timer);
    qmi->close_timer = g_timeout_add(0, finish_closing, qmi);
}

/* Raw, because libqmi's own call refuses the services that it has no types for. */
static void run_errand(Client *client, uint16_t message, GAsyncReadyCallback callback)
{
    CcQmi *qmi = g_rc_box_acquire(client->qmi);
    g_autoptr(QmiMessage) request = qmi_message_new(QMI_SERVICE_CTL, 0, 0, message);
    const uint8_t value[] = {client->service, client->cid};

    qmi->errands++;
    qmi_message_add_raw_tlv(request, 0x01, value, message == CTL_ALLOCATE_CID ? 1 : 2, NULL);
    qmi_device_command_full(qmi->device, request, NULL, CC_QMI_SECONDS, qmi->cancellable, callback,
                            client);
}

static void on_released(GObject *device, GAsyncResult *result, void *data)
{
    g_autoptr(CcQmi) qmi = ((Client *)data)->qmi;
    G_GNUC_UNUSED g_autoptr(QmiMessage) reply = finish_raw(device, result, NULL);

    qmi->errands--;
    hasten_closing(qmi);
}

static void release(Client *client)
{
    /* After a reset the same number may be another program's. */
    if (client->cid != QMI_CID_NONE && client->qmi->device && !client->qmi->gone)
        run_errand(client, CTL_RELEASE_CID, on_released);
}

static QmiClient *typed_client_new(const Client *client)
{
    GType type = client->service == QMI_SERVICE_WMS   ? QMI_TYPE_CLIENT_WMS
                 : client->service == QMI_SERVICE_NAS ? QMI_TYPE_CLIENT_NAS
                 : client->service == QMI_SERVICE_UIM ? QMI_TYPE_CLIENT_UIM
                 : client->service == QMI_SERVICE_DMS ? QMI_TYPE_CLIENT_DMS
                                                      : G_TYPE_INVALID;

    if (type == G_TYPE_INVALID)
        return NULL;
    return g_object_new(type, QMI_CLIENT_DEVICE, client->qmi->device, QMI_CLIENT_SERVICE,
                        client->service, QMI_CLIENT_CID, client->cid, NULL);
}

/* Starts the requests that waited for this client, or fails them. */
static void flush(Client *client, const GError *error)
{
    g_autoptr(GPtrArray) waiting = g_ptr_array_new();

    for (GList *l = client->qmi->requests.head; l; l = l->next) {
        Request *request = l->data;

        if (request->client == client && !request->started)
            g_ptr_array_add(waiting, request);
    }
    for (guint i = 0; i < waiting->len; i++) {
        if (error) {
            answer(waiting->pdata[i], NULL, error);
            request_free(waiting->pdata[i]);
        } else {
            start(waiting->pdata[i]);
        }
    }
}

static void on_allocated(GObject *device, GAsyncResult *result, void *data)
{
    Client *client = data;
    g_autoptr(CcQmi) qmi = client->qmi;
    g_autoptr(GError) cause = NULL;
    g_autoptr(QmiMessage) reply = finish_raw(device, result, &cause);
    g_autoptr(GError) error = judge(qmi, cause);

    qmi->errands--;
    client->allocating = false;
    if (!error && !cc_qmi_parse_cid(reply, client->service, &client->cid))
        cc_fail(&error, CC_ERROR_FAILED, "the modem lent no client id");
    if (qmi->closing) {
        release(client);
        hasten_closing(qmi);
        return;
    }
    if (!error)
        client->typed = typed_client_new(client);
    flush(client, error);
}

static Client *find_client(const CcQmi *qmi, QmiService service)
{
    for (guint i = 0; i < qmi->clients->len; i++) {
        Client *client = qmi->clients->pdata[i];

        if (client->service == service)
            return client;
    }
    return NULL;
}

static gboolean refuse(void *data)
{
    g_autoptr(Request) request = data;
    g_autoptr(GError) error =
        g_error_new(CC_ERROR, CC_ERROR_NOT_SUPPORTED, "the modem has no QMI %s service",
                    qmi_service_get_string(request->client->service));

    answer(request, NULL, error);
    return G_SOURCE_REMOVE;
}

static void submit(CcQmi *qmi, QmiService service, Request values)
{
    Request *request = g_memdup2(&values, sizeof values);
    Client *client = find_client(qmi, service);

    if (!client) {
        client = g_new(Client, 1);
        *client = (Client){.qmi = qmi, .service = service};
        g_ptr_array_add(qmi->clients, client);
    }
    request->client = client;
    g_queue_push_tail(&qmi->requests, request);
    g_rc_box_acquire(qmi);

    if (qmi->closing)
        return;
    if (!cc_qmi_offers(qmi, service)) {
        request->started = true;
        g_timeout_add(0, refuse, request);
    } else if (client->cid != QMI_CID_NONE) {
        start(request);
    } else if (!client->allocating) {
        client->allocating = true;
        run_errand(client, CTL_ALLOCATE_CID, on_allocated);
    }
}

QmiMessage *cc_qmi_request(QmiService service, uint16_t message)
{
    return qmi_message_new(service, QMI_CID_NONE, 0, message);
}

void cc_qmi_send(CcQmi *qmi, QmiMessage *request, unsigned seconds, CcQmiReply done, void *data)
{
    submit(qmi, qmi_message_get_service(request),
           (Request){.raw = request, .seconds = seconds, .replied = done, .data = data});
}

void cc_qmi_call(CcQmi *qmi, CcQmiMethod method, void *input, GDestroyNotify unref_input,
                 unsigned seconds, CcQmiOutput done, void *data)
{
    submit(qmi, method.service,
           (Request){.method = method,
                     .input = input,
                     .unref_input = unref_input,
                     .seconds = seconds,
                     .returned = done,
                     .data = data});
}

void cc_qmi_listen(CcQmi *qmi, QmiService service, uint16_t message, CcQmiIndication heard,
                   void *data)
{
    const Listener listener = {service, message, heard, data};

    g_array_append_val(qmi->listeners, listener);
}

static void on_indication(QmiDevice *device, QmiMessage *indication, CcQmi *qmi)
{
    QmiService service = qmi_message_get_service(indication);
    uint16_t message = qmi_message_get_message_id(indication);
    uint8_t cid = qmi_message_get_client_id(indication);
    const Client *client = find_client(qmi, service);

    if (service == QMI_SERVICE_CTL && message == CTL_SYNC && qmi->clients->len > 0)
        lose(qmi, "the modem was reset");
    /* mbim-proxy shows us the indications of every program. */
    if (qmi->closing || !client || (cid != client->cid && cid != QMI_CID_BROADCAST))
        return;

    for (guint i = 0; i < qmi->listeners->len; i++) {
        const Listener listener = g_array_index(qmi->listeners, Listener, i);

        if (listener.service == service && listener.message == message)
            listener.heard(indication, listener.data);
    }
}

static void on_removed(QmiDevice *device, CcQmi *qmi)
{
    lose(qmi, "the port closed: the modem was unplugged or out of step, or its proxy ended");
    hasten_closing(qmi);
}

bool cc_qmi_offers(const CcQmi *qmi, QmiService service)
{
    for (guint i = 0; qmi->services && i < qmi->services->len; i++)
        if (g_array_index(qmi->services, QmiDeviceServiceVersionInfo, i).service == service)
            return true;
    return qmi->device && cc_qmi_transport_node_offers(qmi->device, service);
}

static void finish_opening(CcQmi *qmi)
{
    CcDone opened = qmi->opened;

    qmi->opened = NULL;
    if (opened)
        opened(NULL, qmi->data);
}

static void on_services(GObject *device, GAsyncResult *result, void *data)
{
    g_autoptr(CcQmi) qmi = data;
    g_autoptr(GError) cause = NULL;

    qmi->services = qmi_device_get_service_version_info_finish(QMI_DEVICE(device), result, &cause);
    g_autoptr(GError) error = judge(qmi, cause);
    if (error)
        report(qmi, error);
    else
        finish_opening(qmi);
}

static void on_transport(GObject *source, GAsyncResult *result, void *data)
{
    g_autoptr(CcQmi) qmi = data;
    g_autoptr(GError) error = NULL;

    qmi->device = cc_qmi_transport_open_finish(result, &error);
    if (!qmi->device) {
        report(qmi, error);
        return;
    }
    g_signal_connect(qmi->device, QMI_DEVICE_SIGNAL_INDICATION, G_CALLBACK(on_indication), qmi);
    g_signal_connect(qmi->device, QMI_DEVICE_SIGNAL_REMOVED, G_CALLBACK(on_removed), qmi);
    if (cc_qmi_transport_node_offers(qmi->device, QMI_SERVICE_WMS))
        finish_opening(qmi);
    else
        qmi_device_get_service_version_info(qmi->device, CC_QMI_SECONDS, qmi->cancellable,
                                            on_services, g_rc_box_acquire(qmi));
}

CcQmi *cc_qmi_open(const char *device, bool over_mbim, CcDone opened, CcDone lost, void *data)
{
    CcQmi *qmi = g_rc_box_new0(CcQmi);

    qmi->name = g_strdup(device);
    qmi->over_mbim = over_mbim;
    qmi->cancellable = g_cancellable_new();
    qmi->clients = g_ptr_array_new_with_free_func(client_free);
    qmi->listeners = g_array_new(false, false, sizeof(Listener));
    qmi->opened = opened;
    qmi->lost = lost;
    qmi->data = data;
    cc_qmi_transport_open(device, over_mbim, qmi->cancellable, on_transport, g_rc_box_acquire(qmi));
    return qmi;
}

static void release_all(CcQmi *qmi)
{
    for (guint i = 0; i < qmi->clients->len; i++)
        release(qmi->clients->pdata[i]);
    hasten_closing(qmi);
}

static void on_fresh_transport(GObject *source, GAsyncResult *result, void *data)
{
    g_autoptr(CcQmi) qmi = data;

    qmi->errands--;
    qmi->device = cc_qmi_transport_open_finish(result, NULL);
    release_all(qmi);
}

/*
 * Silence may be qmi-proxy waiting for the rest of a frame that garbage began. It starts afresh
 * only when its last program leaves with no control request open: so leave first, release after.
 */
static void release_afresh(CcQmi *qmi)
{
    drop_device(qmi);
    qmi->errands++;
    cc_qmi_transport_open(qmi->name, qmi->over_mbim, qmi->cancellable, on_fresh_transport,
                          g_rc_box_acquire(qmi));
}

void cc_qmi_close(CcQmi *qmi, CcDone done, void *data)
{
    g_autoptr(GError) error = g_error_new_literal(CC_ERROR, CC_ERROR_CLOSED, "the modem went away");
    Request *request;

    qmi->closing = true;
    qmi->opened = qmi->lost = NULL;
    while ((request = g_queue_peek_head(&qmi->requests))) {
        answer(request, NULL, error);
        if (!request->started)
            request_free(request);
    }

    qmi->closed = done;
    qmi->closed_data = data;
    qmi->close_timer = g_timeout_add(CLOSE_MS, finish_closing, qmi);
    if (qmi->silences > 0 && qmi->clients->len > 0 && !qmi->gone)
        release_afresh(qmi);
    else
        release_all(qmi);
}
