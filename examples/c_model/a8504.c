/* An independent model of the A8504's control logic, on the parts of its design example.
 *
 *     cc -o a8504 a8504.c
 *     twin check a8504-example --dut ./a8504            passes
 *     twin check a8504-example --dut "./a8504 --bug"    is caught
 *
 * It has the datasheet's typical figures and no power stage, so it shows only BOOST, FSW and the
 * currents that the sinks ask for, and takes no faults.
 * The bug leaves out the hysteresis of thermal shutdown.
 */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef long long nanoseconds;

/* Electrical Characteristics, unless noted. Only a maximum of 4 V is published for UVLO. */
static const double UVLO_FALLING = 3.85, UVLO_HYSTERESIS = 0.2, V_IL = 0.4, V_IH = 1.5;
static const double T_SHUTDOWN = 165;
static double t_hysteresis = 40;
static const double OVP_TRIP = 30 + 49e-6 * 41.2e3, OVP_RELEASE = 30 + 44e-6 * 41.2e3;
static const double DIODE_DROP = 0.4;          /* assumed */
static const double HERTZ = 26.03e9 / 13e3;    /* Functional Description, with RFSET = 13k */
static const nanoseconds TURN_ON_DELAY = 6000; /* Design Example, Dimming */
static const double FULL_AMPERES = 460 * 1.23 / 14.3e3, SOFT_AMPERES = 3e-3 * 14.7e3 / 14.3e3;
static const nanoseconds SOFT_START = 400000; /* assumed: the time for the output to rise */
enum { CHANNELS = 8, SELECTED = 6 };          /* Table 1, as the board straps SEL1 to SEL3 */

/* ---- The inputs: each goes along a ramp, and a level is a ramp of no length */

enum { VIN, VBAT, PWM, SKIP, TJ, INPUTS };
static const char *const NAMES[INPUTS] = {"VIN", "VBAT", "PWM", "SKIP", "TJ"};
static struct ramp { nanoseconds start, end; double from, to; } ramps[INPUTS];

static double input(int which, nanoseconds time)
{
    struct ramp r = ramps[which];
    return time >= r.end ? r.to : r.from + (r.to - r.from) * (time - r.start) / (r.end - r.start);
}

/* ---- The chip */

struct chip { bool powered, pwm, skip, hot, overvoltage, awake, running, started; };
static struct chip chip;
static nanoseconds now, woke, began;

static bool schmitt(bool was, double value, double low, double high)
{
    return value >= high || (was && value > low);
}

static struct chip chip_at(nanoseconds t)
{
    struct chip c;
    c.powered = schmitt(chip.powered, input(VIN, t), UVLO_FALLING, UVLO_FALLING + UVLO_HYSTERESIS);
    c.pwm = schmitt(chip.pwm, input(PWM, t), V_IL, V_IH);
    c.skip = schmitt(chip.skip, input(SKIP, t), V_IL, V_IH);
    c.hot = schmitt(chip.hot, input(TJ, t), T_SHUTDOWN - t_hysteresis, T_SHUTDOWN);
    /* The battery reaches the output through the diode. */
    c.overvoltage = schmitt(chip.overvoltage, input(VBAT, t) - DIODE_DROP, OVP_RELEASE, OVP_TRIP);
    c.awake = c.powered && c.pwm;
    c.running = c.awake && chip.awake && t >= woke + TURN_ON_DELAY && !c.hot;
    c.started = c.running && chip.running && t >= began + SOFT_START;
    return c;
}

static bool changes_by(nanoseconds time)
{
    struct chip then = chip_at(time);
    return memcmp(&then, &chip, sizeof chip) != 0;
}

static void settle(void)
{
    if (!chip.awake)
        woke = now;
    if (!chip.running)
        began = now;
    chip = chip_at(now);
}

/* ---- The protocol: see docs/reference/protocol.md */

static void print_row(const char *after)
{
    bool boost = chip.running && !chip.overvoltage;
    double hertz = !chip.awake ? 0 : chip.skip ? HERTZ / 4 : HERTZ;
    double amperes = chip.started ? FULL_AMPERES : chip.running ? SOFT_AMPERES : 0;
    printf("[%lld,%d,%.0f", now, boost, hertz);
    for (int channel = 1; channel <= CHANNELS; channel++)
        printf(",%g", channel <= SELECTED ? amperes : 0);
    printf("]%s", after);
}

static void advance(nanoseconds to)
{
    printf("{\"rows\":[");
    print_row(",");
    while (changes_by(to)) {
        /* Every input moves one way only, so halving finds the first change. */
        nanoseconds same = now;
        for (now = to; now - same > 1;) {
            nanoseconds middle = same + (now - same) / 2;
            if (changes_by(middle))
                now = middle;
            else
                same = middle;
        }
        print_row(",");
        settle();
        print_row(",");
    }
    now = to;
    print_row("]}\n");
}

/* Where a key's value starts, or NULL. The requests are simple enough to need no JSON parser. */
static const char *value_of(const char *text, const char *key)
{
    char quoted[20];
    snprintf(quoted, sizeof quoted, "\"%s\"", key);
    const char *found = strstr(text, quoted);
    return found ? found + strlen(quoted) + strspn(found + strlen(quoted), ": ") : NULL;
}

static void set(const char *request)
{
    for (int which = 0; which < INPUTS; which++) {
        const char *value = value_of(request, NAMES[which]);
        if (!value)
            continue;
        struct ramp ramp = {now, now, input(which, now), atof(value)}; /* false reads as 0 */
        if (*value == 't')
            ramp.to = 3.3;
        if (*value == '"') /* "auto": with no model of heating, the die is cool */
            ramp.to = 25;
        if (*value == '{') {
            ramp.to = atof(value_of(value, "to"));
            ramp.end += (nanoseconds)(atof(value_of(value, "over")) * 1e9 + 0.5);
        }
        ramps[which] = ramp;
    }
    settle();
}

static void reset(void)
{
    memset(ramps, 0, sizeof ramps);
    ramps[TJ].to = 25;
    chip = (struct chip){0};
    now = 0;
}

int main(int count, char **arguments)
{
    if (count > 1 && !strcmp(arguments[1], "--bug"))
        t_hysteresis = 0;
    reset();
    for (char line[4096]; fgets(line, sizeof line, stdin); fflush(stdout)) {
        if (value_of(line, "hello")) {
            puts("{\"protocol\":1,\"inputs\":[\"VIN\",\"VBAT\",\"PWM\",\"SKIP\",\"TJ\"],"
                 "\"outputs\":[\"BOOST\",\"FSW\",\"ILED1\",\"ILED2\",\"ILED3\",\"ILED4\","
                 "\"ILED5\",\"ILED6\",\"ILED7\",\"ILED8\"]}");
        } else if (value_of(line, "advance")) {
            advance(atoll(value_of(line, "to_ns")));
        } else if (value_of(line, "set")) {
            set(line);
            puts("{}");
        } else if (value_of(line, "reset")) {
            reset();
            puts("{}");
        } else if (value_of(line, "quit")) {
            puts("{}");
            break;
        } else {
            puts("{\"error\":\"unknown request\"}");
        }
    }
    return 0;
}
