/* Things that ordinary firmware does. test_firmware_habits.py says what each should lead to. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "twin_hal.h"

static volatile int seen;
static void on_fault(void) { seen = 1; }

static void start(void) {
    twin_gpio_write("EN", 1);
    twin_gpio_write("PWM", 1);
}

void trap(void) { for (;;) {} }
void leave(void) { exit(0); }
void insist(void) { assert(!twin_gpio_read("FAULT")); }
void poke_register(void) { *(volatile int *)0x40 = 1; }

void wait_for_interrupt(void) {
    twin_gpio_on_edge("FAULT", TWIN_FALLING, on_fault);
    start();
    while (!seen) {}
}

void too_short(void) {
    start();
    twin_delay_ms(20);
    twin_pwm_set("PWM", 4000, 0.0005);
    twin_delay_ms(5);
}

void leave_at_once(void) { _exit(1); }
void give_up(void) { abort(); }
void break_here(void) { __builtin_trap(); }

#ifdef _WIN32
__declspec(dllexport)
#endif
int Sleep(int mode) {
    printf("asleep");
    fflush(stdout);
    return mode + 1;
}

int divide(int by) { return 1000 / by; }
void name_no_pin(void) { twin_gpio_write((const char *)8, 1); }

int recurse(int depth) {
    volatile char frame[4096] = {1};
    return depth < 0 ? 0 : recurse(depth + 1) + frame[0];
}

void dim_for_a_minute(void) {
    twin_gpio_on_edge("FAULT", TWIN_FALLING, on_fault);
    start();
    twin_pwm_set("PWM", 5000, 0.5);
    twin_delay_ms(60000);
}

uint64_t polls, fell_at_poll;
static void note_poll(void) { fell_at_poll = polls; }

void poll_the_time(void) {
    twin_gpio_on_edge("FAULT", TWIN_FALLING, note_poll);
    start();
    twin_pwm_set("PWM", 1000, 0.5);
    for (int step = 1;; step++) {
        while (twin_time_ms() < 7u * step)
            polls++;
        twin_pwm_set("PWM", 1000, 0.9 / step);
    }
}
