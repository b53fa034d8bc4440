/* A chip's generated C as an FMU. The file that includes this defines FMU_CHIP(name), FMU_GUID,
 * FMU_TEXTS, fmu_variables and fmu_state_name.
 */
#include "fmu_layer.c"

#define FMU_COUNT (sizeof fmu_variables / sizeof *fmu_variables)
#define FMU_MAX_TEXT 128
#define FMU_ROUNDING 1e-6 /* of a duty or a frequency, beyond its range */
#define FMU_NO_DEADLINE 1e30

#define FMU_AT(type, base, offset) (*(type *)((char *)(base) + (offset)))

/* All of this is saved by copying it. */
typedef struct {
    FMU_CHIP(chip) chip;
    double numbers[FMU_COUNT];
    char texts[FMU_TEXTS][FMU_MAX_TEXT]; /* a text's `start` is its place here */
    double start_time;
    bool started, stale, buffered_pwm;
} fmu_memory;

struct fmu_model {
    fmu_logger *logger;
    fmu_memory memory;
};

static bool fmu_is_input(fmu_role role) { return role < FMU_PART; }
static bool fmu_is_parameter(fmu_role role) { return role >= FMU_PART && role < FMU_OUTPUT; }

static char *fmu_text(fmu_model *model, const fmu_variable *variable)
{
    return model->memory.texts[(size_t)variable->start];
}

static char fmu_lower(char c) { return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c; }

/* The place of `text` among `words`, whatever its case, or -1. */
static int fmu_choice(const char *text, const char *words)
{
    for (int place = 0; *words; place++, words = strchr(words, '\n') + 1) {
        size_t n = 0;
        while (text[n] && fmu_lower(text[n]) == fmu_lower(words[n])) n++;
        if (!text[n] && words[n] == '\n') return place;
    }
    return -1;
}

static int fmu_corner(const char *text) { return fmu_choice(text, "min\ntyp\nmax\n"); }

/* The power of ten that the text after a number stands for: nothing, a prefix, the unit or both. */
static bool fmu_read_suffix(const char *text, const char *unit, long *power)
{
    static const struct {
        char spelling[4];
        int power;
    } prefixes[] = {{"", 0},   {"p", -12}, {"n", -9}, {"u", -6}, {"\302\265", -6}, {"\316\274", -6},
                    {"m", -3}, {"k", 3},   {"M", 6},  {"G", 9},  {"%", -2}};
    for (size_t n = 0; n < sizeof prefixes / sizeof *prefixes; n++) {
        size_t length = strlen(prefixes[n].spelling);
        if (strncmp(text, prefixes[n].spelling, length) || (prefixes[n].power == -2 && *unit))
            continue;
        const char *rest = text + length;
        bool is_ohm = !strcmp(unit, "\316\251") && fmu_choice(rest, "ohm\n") == 0;
        bool is_celsius = !strcmp(unit, "\302\260C") && fmu_choice(rest, "C\ndegC\n") >= 0;
        if (!*rest || !strcmp(rest, unit) || is_ohm || is_celsius) {
            *power += prefixes[n].power;
            return true;
        }
    }
    return false;
}

/* A quantity such as "10.5 ms". strtod never sees the point, which the host's locale may change. */
static bool fmu_read_quantity(const char *text, const char *unit, double *value)
{
    char plain[FMU_MAX_TEXT + 24], *next = plain;
    long power = 0;
    bool has_digits = false, in_fraction = false;
    if (*text == '-' || *text == '+') *next++ = *text++;
    for (; (*text >= '0' && *text <= '9') || (*text == '.' && !in_fraction); text++) {
        if (*text == '.') {
            in_fraction = true;
        } else {
            *next++ = *text;
            has_digits = true;
            power -= in_fraction;
        }
    }
    if (fmu_lower(*text) == 'e') {
        char *end;
        long exponent = strtol(text + 1, &end, 10);
        if (end == text + 1 || exponent < -999 || exponent > 999) return false;
        power += exponent;
        text = end;
    }
    if (!has_digits || !fmu_read_suffix(text + strspn(text, " "), unit, &power)) return false;
    snprintf(next, 24, "e%ld", power);
    *value = strtod(plain, NULL);
    return twin_is_finite(*value);
}

static bool fmu_read_param(const fmu_variable *variable, const char *text, double *value)
{
    int corner = fmu_corner(text);
    if (corner >= 0) *value = variable->corners[corner];
    return corner >= 0 || fmu_read_quantity(text, variable->words, value);
}

