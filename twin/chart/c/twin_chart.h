/* What every chip that led-twin compiles to C has in common. Times are in nanoseconds. */
#ifndef TWIN_CHART_H
#define TWIN_CHART_H

#include <stdbool.h>
#include <stdint.h>

#define TWIN_NEVER INT64_MAX
#define TWIN_MAX_TIME INT64_C(8000000000000000000) /* leaves room to add the longest timer */

/* How many edges a comparator's delay can hold at once. Give every file the same number. */
#ifndef TWIN_DELAY_EDGES
#define TWIN_DELAY_EDGES 64
#endif

/* Put before each public function. Define it to export them from a DLL, or as `static`. */
#ifndef TWIN_API
#define TWIN_API
#endif

typedef enum { TWIN_MIN, TWIN_TYP, TWIN_MAX } twin_corner;

typedef enum {
    TWIN_SETTLED,         /* nothing more happens at this time */
    TWIN_OUTPUTS_CHANGED, /* solve the circuit, and step again at the same time */
    TWIN_BAD_TIME,        /* this and the next change nothing */
    TWIN_BAD_INPUT,
    TWIN_CHATTERS, /* after this and the next, the chip must be initialised again */
    TWIN_DELAY_FULL
} twin_status;

static inline const char *twin_status_text(twin_status status)
{
    switch (status) {
    case TWIN_SETTLED: return "the chip has settled";
    case TWIN_OUTPUTS_CHANGED: return "the outputs have changed";
    case TWIN_BAD_TIME: return "time cannot go back, or beyond 250 years";
    case TWIN_BAD_INPUT: return "an input is not finite, or a pin cannot take its drive";
    case TWIN_CHATTERS: return "the chart chatters with no time passing";
    case TWIN_DELAY_FULL: return "a delay holds too many edges: raise TWIN_DELAY_EDGES";
    }
    return "not a status";
}

/* What drives a pin. Make one with the four functions below. */
typedef enum { TWIN_LOW, TWIN_HIGH, TWIN_VOLTS, TWIN_OPEN, TWIN_CLOCK } twin_drive_kind;
typedef struct {
    twin_drive_kind kind;
    double volts, hertz, duty;
} twin_drive;

/* A logic level. On a pin that reads a voltage, high is 3.3 V. */
static inline twin_drive twin_level(bool high)
{
    twin_drive drive = {high ? TWIN_HIGH : TWIN_LOW, high ? 3.3 : 0.0, 0.0, 0.0};
    return drive;
}

/* A voltage. Between the pin's two thresholds it keeps its logic level. */
static inline twin_drive twin_volts(double volts)
{
    twin_drive drive = {TWIN_VOLTS, volts, 0.0, 0.0};
    return drive;
}

/* Nothing, on a pin that may float. */
static inline twin_drive twin_open(void)
{
    twin_drive drive = {TWIN_OPEN, 0.0, 0.0, 0.0};
    return drive;
}

/* A square wave, with a duty from 0 to 1. It starts high when a step first sees it. */
static inline twin_drive twin_clock(double hertz, double duty)
{
    twin_drive drive = {TWIN_CLOCK, 0.0, hertz, duty};
    return duty == 0 || duty == 1 ? twin_level(duty == 1) : drive;
}

/* A transition that is being taken. The texts are UTF-8, and last for ever. */
typedef struct {
    int64_t time;
    const char *id; /* region.state.n, where n counts the state's transitions from 1 */
    const char *region;
    int channel; /* from 1, or 0 in a region with one copy */
    const char *source, *target;
    const char *why;      /* each {} in it stands for the next of `values` */
    const double *values; /* in base SI units; they last only for the call */
    int value_count;
} twin_transition;

typedef void twin_listener(void *context, const twin_transition *transition);

/* The rest is the inside of a chip. It is here so that a host can allocate one. */

typedef struct {
    bool high, open, clocked, steady, was_high;
    double volts, frequency, duty;

    bool fitted, may_float, has_thresholds;
    double low_volts, high_volts;
    int64_t clock_timeout; /* 0 if the pin recognises no clock */

    twin_drive drive;
    bool clock_held; /* a recognised clock plays no more edges */
    int64_t start, edges_played, next_edge, timeout, last_rise, last_fall;
} twin_pin;

typedef struct {
    bool running;
    int64_t start;
} twin_filter;

typedef struct {
    bool input;
    int count;
    int64_t arrivals[TWIN_DELAY_EDGES];
} twin_delay;

typedef struct {
    bool everywhere;   /* raised by a region with one copy */
    uint64_t channels; /* a bit for each channel that raised it */
} twin_event;

typedef struct {
    int64_t now;
    int64_t deadline; /* the earliest that the last microstep waited for */
    int microsteps;
    bool unsettled;
    bool own_event; /* a timer has run out now, and goes before any change of a pin */
    twin_status failure;
} twin_scheduler;

#endif
