/* The chart language's arithmetic, timers and pins. Only generated code includes this. */
#ifndef TWIN_RUNTIME_H
#define TWIN_RUNTIME_H

#include <math.h>
#include <stddef.h>

#include "twin_chart.h"

/* A fused multiply-add rounds differently from Python. GCC uses none under -std=c99. */
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#endif

#define TWIN_MAX_MICROSTEPS 1000

/* Arithmetic. Each function gives a number for any input. */

#define TWIN_HUGE 1e30

static inline bool twin_is_finite(double x) { return fabs(x) < HUGE_VAL; }
static inline double twin_min(double a, double b) { return b < a ? b : a; }
static inline double twin_max(double a, double b) { return b > a ? b : a; }
static inline double twin_sqrt(double x) { return x > 0 ? sqrt(x) : 0.0; }
static inline double twin_divide(double a, double b) { return a / (b != 0 ? b : 1 / TWIN_HUGE); }

static inline double twin_clamp(double x, double low, double high)
{
    return x < low ? low : x > high ? high : x;
}

/* 0.3 / 0.1 is just under 3. */
static inline double twin_floor(double x) { return fabs(x) < TWIN_HUGE ? floor(x + 1e-9) : x; }

/* The remainder has the sign of the divisor. */
static inline double twin_mod(double x, double divisor)
{
    double rest = divisor != 0 ? fmod(x, divisor) : 0.0;
    return rest != 0 && (rest < 0) != (divisor < 0) ? rest + divisor : rest;
}

static inline double twin_power(double base, double exponent)
{
    double result = pow(base, exponent);
    if (twin_is_finite(result) || !twin_is_finite(base) || !twin_is_finite(exponent)) return result;
    return fabs(result) == HUGE_VAL ? TWIN_HUGE : 0.0;
}

/* Bitwise operations take the whole part of each operand, in 54 bits of two's complement. */
static inline int64_t twin_whole(double x)
{
    const int64_t limit = INT64_C(1) << 53;
    return fabs(x) < (double)limit ? (int64_t)twin_floor(x) : x > 0 ? limit - 1 : -limit;
}

static inline int twin_places(double x) { return (int)twin_clamp((double)twin_whole(x), 0, 53); }
static inline double twin_and(double a, double b) { return (double)(twin_whole(a) & twin_whole(b)); }
static inline double twin_or(double a, double b) { return (double)(twin_whole(a) | twin_whole(b)); }
static inline double twin_xor(double a, double b) { return (double)(twin_whole(a) ^ twin_whole(b)); }

static inline double twin_shift_left(double x, double places)
{
    return (double)twin_whole(x) * (double)(INT64_C(1) << twin_places(places));
}

static inline double twin_shift_right(double x, double places)
{
    return floor((double)twin_whole(x) / (double)(INT64_C(1) << twin_places(places)));
}

static inline double twin_bits(double x, double one_end, double other_end)
{
    int a = twin_places(one_end), b = twin_places(other_end);
    int64_t mask = (INT64_C(2) << (a < b ? b - a : a - b)) - 1;
    return (double)((int64_t)twin_shift_right(x, a < b ? a : b) & mask);
}

static inline bool twin_bit(double x, double place) { return twin_bits(x, place, place) != 0; }

static inline int64_t twin_nanoseconds(double seconds)
{
    return seconds > 0 ? (int64_t)llrint(twin_min(seconds, 1e9) * 1e9) : 0;
}

/* The last row at or under `key`, or else the first. */
static inline double twin_step_lookup(const double rows[][2], int count, double key)
{
    int row = count - 1;
    key += fabs(key) * 1e-12;
    while (row > 0 && key < rows[row][0]) row--;
    return rows[row][1];
}

/* The line between two rows, and level beyond the ends. */
static inline double twin_line_lookup(const double rows[][2], int count, double key)
{
    int row = count - 1;
    while (row >= 0 && key < rows[row][0]) row--;
    if (row < 0 || row == count - 1) return rows[row < 0 ? 0 : row][1];
    const double *a = rows[row], *b = rows[row + 1];
    return a[1] + (b[1] - a[1]) * (key - a[0]) / (b[0] - a[0]);
}

/* What a counter holds after it is given `value`. */
static inline int64_t twin_counted(double value, int64_t least, int64_t most, bool wraps)
{
    if (!(fabs(value) < TWIN_HUGE)) return value > 0 ? most : least;
    double whole = twin_floor(value);
    if (whole >= (double)least && whole <= (double)most) return (int64_t)whole;
    if (!wraps) return whole < (double)least ? least : most;
    int64_t span = most - least + 1, rest = ((int64_t)fmod(whole, (double)span) - least) % span;
    return least + (rest < 0 ? rest + span : rest);
}