/* What the host's variables ask of the pin whose level is variable `n`. */
static twin_drive fmu_drive(const fmu_model *model, size_t n)
{
    const double *numbers = model->memory.numbers;
    bool is_logic = fmu_variables[n].type == FMU_BOOLEAN;
    twin_drive level = is_logic ? twin_level(numbers[n] != 0) : twin_volts(numbers[n]);
    double hertz = 0.0, duty = 0.0;
    for (n++; fmu_variables[n].role > FMU_PIN && fmu_is_input(fmu_variables[n].role); n++) {
        if (fmu_variables[n].role == FMU_PIN_OPEN && numbers[n] != 0) level = twin_open();
        if (fmu_variables[n].role == FMU_PIN_HERTZ) hertz = numbers[n];
        if (fmu_variables[n].role == FMU_PIN_DUTY) duty = numbers[n];
    }
    if (hertz < FMU_ROUNDING) return level;
    /* A pulse that is under a nanosecond long is a rounded 0 or 1. */
    double period = 1e9 / hertz, high = (double)llrint(duty * period);
    if (high <= 0 || high >= floor(period)) return twin_level(duty > 0.5);
    return twin_clock(hertz, duty);
}

/* A new clock waits for the end of the old one's first period, or of any if `buffered_pwm`. Else a
   duty that moved at every short step would hold the pin high. */
static int64_t fmu_drive_due(const fmu_model *model, const twin_pin *pin, const twin_drive *wanted)
{
    int64_t now = model->memory.chip.time.now;
    if (wanted->kind != TWIN_CLOCK || pin->drive.kind != TWIN_CLOCK) return now;
    double period = 1e9 / pin->drive.hertz, elapsed = (double)(now - pin->start);
    if (!model->memory.buffered_pwm && elapsed >= period) return now;
    return pin->start + llrint(ceil((elapsed - 0.5) / period) * period);
}

/* Give the chip the inputs. Returns when the next clock that has to wait is due. */
static int64_t fmu_give_inputs(fmu_model *model)
{
    FMU_CHIP(chip) *chip = &model->memory.chip;
    int64_t next = TWIN_NEVER;
    for (size_t n = 0; fmu_is_input(fmu_variables[n].role); n++) {
        const fmu_variable *variable = &fmu_variables[n];
        double value = model->memory.numbers[n];
        if (variable->role == FMU_PIN) {
            twin_drive wanted = fmu_drive(model, n);
            twin_drive *given = &FMU_AT(twin_drive, chip, variable->offset);
            if (twin_same_drive(&wanted, given)) continue;
            int64_t due = fmu_drive_due(model, &FMU_AT(twin_pin, chip, variable->other), &wanted);
            if (due <= chip->time.now) *given = wanted;
            if (due > chip->time.now && due < next) next = due;
        } else if (variable->role == FMU_FITTED_SENSE && value < 0) {
            FMU_AT(double, chip, variable->offset) = FMU_AT(double, chip, variable->other);
        } else if (variable->role < FMU_PIN && variable->type == FMU_BOOLEAN) {
            FMU_AT(bool, chip, variable->offset) = value != 0;
        } else if (variable->role < FMU_PIN) {
            FMU_AT(double, chip, variable->offset) = value;
        }
    }
    return next;
}

static void fmu_log_transition(void *logger, const twin_transition *taken)
{
    char channel[12] = "", why[400];
    size_t length = 0;
    int shown = 0;
    if (taken->channel) snprintf(channel, sizeof channel, "%d", taken->channel);
    for (const char *text = taken->why; *text && length < sizeof why - 30; text++) {
        if (text[0] == '{' && text[1] == '}' && shown < taken->value_count) {
            length += (size_t)snprintf(why + length, 24, "%.4g", taken->values[shown++]);
            text++;
        } else {
            why[length++] = *text;
        }
    }
    why[length] = '\0';
    fmu_log(logger, fmi2OK, "at %.9g s, %s%s: %s -> %s: %s", (double)taken->time / 1e9,
            taken->region, channel, taken->source, taken->target, why);
}

static bool fmu_check(fmu_model *model, twin_status status)
{
    double now = model->memory.start_time + (double)model->memory.chip.time.now / 1e9;
    return status == TWIN_SETTLED ||
           FMU_FAIL(model->logger, "at %.9g s, %s", now, twin_status_text(status));
}

static void fmu_listen(fmu_model *model, bool listening)
{
    model->memory.chip.listener = listening && model->logger->events ? fmu_log_transition : NULL;
    model->memory.chip.context = listening ? model->logger : NULL;
}

