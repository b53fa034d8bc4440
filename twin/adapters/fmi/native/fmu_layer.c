/* FMI 2.0 co-simulation: the order of calls, the host's clock, logging and saved states.
 *
 * No call gives fmi2Fatal, as one instance cannot harm another.
 */
#include <math.h>

#include "fmu_model.h"

#define FMU_MAX_SECONDS 7e9
#define FMU_MAX_MESSAGE 4000

typedef enum { FMU_NEW = 1, FMU_INITIALISING = 2, FMU_STEPPING = 4, FMU_ENDED = 8 } fmu_mode;
#define FMU_ANY_MODE (FMU_NEW | FMU_INITIALISING | FMU_STEPPING | FMU_ENDED)
#define FMU_AFTER_ERROR 16

/* The layer's own part of a saved state. */
typedef struct {
    int64_t mode, now;
    double start_time, last_step;
} fmu_progress;

typedef struct {
    fmu_logger logger;
    fmu_model *model;
    fmu_progress progress;
    double stop_time;
    bool failed;
    uint64_t guid_hash;
} fmu_instance;

/* The model's data follows this header. The two together are also the serialised form. */
typedef struct {
    uint64_t checksum; /* of all that follows it */
    uint64_t size, guid_hash;
    fmu_progress progress;
} fmu_state;

#ifdef FMU_BARE_UCRT
/* The library is linked straight to Windows' ucrtbase.dll, which has only this form of printf. */
#define vsnprintf fmu_vsnprintf
#define snprintf fmu_snprintf

static int vsnprintf(char *text, size_t size, const char *format, va_list arguments)
{
    const int standard_snprintf = 2;
    return __stdio_common_vsprintf(standard_snprintf, text, size, format, NULL, arguments);
}

static int snprintf(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return length;
}
#endif

static void fmu_log(fmu_logger *logger, fmi2Status status, const char *format, ...)
{
    bool is_event = status == fmi2OK, is_warning = status == fmi2Warning;
    if (!(is_event ? logger->events : is_warning ? logger->warnings : logger->errors)) return;
    logger->warned |= is_warning;
    char *text = logger->write ? malloc(3 * FMU_MAX_MESSAGE) : NULL;
    if (!text) return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, FMU_MAX_MESSAGE, format, arguments);
    va_end(arguments);

    /* The host takes the message as a printf format, and # as the start of a variable. */
    char *message = text + FMU_MAX_MESSAGE, *next = message;
    for (const char *each = text; *each; each++) {
        if (*each == '%' || *each == '#') *next++ = *each;
        *next++ = *each;
    }
    *next = '\0';
    const char *category = is_event ? "logEvents" : is_warning ? "logStatusWarning" : "logStatusError";
    logger->write(logger->environment, logger->instance, status, category, message);
    free(text);
}

/* FNV-1a. */
static uint64_t fmu_hash(const void *data, size_t size)
{
    uint64_t hash = UINT64_C(14695981039346656037);
    for (size_t n = 0; n < size; n++)
        hash = (hash ^ ((const unsigned char *)data)[n]) * UINT64_C(1099511628211);
    return hash;
}

static uint64_t fmu_checksum(const void *state, size_t size)
{
    return fmu_hash((const char *)state + sizeof(uint64_t), size - sizeof(uint64_t));
}

/* Whether a call is allowed now. */
static bool fmu_enter(fmu_instance *self, const char *function, int allowed)
{
    if (!self) return false;
    self->logger.warned = false;
    if (self->failed && !(allowed & FMU_AFTER_ERROR))
        return FMU_FAIL(&self->logger, "%s cannot follow an error: reset the FMU, or set a saved "
                        "FMU state", function);
    if (allowed & self->progress.mode) return true;
    const char *when = self->progress.mode == FMU_NEW            ? "before fmi2EnterInitializationMode"
                       : self->progress.mode == FMU_INITIALISING ? "in initialization mode"
                       : self->progress.mode == FMU_STEPPING     ? "after fmi2ExitInitializationMode"
                                                                 : "after fmi2Terminate";
    return FMU_FAIL(&self->logger, "%s cannot be called %s", function, when);
}