/* Timers, filters, delays and events. */

/* Whether `deadline` has passed. If not, a step is asked for then. */
static inline bool twin_reached(twin_scheduler *time, int64_t deadline)
{
    if (time->now >= deadline) return true;
    if (deadline < time->deadline) time->deadline = deadline;
    return false;
}

static inline double twin_since(const twin_scheduler *time, int64_t then)
{
    return (double)(time->now - then) / 1e9;
}

/* Whether a margin that grows by `rate` a second is above 0. A step is asked for when that changes.
   It is taken to be 0 at the nearest whole nanosecond, so that rounding cannot decide a tie. */
static inline bool twin_exceeds(twin_scheduler *time, double margin, double rate)
{
    double ahead = rate != 0 ? -margin / rate * 1e9 : HUGE_VAL;
    if (!(fabs(ahead) < 1e18)) return margin > 0;
    int64_t zero_at = time->now + (int64_t)floor(ahead + 0.5);
    return rate > 0 ? twin_reached(time, zero_at + 1) : !twin_reached(time, zero_at);
}

/* Toggle `level` once its condition has disagreed with it for `duration`. */
static inline void twin_deglitch(twin_scheduler *time, twin_filter *filter, bool *level,
                                 int64_t duration)
{
    if (!filter->running) filter->start = time->now;
    filter->running = !twin_reached(time, filter->start + duration);
    if (!filter->running) *level = !*level;
}

/* Send the line's input down it, and take out the edges that have arrived. */
static inline void twin_delay_line(twin_scheduler *time, twin_delay *line, bool *level,
                                   int64_t delay)
{
    if ((*level != line->input) != (line->count % 2 == 1)) {
        if (line->count && line->arrivals[line->count - 1] >= time->now + delay)
            line->count--; /* the pulse has no width left */
        else if (line->count == TWIN_DELAY_EDGES)
            time->failure = TWIN_DELAY_FULL;
        else
            line->arrivals[line->count++] = time->now + delay;
    }
    while (line->count && twin_reached(time, line->arrivals[0])) {
        line->count--;
        for (int n = 0; n < line->count; n++) line->arrivals[n] = line->arrivals[n + 1];
        *level = !*level;
    }
}

/* `ch` counts from 0. A region with one copy passes -1, and hears every channel. */
static inline bool twin_heard(twin_event event, int ch)
{
    return event.everywhere || (ch < 0 ? event.channels : event.channels >> ch & 1) != 0;
}

/* Pins. A clock plays real edges until it is recognised, and is then held as two numbers. */

#define TWIN_NO_EDGE (-1)

/* The time from a clock's start to an edge. Even ones rise. */
static inline int64_t twin_clock_edge(const twin_drive *clock, int64_t index)
{
    double period = 1e9 / clock->hertz;
    return llrint((double)(index / 2) * period) + (index % 2 ? llrint(clock->duty * period) : 0);
}

static inline bool twin_same_drive(const twin_drive *a, const twin_drive *b)
{
    return a->kind == b->kind && a->volts == b->volts && a->hertz == b->hertz && a->duty == b->duty;
}

static inline bool twin_pin_accepts(const twin_pin *pin, const twin_drive *drive)
{
    if (!pin->fitted) return true;
    if (drive->kind == TWIN_OPEN) return pin->may_float;
    if (drive->kind != TWIN_CLOCK) return (unsigned)drive->kind < TWIN_OPEN && twin_is_finite(drive->volts);
    if (!(drive->hertz >= 1e-6 && drive->hertz <= 5e8 && drive->duty > 0 && drive->duty < 1))
        return false;
    int64_t high = twin_clock_edge(drive, 1);
    return high > 0 && high < (int64_t)(1e9 / drive->hertz);
}

static inline void twin_pin_forget_clock(twin_pin *pin)
{
    pin->clocked = false;
    pin->steady = true;
    pin->frequency = pin->duty = 0.0;
    pin->last_rise = pin->last_fall = TWIN_NO_EDGE;
    pin->timeout = TWIN_NEVER;
}

/* True if the pin has now been still for its clock timeout. */
static inline bool twin_pin_time_out(twin_pin *pin, int64_t now)
{
    if (pin->timeout > now) return false;
    twin_pin_forget_clock(pin);
    return true;
}

