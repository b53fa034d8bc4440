/* The calls of twin_hal.h, passed on to mcu.py.
 *
 * A Python exception cannot unwind C, so the host asks us to jump out of the firmware instead.
 * Handlers are called from here, never from Python, so that the jump crosses only C frames.
 */
#include "twin_hal.h"

#include <stddef.h>

#if defined _WIN32 && !(defined __MINGW64__ && defined __x86_64__)
#error On Windows, firmware needs MinGW-w64 for x86-64, and this compiler is for another target. Name one in CC.
#endif

#ifdef _WIN32 /* The C library's longjmp would unwind, which it cannot do from a crash. */
#include <windows.h>
static void *abort_jump[5];
#define MARK_WAY_OUT() __builtin_setjmp(abort_jump)
#define JUMP_OUT() __builtin_longjmp(abort_jump, 1)
#else
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/time.h>
static sigjmp_buf abort_jump;
#define MARK_WAY_OUT() sigsetjmp(abort_jump, 1)
#define JUMP_OUT() siglongjmp(abort_jump, 1)
#endif

/* In the order of _OPERATIONS in mcu.py. */
enum operation { WRITE, READ, ON_EDGE, PWM, ADC, DAC, TIME, DELAY, SPIN, IS_WIRED, DIRECTION, NOTICE, WAIT };

/* So many basic blocks with no call take _SPIN_NS, in mcu.py. */
enum { BLOCKS_IN_SPIN = 100000 };

enum { DONE, KEEP_WAITING, STOP };

struct hal_call {
    int status; /* stays at STOP if Ctrl-C breaks into the host before it can answer */
    double value;
    double until_ns;       /* when the call is over */
    void (*handler)(void); /* an interrupt to take first */
};

typedef void (*host_function)(int operation, const char *pin, double, double, struct hal_call *);
typedef intptr_t (*entry_point)(intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t);

static host_function host;
static bool in_handler, is_masked;
static volatile bool in_host;
static long blocks_since_call;
static volatile unsigned long progress; /* it moves with every basic block and every call */

/* Nothing happens on the board before until_ns, so a loop that polls the time need not ask. */
struct own_clock {
    uint64_t now_ns, call_ns, until_ns;
} twin_hal_clock;

#include "dead_ends.c"

/* Static constructors run before any twin is attached, so their calls wait for the first entry. */
enum { MAX_EARLY_CALLS = 256 };
static struct early_call {
    enum operation operation;
    char pin[160];
    double a, b;
    void (*handler)(void);
} early_calls[MAX_EARLY_CALLS];
static int early_count, early_done;

static double put_off(struct early_call call, const char *pin)
{
    if (call.operation == IS_WIRED)
        return 1;
    if (call.operation != SPIN && early_count++ < MAX_EARLY_CALLS) {
        snprintf(call.pin, sizeof call.pin, "%s", pin ? pin : "");
        if (call.operation == READ || call.operation == ADC)
            call = (struct early_call){NOTICE, "a static constructor read a pin before any twin was attached, and got 0"};
        early_calls[early_count - 1] = call;
    }
    return 0;
}

static void ask(int operation, const char *pin, double a, double b, struct hal_call *call)
{
    in_host = true;
    host(operation, pin, a, b, call);
    progress++;
    in_host = false;
}

static double call_host(enum operation operation, const char *pin, double a, double b,
                        void (*handler)(void))
{
    struct hal_call call = {STOP, 0, 0, handler};
    if (!host)
        return put_off((struct early_call){operation, "", a, b, handler}, pin);
    if (pin) /* a wild pointer must crash here, and not in the host */
        for (const volatile char *letter = pin; *letter; letter++)
            ;
    blocks_since_call = 0;
    ask(operation, pin, a, b, &call);
    while (call.status == KEEP_WAITING) {
        call.status = STOP;
        call.handler = NULL;
        ask(WAIT, NULL, in_handler || is_masked, operation == SPIN, &call);
        if (call.status == KEEP_WAITING && call.handler) {
            in_handler = true;
            call.handler();
            in_handler = false;
            if (operation == SPIN) /* it may be what the loop waits for */
                return 0;
        }
    }
    if (call.status == STOP)
        JUMP_OUT();
    return call.value;
}