static fmi2Status fmu_leave(fmu_instance *self, bool succeeded)
{
    if (succeeded) return self->logger.warned ? fmi2Warning : fmi2OK;
    if (self) self->failed = true;
    return fmi2Error;
}

static bool fmu_given(fmu_instance *self, const char *function, bool all_there)
{
    return all_there || FMU_FAIL(&self->logger, "%s was given a null pointer", function);
}

const char *fmi2GetTypesPlatform(void) { return fmi2TypesPlatform; }
const char *fmi2GetVersion(void) { return fmi2Version; }

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                              const fmi2CallbackFunctions *functions, fmi2Boolean visible,
                              fmi2Boolean logging_on)
{
    (void)visible;
    if (!name) name = "";
    fmu_instance *self = calloc(1, sizeof *self + strlen(name) + 1);
    if (!self) return NULL;
    fmu_logger *logger = &self->logger;
    logger->instance = strcpy((char *)(self + 1), name);
    logger->write = functions ? functions->logger : NULL;
    logger->environment = functions ? functions->componentEnvironment : NULL;
    logger->events = logging_on != 0;
    logger->warnings = logger->errors = true;
    self->progress.mode = FMU_NEW;
    self->stop_time = HUGE_VAL;
    if (type != fmi2CoSimulation) {
        fmu_log(logger, fmi2Error, "this FMU is for co-simulation, not for model exchange");
    } else if (fmu_given(self, "fmi2Instantiate", guid != NULL)) {
        self->guid_hash = fmu_hash(guid, strlen(guid));
        self->model = fmu_open(logger, guid, resources);
    }
    if (self->model) return self;
    free(self);
    return NULL;
}

void fmi2FreeInstance(fmi2Component c)
{
    fmu_instance *self = c;
    if (self) fmu_close(self->model);
    free(self);
}

/* Warnings and errors are no debug output, so only their own names turn them off. */
fmi2Status fmi2SetDebugLogging(fmi2Component c, fmi2Boolean logging_on, size_t count,
                               const fmi2String categories[])
{
    fmu_instance *self = c;
    if (!fmu_enter(self, "fmi2SetDebugLogging", FMU_ANY_MODE | FMU_AFTER_ERROR)) return fmi2Error;
    fmu_logger *logger = &self->logger;
    bool on = logging_on != 0;
    for (size_t n = 0; n < count || n == 0; n++) {
        const char *category = !count ? "logAll" : categories && categories[n] ? categories[n] : "";
        if (!strcmp(category, "logAll")) {
            logger->events = on;
            logger->warnings |= on;
            logger->errors |= on;
        } else if (!strcmp(category, "logEvents")) {
            logger->events = on;
        } else if (!strcmp(category, "logStatusWarning")) {
            logger->warnings = on;
        } else if (!strcmp(category, "logStatusError")) {
            logger->errors = on;
        } else {
            fmu_log(logger, fmi2Warning, "there is no log category '%s'", category);
        }
    }
    return fmu_leave(self, true);
}

fmi2Status fmi2SetupExperiment(fmi2Component c, fmi2Boolean has_tolerance, fmi2Real tolerance,
                               fmi2Real start_time, fmi2Boolean has_stop_time, fmi2Real stop_time)
{
    fmu_instance *self = c;
    (void)has_tolerance, (void)tolerance;
    if (!fmu_enter(self, "fmi2SetupExperiment", FMU_NEW | FMU_INITIALISING))
        return fmu_leave(self, false);
    if (!(fabs(start_time) < HUGE_VAL))
        return fmu_leave(self, FMU_FAIL(&self->logger, "the start time cannot be %g", start_time));
    self->progress.start_time = start_time;
    self->stop_time = has_stop_time ? stop_time : HUGE_VAL;
    return fmi2OK;
}

