/* The whole board as an FMU. The twin runs in a child process; server.py gives the protocol. */
#define _GNU_SOURCE
#define _DARWIN_C_SOURCE

#include "fmu_layer.c"
#ifdef _WIN32
#include "fmu_windows.c"
#else
#include "fmu_posix.c"
#endif

#define FMU_GREETING "\nled-twin FMU protocol 1\n"
#define FMU_MAX_PATH 8192
#define FMU_MAX_REPLY (UINT32_C(1) << 28)

typedef enum { FMU_OPEN, FMU_START, FMU_GET, FMU_SET, FMU_STEP, FMU_SAVE, FMU_LOAD } fmu_command;

typedef struct {
    char *data;
    size_t size, capacity;
    bool broken; /* memory ran out */
} fmu_buffer;

struct fmu_model {
    fmu_logger *logger;
    fmu_child child;
    bool running;
    fmu_buffer request, reply;
    const char *result; /* in `reply`, after the messages */
    size_t result_size;
    char guid[100], folder[FMU_MAX_PATH], path[FMU_MAX_PATH + 100], python[FMU_MAX_PATH];
    char attempts[FMU_MAX_MESSAGE]; /* why each Python would not do */
};

/* Room for `size` more bytes and a NUL, or NULL. */
static char *fmu_grow(fmu_buffer *buffer, size_t size)
{
    if (buffer->size + size >= buffer->capacity) {
        size_t capacity = 2 * (buffer->size + size) + 256;
        char *data = realloc(buffer->data, capacity);
        buffer->broken |= !data;
        if (!data) return NULL;
        buffer->data = data;
        buffer->capacity = capacity;
    }
    buffer->size += size;
    buffer->data[buffer->size] = '\0';
    return buffer->data + buffer->size - size;
}

static void fmu_append(fmu_buffer *buffer, const void *data, size_t size)
{
    char *room = fmu_grow(buffer, size);
    if (room) memcpy(room, data, size);
}

static void fmu_disconnect(fmu_model *model)
{
    if (model->running) fmu_child_stop(&model->child);
    model->running = false;
}

static bool fmu_receive(fmu_model *model, void *data, size_t size)
{
    for (size_t done = 0, part; done < size; done += part) {
        if (!(part = fmu_child_read(&model->child, (char *)data + done, size - done))) return false;
    }
    return true;
}

static void fmu_begin(fmu_model *model, fmu_command command, fmu_type type, size_t count)
{
    uint32_t header[5] = {0, command, type, (uint32_t)count, model->logger->events};
    model->request.size = model->request.broken = 0;
    fmu_append(&model->request, header, sizeof header);
}

/* Send the request, and log the messages of the reply. */
static bool fmu_ask(fmu_model *model)
{
    fmu_buffer *request = &model->request, *reply = &model->reply;
    if (request->broken) return FMU_FAIL(model->logger, "there is no memory for a request");
    uint32_t header[3] = {(uint32_t)request->size, 0, 0};
    memcpy(request->data, header, sizeof *header);
    bool ok = model->running;
    for (size_t done = 0, part = 0; ok && done < request->size; done += part)
        ok = (part = fmu_child_write(&model->child, request->data + done, request->size - done)) > 0;
    reply->size = 0;
    ok = ok && fmu_receive(model, header, sizeof header) && header[1] < FMU_MAX_REPLY &&
         header[2] < FMU_MAX_REPLY && fmu_grow(reply, header[1] + header[2]) &&
         fmu_receive(model, reply->data, reply->size);
    if (!ok) {
        fmu_disconnect(model);
        return FMU_FAIL(model->logger, "the Python that ran the twin has ended: reset the FMU, or "
                        "set a saved FMU state");
    }
    model->result = reply->data + header[1];
    model->result_size = header[2];
    for (const char *text = reply->data; text < model->result; text += strlen(text) + 1) {
        if (*text) fmu_log(model->logger, (fmi2Status)(*text - '0'), "%s", text + 1);
    }
    return header[0] != 0;
}