static inline void twin_pin_rose(twin_pin *pin, int64_t now)
{
    int64_t last_rise = pin->last_rise;
    pin->last_rise = now;
    if (last_rise == TWIN_NO_EDGE || pin->last_fall == TWIN_NO_EDGE || now == last_rise) return;
    pin->clocked = true;
    double period = (double)(now - last_rise), high = (double)(pin->last_fall - last_rise);
    if (pin->drive.kind == TWIN_CLOCK && pin->edges_played && last_rise >= pin->start) {
        pin->frequency = pin->drive.hertz;
        pin->duty = pin->drive.duty;
        if (twin_max(high, ceil(1e9 / pin->frequency) - high) < (double)pin->clock_timeout) {
            pin->clock_held = true;
            pin->timeout = TWIN_NEVER;
        }
        return;
    }
    /* Edges fall on whole nanoseconds, so a steady clock's period wobbles by one. */
    double known = pin->frequency != 0 ? 1e9 / pin->frequency : 0.0;
    if (twin_max(fabs(period - known), fabs(high - known * pin->duty)) > 1.001) {
        pin->frequency = 1e9 / period;
        pin->duty = high / period;
    }
}

static inline void twin_pin_move(twin_pin *pin, twin_drive level, int64_t now)
{
    bool was_high = pin->high, was_open = pin->open;
    pin->open = level.kind == TWIN_OPEN;
    pin->volts = pin->open ? 0.0 : level.volts;
    if (level.kind != TWIN_VOLTS)
        pin->high = level.kind == TWIN_HIGH;
    else if (pin->has_thresholds)
        pin->high = level.volts >= pin->high_volts || (was_high && level.volts > pin->low_volts);
    else
        pin->high = level.volts > twin_level(true).volts / 2;
    if (!pin->clock_timeout || (pin->high == was_high && pin->open == was_open)) return;
    pin->steady = false;
    pin->timeout = now + pin->clock_timeout;
    if (pin->high)
        twin_pin_rose(pin, now);
    else if (was_high)
        pin->last_fall = now;
}

/* True if an edge of the pin's clock was due now. */
static inline bool twin_pin_play_edge(twin_pin *pin, int64_t now)
{
    if (pin->next_edge != now) return false;
    twin_pin_move(pin, twin_level(pin->edges_played % 2 == 0), now);
    pin->edges_played++;
    pin->next_edge = TWIN_NEVER;
    if (!pin->clock_held) pin->next_edge = pin->start + twin_clock_edge(&pin->drive, pin->edges_played);
    return true;
}

/* Work out where a held clock's edges have got to, short of any at `now`. */
static inline void twin_pin_catch_up(twin_pin *pin, int64_t now)
{
    int64_t elapsed = now - pin->start;
    int64_t index = 2 * (int64_t)((double)elapsed * pin->drive.hertz * 1e-9) + 3;
    while (index >= pin->edges_played && twin_clock_edge(&pin->drive, index) >= elapsed) index--;
    pin->last_rise = pin->start + twin_clock_edge(&pin->drive, index - index % 2);
    pin->last_fall = pin->start + twin_clock_edge(&pin->drive, index - 1 + index % 2);
    pin->high = index % 2 == 0;
    pin->volts = twin_level(pin->high).volts;
    pin->clock_held = false;
    pin->timeout = (pin->high ? pin->last_rise : pin->last_fall) + pin->clock_timeout;
}

static inline void twin_pin_set(twin_pin *pin, const twin_drive *drive, int64_t now)
{
    if (!pin->fitted || twin_same_drive(drive, &pin->drive)) return;
    if (pin->clock_held) twin_pin_catch_up(pin, now);
    pin->drive = *drive;
    pin->start = now;
    pin->edges_played = 0;
    pin->next_edge = drive->kind == TWIN_CLOCK ? now : TWIN_NEVER;
    if (!twin_pin_play_edge(pin, now)) twin_pin_move(pin, *drive, now);
}

/* Set the pin before time begins, so that a level makes no edge. */
static inline void twin_pin_tie(twin_pin *pin, const twin_drive *drive)
{
    twin_pin_set(pin, drive, 0);
    if (drive->kind != TWIN_CLOCK) twin_pin_forget_clock(pin);
}

static inline int64_t twin_pin_due(const twin_pin *pin, int64_t due)
{
    if (pin->timeout < due) due = pin->timeout;
    return pin->next_edge < due ? pin->next_edge : due;
}

#endif