fmi2Status fmi2EnterInitializationMode(fmi2Component c)
{
    fmu_instance *self = c;
    bool ok = fmu_enter(self, "fmi2EnterInitializationMode", FMU_NEW);
    if (ok) self->progress.mode = FMU_INITIALISING;
    return fmu_leave(self, ok);
}

fmi2Status fmi2ExitInitializationMode(fmi2Component c)
{
    fmu_instance *self = c;
    bool ok = fmu_enter(self, "fmi2ExitInitializationMode", FMU_INITIALISING) &&
              fmu_start(self->model, self->progress.start_time);
    if (ok) self->progress.mode = FMU_STEPPING;
    return fmu_leave(self, ok);
}

/* The standard forbids this after an error, but hosts do it as they clean up. */
fmi2Status fmi2Terminate(fmi2Component c)
{
    fmu_instance *self = c;
    bool ok = fmu_enter(self, "fmi2Terminate", FMU_ANY_MODE | FMU_AFTER_ERROR);
    if (ok) self->progress.mode = FMU_ENDED;
    return fmu_leave(self, ok);
}

fmi2Status fmi2Reset(fmi2Component c)
{
    fmu_instance *self = c;
    bool ok = fmu_enter(self, "fmi2Reset", FMU_ANY_MODE | FMU_AFTER_ERROR) && fmu_reset(self->model);
    if (ok) {
        self->progress = (fmu_progress){FMU_NEW, 0, 0.0, 0.0};
        self->stop_time = HUGE_VAL;
        self->failed = false;
    }
    return fmu_leave(self, ok);
}