/* The host's circuit cannot answer until the next step, so the chip settles on the senses it has. */
static bool fmu_settle(fmu_model *model)
{
    FMU_CHIP(chip) *chip = &model->memory.chip;
    twin_status status;
    while ((status = FMU_CHIP(step)(chip, chip->time.now)) == TWIN_OUTPUTS_CHANGED) continue;
    return fmu_check(model, status);
}

/* Make the chip anew from the parameters and the inputs, as they are before the start. */
static bool fmu_build(fmu_model *model, bool starting)
{
    fmu_memory *memory = &model->memory;
    FMU_CHIP(settings) settings = FMU_CHIP(default_settings)();
    const char *corner = "typ";
    for (size_t n = 0; n < FMU_COUNT; n++) {
        const fmu_variable *variable = &fmu_variables[n];
        if (variable->role == FMU_CORNER) corner = fmu_text(model, variable);
        if (variable->role == FMU_BUFFERED_PWM) memory->buffered_pwm = memory->numbers[n] != 0;
        if (variable->role == FMU_PART) FMU_AT(double, &settings, variable->offset) = memory->numbers[n];
        if (variable->role == FMU_READING)
            FMU_AT(int, &settings, variable->offset) = fmu_choice(fmu_text(model, variable), variable->words);
        if (variable->role == FMU_PARAM) {
            const char *text = fmu_text(model, variable);
            double *value = &FMU_AT(double, &settings, variable->offset);
            double slack = 1e-9 * fabs(variable->corners[TWIN_TYP]);
            fmu_read_param(variable, *text ? text : corner, value);
            if (starting && (*value < variable->corners[TWIN_MIN] - slack ||
                             *value > variable->corners[TWIN_MAX] + slack))
                fmu_log(model->logger, fmi2Warning, "%s = %s is outside the datasheet's range",
                        variable->name, text);
        }
    }
    const char *problem = FMU_CHIP(init)(&memory->chip, &settings);
    if (problem) return FMU_FAIL(model->logger, "%s", problem);
    memory->stale = false;
    fmu_listen(model, starting);
    fmu_give_inputs(model);
    return fmu_settle(model);
}

static bool fmu_reset(fmu_model *model)
{
    memset(&model->memory, 0, sizeof model->memory);
    model->memory.stale = true;
    for (size_t n = 0; n < FMU_COUNT; n++) {
        const fmu_variable *variable = &fmu_variables[n];
        model->memory.numbers[n] = variable->start;
        if (variable->start_text)
            snprintf(fmu_text(model, variable), FMU_MAX_TEXT, "%s", variable->start_text);
    }
    return true;
}

static fmu_model *fmu_open(fmu_logger *logger, const char *guid, const char *resource_uri)
{
    (void)resource_uri;
    if (strcmp(guid, FMU_GUID)) {
        fmu_log(logger, fmi2Error, "the GUID %s is not that of this FMU, %s", guid, FMU_GUID);
        return NULL;
    }
    fmu_model *model = malloc(sizeof *model);
    if (model) {
        model->logger = logger;
        fmu_reset(model);
    }
    return model;
}

static void fmu_close(fmu_model *model) { free(model); }

static bool fmu_start(fmu_model *model, double start_time)
{
    model->memory.start_time = start_time;
    return model->memory.started = fmu_build(model, true);
}

static const fmu_variable *fmu_find(fmu_model *model, fmu_type type, fmi2ValueReference reference)
{
    if (reference < FMU_COUNT && fmu_variables[reference].type == type)
        return &fmu_variables[reference];
    const char *names[] = {"Real", "Integer", "Boolean", "String"};
    fmu_log(model->logger, fmi2Error, "no %s has the value reference %u", names[type], reference);
    return NULL;
}

static double fmu_number(fmu_model *model, const fmu_variable *variable)
{
    FMU_CHIP(chip) *chip = &model->memory.chip;
    if (variable->role < FMU_OUTPUT) return model->memory.numbers[variable - fmu_variables];
    if (variable->role == FMU_DEADLINE) {
        int64_t due = FMU_CHIP(next_deadline)(chip);
        return due == TWIN_NEVER ? FMU_NO_DEADLINE : model->memory.start_time + (double)due / 1e9;
    }
    if (variable->role == FMU_COUNTER) /* `start` is the counts to a unit */
        return (double)FMU_AT(int64_t, chip, variable->offset) / variable->start;
    if (variable->type == FMU_REAL) return FMU_AT(double, chip, variable->offset);
    return FMU_AT(bool, chip, variable->offset) != (variable->role == FMU_INVERTED_OUTPUT);
}