static int fmu_hex_digit(char digit)
{
    const char *digits = "0123456789abcdef0123456789ABCDEF", *found = strchr(digits, digit);
    return digit && found ? (int)(found - digits) % 16 : -1;
}

/* The path that a file URI means. Hosts write file:/x, file:///x, file://localhost/x, and on
   Windows also file://C:/x and file://server/share. */
static void fmu_path_of(const char *uri, bool decode, char *path)
{
    if (!strncmp(uri, "file:", 5) || !strncmp(uri, "FILE:", 5)) uri += 5;
    if (!strncmp(uri, "//localhost/", 12)) uri += 11;
    if (!strncmp(uri, "///", 3)) uri += 2;
    char *next = path;
    for (; *uri && next < path + FMU_MAX_PATH - 1; uri++) {
        int high = decode && *uri == '%' ? fmu_hex_digit(uri[1]) : -1;
        int low = high < 0 ? -1 : fmu_hex_digit(uri[2]);
        *next++ = low < 0 ? *uri : (char)(high * 16 + low);
        if (low >= 0) uri += 2;
    }
    *next = '\0';
#ifdef _WIN32
    char *drive = path + strspn(path, "/");
    if (drive[0] && drive[1] == ':') memmove(path, drive, strlen(drive) + 1);
#endif
}

/* Find the resources, and read there which Python exported the FMU. */
static bool fmu_find_resources(fmu_model *model, const char *uri)
{
    /* Some hosts encode nothing, and a folder's name may have %20 in it. */
    for (int decode = 1; uri && decode >= 0; decode--) {
        fmu_path_of(uri, decode, model->folder);
        snprintf(model->path, sizeof model->path, "%s/python.txt", model->folder);
        FILE *file = fmu_open_file(model->path);
        if (file) {
            if (!fgets(model->python, sizeof model->python, file)) model->python[0] = '\0';
            model->python[strcspn(model->python, "\r\n")] = '\0';
            fclose(file);
            return true;
        }
    }
    return FMU_FAIL(model->logger, "the FMU's resources, with python.txt, are not at %s",
                    uri ? uri : "a null location");
}

/* Start the server in one Python. All that it prints before the greeting is its complaint. */
static bool fmu_try_python(fmu_model *model, const char *python)
{
    char host[24];
    snprintf(host, sizeof host, "%lu", fmu_own_id());
    snprintf(model->path, sizeof model->path, "%s/run_twin.py", model->folder);
    /* -E, since a host's PYTHONHOME is meant for a Python of its own. */
    const char *arguments[] = {python, "-E", model->path, host, NULL};
    const char *complaint = "not found, or cannot be run";
    fmu_buffer *said = &model->reply;
    if ((model->running = fmu_child_start(&model->child, arguments))) {
        size_t length = strlen(FMU_GREETING);
        char byte;
        for (said->size = 0; said->size < 65536 && fmu_receive(model, &byte, 1);) {
            fmu_append(said, &byte, 1);
            if (said->size >= length && !strcmp(said->data + said->size - length, FMU_GREETING))
                return true;
        }
        fmu_disconnect(model);
        while (said->size && strchr("\r\n", said->data[said->size - 1])) said->data[--said->size] = 0;
        complaint = said->size ? said->data : "it ended without a word";
    }
    size_t used = strlen(model->attempts);
    snprintf(model->attempts + used, sizeof model->attempts - used, "\n  %.500s: %.500s", python,
             complaint);
    return false;
}

