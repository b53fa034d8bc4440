/* The calls of twin_hal.h, passed on to mcu.py.
 *
 * A Python exception cannot unwind C, so the host asks us to jump out of the firmware instead.
 * Handlers are called from here, never from Python, so that the jump crosses only C frames.
 */
#include "twin_hal.h"

#include <setjmp.h>
#include <stddef.h>

/* In the order of _OPERATIONS in mcu.py. */
enum operation { WRITE, READ, ON_EDGE, PWM, ADC, DAC, TIME, DELAY, WAIT };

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
static jmp_buf abort_jump;
static bool in_handler;

static double call_host(enum operation operation, const char *pin, double a, double b,
                        void (*handler)(void))
{
    struct hal_call call = {STOP, 0, 0, handler};
    if (!host) /* a static constructor, before any twin is attached */
        return 0;
    host(operation, pin, a, b, &call);
    while (call.status == KEEP_WAITING) {
        call.status = STOP;
        call.handler = NULL;
        host(WAIT, NULL, in_handler, 0, &call);
        if (call.status == KEEP_WAITING && call.handler) {
            in_handler = true;
            call.handler();
            in_handler = false;
        }
    }
    if (call.status == STOP)
        longjmp(abort_jump, 1);
    return call.value;
}

#ifdef __cplusplus
extern "C" {
#endif

/* 1 if the entry point returned. Its result then replaces its first argument. */
int twin_hal_enter(host_function function, entry_point entry, intptr_t *a)
{
    host = function;
    in_handler = false;
    if (setjmp(abort_jump)) {
        host = NULL;
        return 0;
    }
    a[0] = entry(a[0], a[1], a[2], a[3], a[4], a[5]);
    host = NULL;
    return 1;
}

void twin_hal_idle(void) { call_host(DELAY, NULL, 1e19, 0, NULL); }

#ifdef __cplusplus
}
#endif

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

uint64_t twin_time_ns(void) { return (uint64_t)call_host(TIME, NULL, 0, 0, NULL); }
uint32_t twin_time_us(void) { return (uint32_t)(twin_time_ns() / 1000); }
uint32_t twin_time_ms(void) { return (uint32_t)(twin_time_ns() / 1000000); }