static bool fmu_get(fmu_model *model, fmu_type type, const fmi2ValueReference references[],
                    size_t count, void *values)
{
    for (size_t n = 0; n < count; n++) {
        const fmu_variable *variable = fmu_find(model, type, references[n]);
        if (!variable) return false;
        if (variable->role >= FMU_OUTPUT && model->memory.stale && !fmu_build(model, false))
            return false;
        if (type == FMU_REAL)
            ((fmi2Real *)values)[n] = fmu_number(model, variable);
        else if (type != FMU_STRING)
            ((fmi2Integer *)values)[n] = (fmi2Integer)fmu_number(model, variable);
        else if (variable->role == FMU_STATE)
            ((fmi2String *)values)[n] = fmu_state_name(&model->memory.chip, references[n]);
        else
            ((fmi2String *)values)[n] = fmu_text(model, variable);
    }
    return true;
}

static bool fmu_check_text(fmu_model *model, const fmu_variable *variable, const char *text)
{
    double value;
    if (strlen(text) >= FMU_MAX_TEXT) return FMU_FAIL(model->logger, "%s is too long", variable->name);
    if (variable->role == FMU_PARAM)
        return !*text || fmu_read_param(variable, text, &value) ||
               FMU_FAIL(model->logger, "%s cannot be '%s': give min, typ, max or a number%s%s",
                        variable->name, text, *variable->words ? " in " : "", variable->words);
    return fmu_choice(text, variable->words) >= 0 ||
           FMU_FAIL(model->logger, "%s cannot be '%s': choose from\n%.*s", variable->name, text,
                    (int)strlen(variable->words) - 1, variable->words);
}

static bool fmu_check_number(fmu_model *model, const fmu_variable *variable, double value)
{
    const char *name = variable->name;
    if (!twin_is_finite(value)) return FMU_FAIL(model->logger, "%s cannot be %g", name, value);
    if (variable->role == FMU_PIN_DUTY && fabs(value - 0.5) > 0.5 + FMU_ROUNDING)
        return FMU_FAIL(model->logger, "%s must be from 0 to 1, not %g", name, value);
    if (variable->role == FMU_PIN_HERTZ && (value < -FMU_ROUNDING || value > 5e8))
        return FMU_FAIL(model->logger, "%s must be from 0 to 500 MHz, not %g", name, value);
    return true;
}

static bool fmu_set(fmu_model *model, fmu_type type, const fmi2ValueReference references[],
                    size_t count, const void *values)
{
    fmu_memory *memory = &model->memory;
    for (size_t n = 0; n < count; n++) {
        const fmu_variable *variable = fmu_find(model, type, references[n]);
        if (!variable) return false;
        if (variable->role >= FMU_OUTPUT)
            return FMU_FAIL(model->logger, "%s is no input, so it cannot be set", variable->name);
        const char *text = type == FMU_STRING ? ((const fmi2String *)values)[n] : "";
        double value = type == FMU_REAL     ? ((const fmi2Real *)values)[n]
                       : type == FMU_STRING ? 0.0
                                            : ((const fmi2Boolean *)values)[n] != 0;
        if (!text) return FMU_FAIL(model->logger, "fmi2SetString was given a null pointer");
        if (type == FMU_STRING ? !strcmp(text, fmu_text(model, variable))
                               : value == memory->numbers[references[n]])
            continue;
        if (memory->started && fmu_is_parameter(variable->role))
            return FMU_FAIL(model->logger, "%s can be set only before the simulation starts",
                            variable->name);
        if (type == FMU_STRING) {
            if (!fmu_check_text(model, variable, text)) return false;
            memmove(fmu_text(model, variable), text, strlen(text) + 1);
        } else {
            if (!fmu_check_number(model, variable, value)) return false;
            memory->numbers[references[n]] = value;
        }
        memory->stale = !memory->started;
    }
    return true;
}

static bool fmu_step(fmu_model *model, int64_t begin, int64_t end)
{
    fmu_listen(model, true);
    for (int64_t due = begin; due == begin || due < end;) {
        if (!fmu_check(model, FMU_CHIP(advance)(&model->memory.chip, due))) return false;
        due = fmu_give_inputs(model);
        if (!fmu_settle(model)) return false;
    }
    return fmu_check(model, FMU_CHIP(advance)(&model->memory.chip, end));
}

static const void *fmu_save(fmu_model *model, size_t *size)
{
    fmu_listen(model, false); /* a pointer would mean nothing in another process */
    *size = sizeof model->memory;
    return &model->memory;
}

static bool fmu_load(fmu_model *model, const void *data, size_t size)
{
    if (size != sizeof model->memory)
        return FMU_FAIL(model->logger, "this FMU state is from another build of the FMU");
    memcpy(&model->memory, data, size);
    return true;
}