static bool fmu_connect(fmu_model *model)
{
    char *chosen = malloc(FMU_MAX_PATH);
    const char *pythons[] = {model->python, FMU_PYTHONS};
    model->attempts[0] = '\0';
    if (chosen && fmu_environment("LED_TWIN_PYTHON", chosen, FMU_MAX_PATH)) {
        fmu_try_python(model, chosen);
    } else {
        for (size_t n = 0; n < sizeof pythons / sizeof *pythons && !model->running; n++) {
            if (*pythons[n]) fmu_try_python(model, pythons[n]);
        }
    }
    free(chosen);
    return model->running ||
           FMU_FAIL(model->logger, "cannot find led-twin, which this FMU runs in Python 3.11 or "
                    "later. Install it, and put that Python on PATH or name it in the environment "
                    "variable LED_TWIN_PYTHON. These were tried:%s", model->attempts);
}

static bool fmu_reset(fmu_model *model)
{
    if (!model->running && !fmu_connect(model)) return false;
    fmu_begin(model, FMU_OPEN, FMU_STRING, 1);
    fmu_append(&model->request, model->guid, strlen(model->guid));
    return fmu_ask(model);
}

static fmu_model *fmu_open(fmu_logger *logger, const char *guid, const char *resource_uri)
{
    fmu_model *model = calloc(1, sizeof *model);
    if (!model) return NULL;
    model->logger = logger;
    snprintf(model->guid, sizeof model->guid, "%s", guid);
    if (fmu_find_resources(model, resource_uri) && fmu_reset(model)) return model;
    fmu_close(model);
    return NULL;
}

static void fmu_close(fmu_model *model)
{
    fmu_disconnect(model);
    free(model->request.data);
    free(model->reply.data);
    free(model);
}

static bool fmu_start(fmu_model *model, double start_time)
{
    (void)start_time;
    fmu_begin(model, FMU_START, FMU_REAL, 0);
    return fmu_ask(model);
}

static size_t fmu_size_of(fmu_type type)
{
    return type == FMU_REAL ? sizeof(fmi2Real) : sizeof(fmi2Integer);
}

static bool fmu_get(fmu_model *model, fmu_type type, const fmi2ValueReference references[],
                    size_t count, void *values)
{
    fmu_begin(model, FMU_GET, type, count);
    fmu_append(&model->request, references, count * sizeof *references);
    if (!fmu_ask(model)) return false;
    const char *text = model->result, *end = text + model->result_size;
    size_t found = 0;
    if (type == FMU_STRING) {
        for (; found < count && text < end; text += strlen(text) + 1)
            ((fmi2String *)values)[found++] = text;
    } else if ((found = model->result_size / fmu_size_of(type)) == count) {
        memcpy(values, model->result, count * fmu_size_of(type));
    }
    return found == count || FMU_FAIL(model->logger, "the twin gave too few or too many values");
}

static bool fmu_set(fmu_model *model, fmu_type type, const fmi2ValueReference references[],
                    size_t count, const void *values)
{
    fmu_begin(model, FMU_SET, type, count);
    fmu_append(&model->request, references, count * sizeof *references);
    if (type != FMU_STRING) fmu_append(&model->request, values, count * fmu_size_of(type));
    for (size_t n = 0; type == FMU_STRING && n < count; n++) {
        const char *text = ((const fmi2String *)values)[n];
        if (!text) return FMU_FAIL(model->logger, "fmi2SetString was given a null pointer");
        fmu_append(&model->request, text, strlen(text) + 1);
    }
    return fmu_ask(model);
}

static bool fmu_step(fmu_model *model, int64_t begin, int64_t end)
{
    int64_t times[2] = {begin, end};
    fmu_begin(model, FMU_STEP, FMU_INTEGER, 2);
    fmu_append(&model->request, times, sizeof times);
    return fmu_ask(model);
}

static const void *fmu_save(fmu_model *model, size_t *size)
{
    fmu_begin(model, FMU_SAVE, FMU_STRING, 0);
    if (!fmu_ask(model)) return NULL;
    *size = model->result_size;
    return model->result;
}

static bool fmu_load(fmu_model *model, const void *data, size_t size)
{
    if (!model->running && !fmu_reset(model)) return false;
    fmu_begin(model, FMU_LOAD, FMU_STRING, 1);
    fmu_append(&model->request, data, size);
    return fmu_ask(model);
}