#define FMU_ACCESSORS(Name, type)                                                                  \
    fmi2Status fmi2Get##Name(fmi2Component c, const fmi2ValueReference references[], size_t count, \
                             fmi2##Name values[])                                                  \
    {                                                                                              \
        fmu_instance *self = c;                                                                    \
        bool ok = fmu_enter(self, "fmi2Get" #Name, FMU_ANY_MODE | FMU_AFTER_ERROR) &&              \
                  (!count || (fmu_given(self, "fmi2Get" #Name, references && values) &&            \
                              fmu_get(self->model, type, references, count, values)));             \
        return fmu_leave(self, ok);                                                                \
    }                                                                                              \
    fmi2Status fmi2Set##Name(fmi2Component c, const fmi2ValueReference references[], size_t count, \
                             const fmi2##Name values[])                                            \
    {                                                                                              \
        fmu_instance *self = c;                                                                    \
        bool ok = fmu_enter(self, "fmi2Set" #Name, FMU_ANY_MODE & ~FMU_ENDED) &&                   \
                  (!count || (fmu_given(self, "fmi2Set" #Name, references && values) &&            \
                              fmu_set(self->model, type, references, count, values)));             \
        return fmu_leave(self, ok);                                                                \
    }

FMU_ACCESSORS(Real, FMU_REAL)
FMU_ACCESSORS(Integer, FMU_INTEGER)
FMU_ACCESSORS(Boolean, FMU_BOOLEAN)
FMU_ACCESSORS(String, FMU_STRING)

/* A host's clock may be a 32-bit float, or be summed step by step. So a time may be wrong in its
   seventh digit; but never by half a step, or a repeated step would pass for rounding. */
static double fmu_rounding(double time, double step)
{
    double seventh_digit = 1e-6 * fabs(time);
    return 2e-9 + 1e-15 * fabs(time) + (seventh_digit < step / 2 ? seventh_digit : step / 2);
}

static bool fmu_do_step(fmu_instance *self, double time, double step)
{
    fmu_logger *logger = &self->logger;
    fmu_progress *progress = &self->progress;
    double start = progress->start_time, now = start + (double)progress->now / 1e9;
    if (!(fabs(time - start) + fabs(step) < FMU_MAX_SECONDS))
        return FMU_FAIL(logger, "a step of %g s from %g s is out of range", step, time);
    double rounding = fmu_rounding(time, progress->now ? progress->last_step : step);
    if (time < now - rounding || step < 0)
        return FMU_FAIL(logger, "time cannot go back from %.9g s to %.9g s: to repeat a step, get "
                        "and set the FMU state", now, step < 0 ? time + step : time);
    if (time + step > self->stop_time + fmu_rounding(time + step, step))
        return FMU_FAIL(logger, "a step to %.9g s passes the stop time, %.9g s", time + step,
                        self->stop_time);
    int64_t begin = time > now + rounding ? llrint((time - start) * 1e9) : progress->now;
    int64_t end = llrint((time - start + step) * 1e9);
    if (end < begin) end = begin;
    if (!fmu_step(self->model, begin, end)) return false;
    progress->now = end;
    if (step > 0) progress->last_step = step;
    return true;
}

fmi2Status fmi2DoStep(fmi2Component c, fmi2Real time, fmi2Real step, fmi2Boolean no_rollback)
{
    (void)no_rollback;
    return fmu_leave(c, fmu_enter(c, "fmi2DoStep", FMU_STEPPING) && fmu_do_step(c, time, step));
}

static bool fmu_get_state(fmu_instance *self, fmi2FMUstate *saved)
{
    size_t size;
    const void *data = fmu_save(self->model, &size);
    if (!data) return false;
    fmu_state *state = realloc(*saved, sizeof *state + size);
    if (!state) return FMU_FAIL(&self->logger, "there is no memory for an FMU state");
    *state = (fmu_state){0, sizeof *state + size, self->guid_hash, self->progress};
    memcpy(state + 1, data, size);
    *saved = state;
    return true;
}

fmi2Status fmi2GetFMUstate(fmi2Component c, fmi2FMUstate *saved)
{
    const char *name = "fmi2GetFMUstate";
    return fmu_leave(c, fmu_enter(c, name, FMU_ANY_MODE) && fmu_given(c, name, saved != NULL) &&
                            fmu_get_state(c, saved));
}

static bool fmu_set_state(fmu_instance *self, const fmu_state *state)
{
    if (state->guid_hash != self->guid_hash)
        return FMU_FAIL(&self->logger, "this FMU state is of another FMU");
    if (!fmu_load(self->model, state + 1, (size_t)state->size - sizeof *state)) return false;
    self->progress = state->progress;
    self->failed = false;
    return true;
}

fmi2Status fmi2SetFMUstate(fmi2Component c, fmi2FMUstate saved)
{
    const char *name = "fmi2SetFMUstate";
    return fmu_leave(c, fmu_enter(c, name, FMU_ANY_MODE | FMU_AFTER_ERROR) &&
                            fmu_given(c, name, saved != NULL) && fmu_set_state(c, saved));
}

fmi2Status fmi2FreeFMUstate(fmi2Component c, fmi2FMUstate *saved)
{
    (void)c;
    if (saved) {
        free(*saved);
        *saved = NULL;
    }
    return fmi2OK;
}

fmi2Status fmi2SerializedFMUstateSize(fmi2Component c, fmi2FMUstate saved, size_t *size)
{
    const char *name = "fmi2SerializedFMUstateSize";
    bool ok = fmu_enter(c, name, FMU_ANY_MODE | FMU_AFTER_ERROR) && fmu_given(c, name, saved && size);
    if (ok) *size = (size_t)((fmu_state *)saved)->size;
    return fmu_leave(c, ok);
}

fmi2Status fmi2SerializeFMUstate(fmi2Component c, fmi2FMUstate saved, fmi2Byte bytes[], size_t size)
{
    const char *name = "fmi2SerializeFMUstate";
    fmu_instance *self = c;
    fmu_state *state = saved;
    if (!fmu_enter(c, name, FMU_ANY_MODE | FMU_AFTER_ERROR) || !fmu_given(c, name, saved && bytes))
        return fmu_leave(self, false);
    if (size < state->size)
        return fmu_leave(self, FMU_FAIL(&self->logger, "the FMU state does not fit the buffer"));
    state->checksum = fmu_checksum(state, (size_t)state->size);
    memcpy(bytes, state, (size_t)state->size);
    return fmi2OK;
}

static bool fmu_deserialise(fmu_instance *self, const fmi2Byte bytes[], size_t size,
                            fmi2FMUstate *saved)
{
    fmu_state header = {0, 0, 0, {0, 0, 0.0, 0.0}};
    if (size >= sizeof header) memcpy(&header, bytes, sizeof header);
    if (header.size < sizeof header || header.size > size ||
        header.checksum != fmu_checksum(bytes, (size_t)header.size))
        return FMU_FAIL(&self->logger, "these bytes are no FMU state, or a damaged one");
    /* The standard gives *saved no meaning on entry, so it may be anything. */
    *saved = malloc((size_t)header.size);
    if (!*saved) return FMU_FAIL(&self->logger, "there is no memory for an FMU state");
    memcpy(*saved, bytes, (size_t)header.size);
    return true;
}

fmi2Status fmi2DeSerializeFMUstate(fmi2Component c, const fmi2Byte bytes[], size_t size,
                                   fmi2FMUstate *saved)
{
    const char *name = "fmi2DeSerializeFMUstate";
    return fmu_leave(c, fmu_enter(c, name, FMU_ANY_MODE | FMU_AFTER_ERROR) &&
                            fmu_given(c, name, bytes && saved) &&
                            fmu_deserialise(c, bytes, size, saved));
}

/* What modelDescription.xml does not offer. */

static fmi2Status fmu_refuse(fmu_instance *self, const char *function)
{
    return fmu_leave(self, self && FMU_FAIL(&self->logger, "this FMU does not offer %s", function));
}

fmi2Status fmi2GetDirectionalDerivative(fmi2Component c, const fmi2ValueReference unknowns[],
                                        size_t unknown_count, const fmi2ValueReference knowns[],
                                        size_t known_count, const fmi2Real seed[], fmi2Real result[])
{
    (void)unknowns, (void)unknown_count, (void)knowns, (void)known_count, (void)seed, (void)result;
    return fmu_refuse(c, "fmi2GetDirectionalDerivative");
}

fmi2Status fmi2SetRealInputDerivatives(fmi2Component c, const fmi2ValueReference references[],
                                       size_t count, const fmi2Integer orders[],
                                       const fmi2Real values[])
{
    (void)references, (void)orders, (void)values;
    return c && !count ? fmi2OK : fmu_refuse(c, "fmi2SetRealInputDerivatives");
}

fmi2Status fmi2GetRealOutputDerivatives(fmi2Component c, const fmi2ValueReference references[],
                                        size_t count, const fmi2Integer orders[], fmi2Real values[])
{
    (void)references, (void)orders, (void)values;
    return c && !count ? fmi2OK : fmu_refuse(c, "fmi2GetRealOutputDerivatives");
}

fmi2Status fmi2CancelStep(fmi2Component c) { return fmu_refuse(c, "fmi2CancelStep"); }

/* A status that is not available is fmi2Discard. No step is ever pending or discarded. */

fmi2Status fmi2GetStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Status *value)
{
    (void)kind, (void)value;
    return c ? fmi2Discard : fmi2Error;
}

fmi2Status fmi2GetRealStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Real *value)
{
    fmu_instance *self = c;
    if (!self || !value) return fmi2Error;
    if (kind != fmi2LastSuccessfulTime) return fmi2Discard;
    *value = self->progress.start_time + (double)self->progress.now / 1e9;
    return fmi2OK;
}

fmi2Status fmi2GetIntegerStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Integer *value)
{
    (void)kind, (void)value;
    return c ? fmi2Discard : fmi2Error;
}

fmi2Status fmi2GetBooleanStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Boolean *value)
{
    if (!c || !value) return fmi2Error;
    if (kind != fmi2Terminated) return fmi2Discard;
    *value = fmi2False;
    return fmi2OK;
}

fmi2Status fmi2GetStringStatus(fmi2Component c, const fmi2StatusKind kind, fmi2String *value)
{
    (void)kind, (void)value;
    return c ? fmi2Discard : fmi2Error;
}
