/* The generated A80604 as a Verilog system task. docs/guide/c.md says how to build and run it.
 *
 * Each call of $a80604_step in the design is one chip. The time unit there must be 1 ns.
 */
#include <stdlib.h>
#include <vpi_user.h>

#include "a80604.h"

/* The task's arguments: the chip's inputs, and then what it writes. */
enum { EN, PWM, VIN, VOUT, VGATE, VLED, BOOST = VLED + A80604_CHANNELS, INPUT_SWITCH, FLAG, SINK_ON,
       SINK_CURRENT, PROBE_CURRENT, RAMP_RATE, WAIT_NS, ARGUMENTS };

typedef struct {
    a80604_chip chip;
    vpiHandle arguments[ARGUMENTS];
} instance;

static double get(const instance *self, int argument)
{
    s_vpi_value value = {.format = vpiRealVal};
    vpi_get_value(self->arguments[argument], &value);
    return value.value.real;
}

static void put(const instance *self, int argument, double number)
{
    s_vpi_value value = {.format = vpiRealVal, .value.real = number};
    if (vpi_get(vpiType, self->arguments[argument]) != vpiRealVar)
        value = (s_vpi_value){.format = vpiIntVal, .value.integer = (PLI_INT32)number};
    vpi_put_value(self->arguments[argument], &value, NULL, vpiNoDelay);
}

static void fail(const char *why)
{
    vpi_printf("a80604: %s\n", why);
    vpi_control(vpiFinish, 1);
}

static void print_transition(void *context, const twin_transition *taken)
{
    (void)context;
    vpi_printf("%12.6f ms  %s%.0d: %s -> %s\n", (double)taken->time / 1e6, taken->region,
               taken->channel, taken->source, taken->target);
}

static PLI_INT32 create(PLI_BYTE8 *unused)
{
    (void)unused;
    vpiHandle call = vpi_handle(vpiSysTfCall, NULL), arguments = vpi_iterate(vpiArgument, call);
    instance *self = calloc(1, sizeof *self);
    int count = 0;
    for (vpiHandle each; arguments && (each = vpi_scan(arguments)); count++) {
        if (count < ARGUMENTS) self->arguments[count] = each;
    }
    a80604_settings settings = a80604_default_settings();
    const char *problem = a80604_init(&self->chip, &settings);
    if (problem || count != ARGUMENTS) fail(problem ? problem : "wrong number of arguments");
    self->chip.listener = print_transition;
    vpi_put_userdata(call, self);
    return 0;
}

static PLI_INT32 step(PLI_BYTE8 *unused)
{
    (void)unused;
    instance *self = vpi_get_userdata(vpi_handle(vpiSysTfCall, NULL));
    a80604_chip *chip = &self->chip;
    s_vpi_time time = {.type = vpiSimTime};
    vpi_get_time(NULL, &time);
    int64_t now = (int64_t)time.high << 32 | time.low;

    chip->in.EN = twin_level(get(self, EN) != 0);
    chip->in.PWM = twin_level(get(self, PWM) != 0);
    chip->in.VIN = get(self, VIN);
    chip->in.VOUT = chip->in.VOVP = get(self, VOUT);
    chip->in.VGATE = get(self, VGATE);
    for (int ch = 0; ch < A80604_CHANNELS; ch++) {
        chip->in.VLED[ch] = get(self, VLED + ch);
        chip->in.ISINK[ch] = chip->out.sink_on[ch] && chip->in.VLED[ch] > 0 ? chip->out.sink_current : 0;
    }

    twin_status status = a80604_step(chip, now);
    if (status != TWIN_SETTLED && status != TWIN_OUTPUTS_CHANGED) fail(twin_status_text(status));

    int sinks = 0;
    for (int ch = 0; ch < A80604_CHANNELS; ch++) sinks |= chip->out.sink_on[ch] << ch;
    put(self, BOOST, chip->out.BOOST);
    put(self, INPUT_SWITCH, chip->out.INPUT_SWITCH);
    put(self, FLAG, chip->out.flag);
    put(self, SINK_ON, sinks);
    put(self, SINK_CURRENT, chip->out.sink_current);
    put(self, PROBE_CURRENT, chip->out.probe_current);
    put(self, RAMP_RATE, chip->out.ramp_rate);
    /* After a change of outputs the deadline is now, so the circuit answers and we step again. */
    int64_t due = a80604_next_deadline(chip);
    put(self, WAIT_NS, due == TWIN_NEVER ? -1 : (double)(due - now));
    return 0;
}

static void register_task(void)
{
    s_vpi_systf_data task = {.type = vpiSysTask, .tfname = "$a80604_step", .calltf = step,
                             .compiletf = create};
    vpi_register_systf(&task);
}

void (*vlog_startup_routines[])(void) = {register_task, NULL};