/* The compiler calls this in every basic block of the firmware. */
void __sanitizer_cov_trace_pc(void)
{
    progress++;
    if (++blocks_since_call >= BLOCKS_IN_SPIN)
        call_host(SPIN, NULL, 0, 0, NULL);
}

void twin_hal_idle(void) { call_host(DELAY, NULL, 1e19, 0, NULL); }

static void make_early_calls(void)
{
    if (early_count > MAX_EARLY_CALLS)
        dead_end("cannot start: static constructors make over %d calls", MAX_EARLY_CALLS);
    while (early_done < early_count) {
        struct early_call *call = &early_calls[early_done++];
        if (call_host(IS_WIRED, call->pin, 0, 0, NULL))
            call_host(call->operation, call->pin, call->a, call->b, call->handler);
    }
}

/* 1 if the entry point returned. Its result then replaces its first argument. */
int twin_hal_enter(host_function function, entry_point entry, intptr_t *a)
{
    volatile int has_returned = 0;
    host = function;
    in_handler = false;
    progress++;
    blocks_since_call = twin_hal_dead_end[0] = 0;
    catch_crashes();
    if (!MARK_WAY_OUT()) {
        make_early_calls();
        a[0] = call_entry(entry, a);
        has_returned = 1;
    } else if (is_in_empty_loop) {
        is_in_empty_loop = false;
        twin_hal_idle(); /* interrupts go on until the time is up, which jumps out again */
    } else
        is_masked = false;
    release_crashes();
    host = NULL;
    return has_returned;
}

bool twin_hal_is_wired(const char *pin) { return call_host(IS_WIRED, pin, 0, 0, NULL) != 0; }
bool twin_hal_set_direction(const char *pin, bool out) { return call_host(DIRECTION, pin, out, 0, NULL) != 0; }
void twin_hal_notice(const char *text) { call_host(NOTICE, text, 0, 0, NULL); }
void twin_hal_mask_interrupts(bool masked) { is_masked = masked; }

void twin_gpio_write(const char *pin, bool high) { call_host(WRITE, pin, high, 0, NULL); }
bool twin_gpio_read(const char *pin) { return call_host(READ, pin, 0, 0, NULL) != 0; }

void twin_gpio_on_edge(const char *pin, twin_edge edge, void (*handler)(void))
{
    call_host(ON_EDGE, pin, edge, 0, handler);
}

void twin_pwm_set(const char *pin, double hz, double duty) { call_host(PWM, pin, hz, duty, NULL); }
double twin_adc_read(const char *signal) { return call_host(ADC, signal, 0, 0, NULL); }
void twin_dac_write(const char *pin, double volts) { call_host(DAC, pin, volts, 0, NULL); }

void twin_delay_ns(uint64_t ns) { call_host(DELAY, NULL, (double)ns, 0, NULL); }
void twin_delay_us(uint32_t us) { twin_delay_ns(us * UINT64_C(1000)); }
void twin_delay_ms(uint32_t ms) { twin_delay_ns(ms * UINT64_C(1000000)); }

uint64_t twin_time_ns(void)
{
    struct own_clock *clock = &twin_hal_clock;
    if (clock->now_ns + clock->call_ns >= clock->until_ns)
        return (uint64_t)call_host(TIME, NULL, 0, 0, NULL);
    blocks_since_call = 0;
    clock->now_ns += clock->call_ns;
    return clock->now_ns - clock->call_ns;
}

uint32_t twin_time_us(void) { return (uint32_t)(twin_time_ns() / 1000); }
uint32_t twin_time_ms(void) { return (uint32_t)(twin_time_ns() / 1000000); }
